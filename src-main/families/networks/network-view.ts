import { deviation, mean, sum } from '../../base/statistics.ts';
import {
  type EdgeTable,
  edgeTable,
  packFeatures,
  type PlainGraph,
  unpackFeatures,
} from '../../subjects/subjects.ts';
import { EMPTY_GRAPH, type Graph } from '../../graph/graph.ts';
import type { NetworkOptions } from './options.ts';
import { spectralFeatures, type SpectralKind } from './spectral.ts';

/** Positive and negative edges out and in, the mean weight out and in, and a constant. */
const DEGREE_FEATURES = 7;

export interface Knowledge {
  /** All that any feature may come from. */
  readonly edges: readonly number[];
  readonly isForLinks: boolean;
  /** The nodes whose class is shown, with its index. */
  readonly seeds?: ReadonlyMap<number, number>;
}

/** Counts or bags of words are scaled by row, and other features by column. No label has a part in either. */
function ownFeatures(network: PlainGraph): [number, number][][] {
  const nodes = network.names.length;
  const rows = unpackFeatures(network, nodes);
  const isBag =
    network.featureValue.length < 0.2 * nodes * network.featureCount &&
    network.featureValue.every((value) => value > 0);
  if (isBag)
    return rows.map((row) => {
      const length = Math.sqrt(sum(row.map(([, value]) => value ** 2)));
      return row.map(([number, value]) => [number, value / length]);
    });
  const columns = Array.from({ length: network.featureCount }, () => new Array<number>(nodes).fill(0));
  for (const [node, row] of rows.entries())
    for (const [number, value] of row) columns[number - 1][node] = value;
  const scalers = columns.map((column) => [mean(column), deviation(column) || 1]);
  return rows.map((_, node) =>
    scalers.map(([centre, spread], column) => [column + 1, (columns[column][node] - centre) / spread]),
  );
}

function degreeFeatures(
  { sources, targets, weights }: EdgeTable,
  nodes: number,
  directed: boolean,
): number[][] {
  const rows = Array.from({ length: nodes }, () => [0, 0, 0, 0, 0, 0, 1]);
  weights.forEach((weight, edge) => {
    for (const [node, side] of [
      [sources[edge], 0],
      [targets[edge], Number(directed)],
    ]) {
      rows[node][2 * side + Number(weight < 0)]++;
      rows[node][4 + side] += weight;
    }
  });
  return rows.map((row) =>
    row.map((value, place) =>
      place < 4
        ? Math.log1p(value)
        : place < 6
          ? value / (1 + row[2 * place - 8] + row[2 * place - 7])
          : value,
    ),
  );
}

/** A network as a model may see it. */
export class NetworkView {
  readonly featureCount: number;
  private readonly network: PlainGraph;
  private readonly options: NetworkOptions;
  private readonly knowledge: Knowledge;
  private readonly kinds: readonly SpectralKind[];
  private readonly hasDegrees: boolean;
  /** Weights are divided by the mean size of those that may be seen. */
  private readonly unit: number;
  private fixed: [number, number][][] | undefined;

  constructor(network: PlainGraph, options: NetworkOptions, knowledge: Knowledge) {
    this.network = network;
    this.options = options;
    this.knowledge = knowledge;
    this.hasDegrees = knowledge.isForLinks || network.featureCount === 0;
    const usual: SpectralKind[] = [
      'regularised-adjacency',
      ...(network.directed ? (['hermitian'] as const) : []),
    ];
    this.kinds =
      options.spectral === 'auto'
        ? this.hasDegrees
          ? usual
          : []
        : options.spectral === 'none'
          ? []
          : [options.spectral];
    this.unit = mean(knowledge.edges.map((edge) => Math.abs(network.weights[edge]))) || 1;
    const classes = [...(knowledge.seeds?.values() ?? [])].reduce(
      (most, label) => Math.max(most, label + 1),
      0,
    );
    this.featureCount = this.firstSeedFeature() + classes + DEGREE_FEATURES - 1;
  }

  /** Messages go both ways along each of `edges`; which way it points is in the degrees and the Hermitian features. */
  graph({
    nodes,
    partners = [],
    edges,
  }: {
    nodes: readonly number[];
    partners?: readonly number[];
    edges: readonly number[];
  }): Graph {
    const { names, directed } = this.network;
    const table = this.table(edges);
    const first = this.featureCount - DEGREE_FEATURES + 1;
    const degrees = this.hasDegrees ? degreeFeatures(table, names.length, directed) : [];
    const rows = (this.fixed ??= this.fixedFeatures()).map((own, node) => [
      ...own,
      ...(degrees.at(node) ?? []).map((value, place) => [first + place, value] as const),
    ]);
    const [sources, targets, weights] = [[...table.sources], [...table.targets], [...table.weights]];
    return {
      ...EMPTY_GRAPH,
      ...packFeatures(rows),
      nodeOfSite: Int32Array.from(nodes),
      partnerOfSite: Int32Array.from(partners),
      nodeMultiplicity: new Float32Array(names.length).fill(1),
      sender: new Int32Array(sources.concat(targets)),
      receiver: new Int32Array(targets.concat(sources)),
      distance: new Float32Array(2 * weights.length),
      edgeWeight: new Float32Array(weights.concat(weights)),
    };
  }

  private firstSeedFeature(): number {
    return (
      1 +
      this.network.featureCount +
      sum(this.kinds.map((kind) => (kind === 'hermitian' ? 2 : 1) * this.options.spectralCount))
    );
  }

  private table(edges: readonly number[]): EdgeTable {
    const { sources, targets, weights } = this.network;
    return edgeTable(
      edges
        .filter((edge) => sources[edge] !== targets[edge])
        .map((edge) => [sources[edge], targets[edge], weights[edge] / this.unit]),
    );
  }

  private fixedFeatures(): [number, number][][] {
    const { network, knowledge } = this;
    const [rows, nodes] = [ownFeatures(network), network.names.length];
    const columns = this.kinds.flatMap((kind) =>
      spectralFeatures(this.table(knowledge.edges), nodes, kind, this.options),
    );
    // A vector that lives on a few nodes would be huge on them.
    for (const [place, column] of columns.entries())
      for (const [node, row] of rows.entries())
        row.push([network.featureCount + 1 + place, Math.asinh(Math.sqrt(nodes) * column[node])]);
    for (const [node, label] of knowledge.seeds ?? []) rows[node].push([this.firstSeedFeature() + label, 1]);
    return rows;
  }
}
