import type { PotentialModel } from '../architecture.ts';
import type { EdgeList } from '../edges.ts';
import { HARMONICS, writeAngularGradient, writeHarmonics } from '../harmonics.ts';
import { radialBasis } from '../radial-filters.ts';

/** Receivers are taken this many at a time, so that the tensors of their edges stay near 200 MB. */
export const BLOCK_ATOMS = 32;

/** Some receivers and their edges. */
export interface Block {
  readonly firstEdge: number;
  /** The block's receivers in order, then its other senders. */
  readonly atoms: Int32Array;
  readonly receivers: number;
  /** For each edge, as places in `atoms`. */
  readonly receiverOfEdge: Int32Array;
  readonly senderOfEdge: Int32Array;
  readonly basis: Float32Array;
  readonly basisSlopes: Float32Array;
  readonly harmonics: Float32Array;
}

function directionOf({ vectors }: EdgeList, edge: number): [length: number, x: number, y: number, z: number] {
  const [x, y, z] = vectors.subarray(4 * edge, 4 * edge + 3);
  const length = Math.hypot(x, y, z);
  return [length, x / length, y / length, z / length];
}

/** It ends with an edge that joins nothing, since not every device takes an empty tensor. */
export function blockOf({ sizes }: PotentialModel, edges: EdgeList, first: number): Block {
  const receivers = edges.receivers.subarray(first, first + BLOCK_ATOMS);
  const [firstEdge, end] = [edges.firstEdge[first], edges.firstEdge[first + receivers.length]];
  const senders = edges.senders.subarray(firstEdge, end);
  const atoms = Int32Array.from(new Set([...receivers, ...senders]));
  const placeOf = new Map(Array.from(atoms, (atom, place) => [atom, place]));
  const count = senders.length + 1;
  const [basis, basisSlopes, harmonics] = [sizes.radialBasis, sizes.radialBasis, HARMONICS].map(
    (width) => new Float32Array(count * width),
  );
  const receiverOfEdge = new Int32Array(count).fill(-1);
  for (const place of receivers.keys())
    receiverOfEdge.fill(place, edges.firstEdge[first + place] - firstEdge, -1);
  for (const edge of senders.keys()) {
    const [length, ...direction] = directionOf(edges, firstEdge + edge);
    const { values, slopes } = radialBasis(sizes, length);
    basis.set(values, edge * values.length);
    basisSlopes.set(slopes, edge * values.length);
    writeHarmonics(harmonics, edge * HARMONICS, 1, ...direction);
  }
  const senderOfEdge = Int32Array.from([...senders, -1], (atom) => placeOf.get(atom) ?? -1);
  return {
    firstEdge,
    atoms,
    receivers: receivers.length,
    receiverOfEdge,
    senderOfEdge,
    basis,
    basisSlopes,
    harmonics,
  };
}

export function addEdgeGradients(
  gradients: Float32Array,
  edges: EdgeList,
  block: Block,
  ofBasis: Float32Array,
  ofHarmonics: Float32Array,
): void {
  const width = ofBasis.length / block.senderOfEdge.length;
  const angular = new Float64Array(3);
  for (let edge = 0; edge < block.senderOfEdge.length - 1; edge++) {
    const [length, ...direction] = directionOf(edges, block.firstEdge + edge);
    let radial = 0;
    for (let at = edge * width; at < (edge + 1) * width; at++) radial += ofBasis[at] * block.basisSlopes[at];
    writeAngularGradient(angular, ofHarmonics, edge * HARMONICS, ...direction);
    direction.forEach(
      (part, axis) =>
        (gradients[3 * (block.firstEdge + edge) + axis] += radial * part + angular[axis] / length),
    );
  }
}
