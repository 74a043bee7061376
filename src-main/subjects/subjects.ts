// What an entry of a dataset can hold.
import { counted } from '../base/text.ts';
import { type Composition, compositionOf, formulaOf } from '../chem/composition.ts';
import { siteCount, type Structure, volumePerSite } from '../chem/structure.ts';

/** Each is [edges]. */
export interface EdgeTable {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float32Array;
}

/** A `graph` is one of many, each with a label; a `network` stands alone, and its nodes or links are predicted. */
export interface PlainGraph extends EdgeTable {
  readonly kind: 'graph' | 'network';
  readonly names: readonly string[];
  /** If not, each edge is listed once. */
  readonly directed: boolean;
  /** From 0, [edges]. The counts are those of the whole dataset. */
  readonly edgeTypes: Int32Array;
  readonly edgeTypeCount: number;
  /** The features that are not zero, numbered from 1 and in the order of the nodes. */
  readonly featureNode: Int32Array;
  readonly featureNumber: Int32Array;
  readonly featureValue: Float32Array;
  readonly featureCount: number;
  /** By name, a value or null for each node. */
  readonly nodeLabels: readonly (readonly [string, readonly (number | string | null)[]])[];
}

/** A quantity that changes in time on the nodes of a graph. */
export interface Signal {
  readonly kind: 'signal';
  readonly quantity: string;
  readonly unit: string | null;
  readonly names: readonly string[];
  /** [steps, nodes], NaN where missing. */
  readonly values: Float32Array;
  /** One for all steps, or one for each. Both directions of an edge are listed. */
  readonly graphs: readonly EdgeTable[];
  /** Whether the edges' numbers are distances, which a kernel turns into weights. */
  readonly hasDistances: boolean;
  /** In ms since 1970 on the local clock, if its table has times. */
  readonly clock?: { readonly start: number; readonly step: number };
  /** If it was taken from a trajectory: that one's entry, and the site of each node. */
  readonly atoms?: { readonly entry: number; readonly sites: readonly number[] };
}

export interface Frame extends Pick<Structure, 'lattice' | 'positions'> {
  readonly kind: 'frame';
  readonly columns: readonly (readonly [string, Float64Array])[];
}

/** Its frames are stored one by one, so that none need be read to show another. */
export interface Trajectory {
  readonly kind: 'trajectory';
  readonly first: Structure;
  /** Their keys in the store. */
  readonly frames: readonly string[];
  /** By name, a number for each frame; NaN where missing. */
  readonly series: readonly (readonly [string, Float64Array])[];
  /** Of the series whose unit the file stated. */
  readonly units?: readonly (readonly [string, string])[];
  /** Of a simulation code's run: its last frame, which the entry's labels describe and which stands for the entry. */
  readonly final?: Structure;
  /** The frames whose electrons did not converge, from 0. */
  readonly unconverged?: readonly number[];
}

export type Subject = Structure | PlainGraph | Signal | Trajectory;

export const SUBJECT_KINDS = ['structure', 'molecule', 'trajectory', 'graph', 'network', 'signal'] as const;
export type SubjectKind = (typeof SUBJECT_KINDS)[number];

/** The structure that stands for a trajectory. */
export function mainFrame({ first, final }: Trajectory): Structure {
  return final ?? first;
}

export function kindOf(subject: Subject): SubjectKind {
  if ('kind' in subject) return subject.kind;
  return subject.molecule === undefined ? 'structure' : 'molecule';
}

/** These may share a dataset. */
export function hasAtoms(kind: SubjectKind): boolean {
  return kind === 'structure' || kind === 'molecule' || kind === 'trajectory';
}

/** "1 molecule", "2 trajectories". */
export function countedEntries(count: number, kind: SubjectKind = 'structure'): string {
  return counted(count, kind, kind === 'trajectory' ? 'trajectories' : undefined);
}

export function stepCount({ values, names }: Signal): number {
  return values.length / names.length;
}

export interface Summary {
  readonly formula: string;
  readonly composition: Composition;
  /** Or nodes. */
  readonly sites: number;
  readonly volume: number | null;
}

export function summaryOf(subject: Subject): Summary {
  if ('names' in subject)
    return { formula: '', composition: new Map(), sites: subject.names.length, volume: null };
  if ('first' in subject)
    return subject.final ? summaryOf(subject.final) : { ...summaryOf(subject.first), volume: null };
  return {
    formula: formulaOf(subject),
    composition: compositionOf(subject),
    sites: siteCount(subject),
    volume: volumePerSite(subject),
  };
}

export function edgeTable(
  edges: readonly (readonly [source: number, target: number, weight: number])[],
): EdgeTable {
  return {
    sources: Int32Array.from(edges, ([source]) => source),
    targets: Int32Array.from(edges, ([, target]) => target),
    weights: Float32Array.from(edges, ([, , weight]) => weight),
  };
}

/** For each node, pairs of a feature's number and its value. */
export type SparseRows = readonly (readonly (readonly [number: number, value: number])[])[];

export type SparseFeatures = Pick<PlainGraph, 'featureNode' | 'featureNumber' | 'featureValue'>;

export function packFeatures(rows: SparseRows): SparseFeatures {
  const count = rows.reduce((total, { length }) => total + length, 0);
  const packed = {
    featureNode: new Int32Array(count),
    featureNumber: new Int32Array(count),
    featureValue: new Float32Array(count),
  };
  let place = 0;
  rows.forEach((row, node) => {
    for (const [number, value] of row) {
      packed.featureNode[place] = node;
      packed.featureNumber[place] = number;
      packed.featureValue[place++] = value;
    }
  });
  return packed;
}

export function unpackFeatures(
  { featureNode, featureNumber, featureValue }: SparseFeatures,
  nodes: number,
): [number, number][][] {
  const rows = Array.from({ length: nodes }, (): [number, number][] => []);
  featureNode.forEach((node, place) => rows[node].push([featureNumber[place], featureValue[place]]));
  return rows;
}
