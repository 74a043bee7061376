import type { Edges } from '../../compute/operations.ts';
import { type RadialGrid, radialGrid } from '../../compute/radial-grid.ts';
import type { Matrix } from '../../compute/tensorflow.ts';
import type { HostEdges, Pass } from '../pass.ts';

/** Functions of an edge's length, tabulated at the knots of a grid. */
export interface RadialBasis {
  readonly grid: RadialGrid;
  readonly count: number;
  /** [knots, count] */
  readonly values: Float32Array;
}

/** What a convolution needs to know of a batch's edges. */
export interface RadialEdges {
  readonly edges: Edges;
  /** [knots, count] */
  readonly basis: Matrix;
}

export type Convolution = (pass: Pass, x: Matrix, radial: RadialEdges) => Matrix;

/** exp(−(d − centre)² / 2 width²), with centres spread evenly from 0 to the cutoff. */
export function gaussianBasis(cutoff: number, count: number, width: number): RadialBasis {
  const grid = radialGrid(cutoff, width / 8);
  const values = grid.knots.flatMap((distance) =>
    Array.from({ length: count }, (_, index) => {
      const height = Math.exp(-0.5 * ((distance - (index * cutoff) / (count - 1)) / width) ** 2);
      // The far tails would be subnormal numbers, which are very slow.
      return height < 1e-9 ? 0 : height;
    }),
  );
  return { grid, count, values: new Float32Array(values) };
}

/** The length itself, which a cubic reads exactly from any grid. */
export function lengthBasis(cutoff: number): RadialBasis {
  const grid = radialGrid(cutoff, 1);
  return { grid, count: 1, values: new Float32Array(grid.knots) };
}

/** Only the knots up to the batch's longest edge are computed. */
export function radialEdges(
  pass: Pass,
  { grid, count, values }: RadialBasis,
  edges: HostEdges = pass.batch,
): RadialEdges {
  const longest = edges.distance.reduce((a, b) => Math.max(a, b), 0);
  const knots = Math.floor(longest / grid.spacing) + 5;
  return { edges: pass.edges(grid, edges), basis: pass.uploadRows(values.subarray(0, knots * count), count) };
}

/** Falls smoothly from 1 to 0 at the cutoff. */
export function withCosineEnvelope(edges: HostEdges, cutoff: number): HostEdges {
  const edgeWeight = edges.edgeWeight.map(
    (weight, edge) => (weight * (Math.cos((Math.PI * edges.distance[edge]) / cutoff) + 1)) / 2,
  );
  return { ...edges, edgeWeight };
}

/**
 * Adds an edge of length 0 from each node to itself. Edges to a node's own periodic images stay beside it: PyTorch
 * Geometric replaces them, which makes its result depend on the choice of cell.
 */
export function withSelfLoops(edges: HostEdges, nodes: number): HostEdges {
  const count = edges.receiver.length;
  const looped = {
    receiver: new Int32Array(count + nodes),
    sender: new Int32Array(count + nodes),
    distance: new Float32Array(count + nodes),
    edgeWeight: new Float32Array(count + nodes).fill(1),
  };
  for (const field of ['receiver', 'sender', 'distance', 'edgeWeight'] as const)
    looped[field].set(edges[field]);
  for (let node = 0; node < nodes; node++) looped.receiver[count + node] = looped.sender[count + node] = node;
  return looped;
}
