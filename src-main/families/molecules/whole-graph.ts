import { z } from 'zod';
import type { Structure } from '../../chem/structure.ts';
import { packFeatures, type PlainGraph, type SparseRows } from '../../subjects/subjects.ts';
import { dimensionOf, lift } from '../../topology/liftings.ts';
import { curvatures } from '../../topology/measures.ts';
import { edgesOf, parseNeighborhoods } from '../../topology/neighborhoods.ts';
import { nodeOf } from '../../topology/net.ts';
import { EMPTY_GRAPH, type Graph } from '../../graph/graph.ts';
import { type Reading, type Skeleton, skeletonOf } from './skeleton.ts';
import { featureLayout, liftingSchema, nearestOf, transform, transformSchema } from './transforms.ts';

export interface WholeInput {
  readonly features: number;
  readonly edgeTypes: number;
  readonly subjects?: Reading;
}

type TypedEdge = readonly [sender: number, receiver: number, type: number];

/** An edge's type as features: one-hot if there are few types, and else its bits, which is how a bond's is made. */
export function edgeTypeFeatures(types: number): number[][] {
  const isFew = types <= 16;
  const length = isFew ? types : Math.ceil(Math.log2(types));
  return Array.from({ length: types }, (_, type) =>
    Array.from({ length }, (_, place) => (isFew ? Number(place === type) : (type >> place) & 1)),
  );
}

/** A lifted graph's cells also have their curvature, their rank, and for edges their type. */
export function liftedFeatureCount(input: WholeInput, options: { gaussianFeatures: number }): number {
  return featureLayout(input.features, options).count + 6 + edgeTypeFeatures(input.edgeTypes)[0].length;
}

/** The first `sites` nodes are the graph's own; any others are higher cells, which no pooling counts. */
function assemble(
  features: SparseRows,
  edges: TypedEdge[],
  sites: number,
  ranks: readonly number[] = [],
): Graph {
  edges.sort((a, b) => a[2] - b[2]);
  return {
    ...EMPTY_GRAPH,
    ...packFeatures(features),
    nodeOfSite: Int32Array.from({ length: sites }, (_, node) => node),
    nodeMultiplicity: new Float32Array(features.length).fill(1, 0, sites),
    nodeValues: new Float32Array(ranks),
    sender: new Int32Array(edges.map(([sender]) => sender)),
    receiver: new Int32Array(edges.map(([, receiver]) => receiver)),
    distance: new Float32Array(edges.map(([, , type]) => type)),
    edgeWeight: new Float32Array(edges.length).fill(1),
  };
}

const liftedSchema = z.object({ ...transformSchema.shape, ...liftingSchema.shape });

/**
 * The augmented Hasse graph: a node for each cell, whose features are the sum of its corners'. An edge's type is its
 * neighbourhood, and one more type leads from each cell to its boundary, for the read-out.
 */
function hasseGraph(
  subject: Structure | PlainGraph,
  skeleton: Skeleton,
  input: WholeInput,
  options: z.output<typeof liftedSchema>,
): Graph {
  const { net, features } = skeleton;
  const complex = lift(net, options, () => nearestOf(subject, skeleton, options.nearest));
  const { ranks } = complex;
  const firstOf = ranks.map((_, rank) =>
    ranks.slice(0, rank).reduce((total, { length }) => total + length, 0),
  );
  const [end, ofTypes] = [featureLayout(input.features, options).count, edgeTypeFeatures(input.edgeTypes)];
  const curvature = options.curvature ? curvatures(complex) : undefined;
  const rows = ranks.flatMap((cells, rank) =>
    cells.map(({ corners }, cell) => {
      const total = new Map([[end + 2 + rank, 1]]);
      for (const [number, value] of corners.flatMap((image) => features[nodeOf(net, image)]))
        total.set(number, (total.get(number) ?? 0) + value);
      if (curvature !== undefined) total.set(end + 1, Math.asinh(curvature[rank][cell]));
      const link = rank === 1 && ranks.length > 2 ? net.links.at(cell) : undefined;
      for (const [place, value] of ofTypes[link?.type ?? 0].entries())
        if (link && value !== 0) total.set(end + 7 + place, value);
      return [...total];
    }),
  );
  const neighborhoods = parseNeighborhoods(options.neighborhoods, dimensionOf(options));
  const boundaries = ranks.slice(1).map((_, to) => ({ name: 'down_incidence', reach: 1, from: to + 1, to }));
  const edges = [...neighborhoods, ...boundaries].flatMap((own, type) =>
    edgesOf(complex, own).map(([from, to]): TypedEdge => [
      firstOf[own.from] + from,
      firstOf[own.to] + to,
      Math.min(type, neighborhoods.length),
    ]),
  );
  return assemble(
    rows,
    edges,
    net.nodes,
    ranks.flatMap((cells, rank) => cells.map(() => rank)),
  );
}

/** `options` are a model's, among which are its transforms and perhaps a lifting. `alter` augments. */
export function buildWholeGraph(
  subject: Structure | PlainGraph,
  input: WholeInput,
  options: object,
  alter = (given: Skeleton): Skeleton => given,
): { graph: Graph; sites: readonly number[] } {
  const parsed = liftedSchema.parse(options);
  const skeleton = transform(
    subject,
    alter(skeletonOf(subject, input.subjects ?? 'graphs')),
    input.features,
    parsed,
  );
  const { net, features, sites } = skeleton;
  if ('lifting' in options) return { graph: hasseGraph(subject, skeleton, input, parsed), sites };
  const edges = net.links.flatMap(({ from, to, type }): TypedEdge[] => [
    [from, nodeOf(net, to), type],
    [nodeOf(net, to), from, type],
  ]);
  return { graph: assemble(features, edges, net.nodes), sites };
}

/** The same for options that give the same graphs. */
export function wholeGraphRecipe(input: WholeInput, options: object): string {
  return JSON.stringify([input, 'lifting' in options, ...Object.values(liftedSchema.parse(options))]);
}
