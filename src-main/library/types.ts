// The library's public types. Whatever is here is kept in every later release.

export type Vector = readonly [number, number, number];

/** A crystal or a molecule. Make one with `createStructure` or `readStructures`. */
export interface Structure {
  readonly id: string;
  readonly formula: string;
  /** For each site; "Fe0.5Ni0.5" for a shared one. */
  readonly symbols: readonly string[];
  /** Cartesian, in Å. */
  readonly positions: readonly Vector[];
  /** The cell vectors as rows, in Å. */
  readonly lattice: readonly [Vector, Vector, Vector] | null;
  readonly labels: Readonly<Record<string, number | string>>;
  /** What its reader found odd. */
  readonly warnings: readonly string[];
}

export interface StructureInput {
  readonly id?: string;
  readonly symbols: readonly string[];
  readonly positions: readonly Vector[];
  /** With one it is a crystal, and without one a molecule. */
  readonly lattice?: readonly [Vector, Vector, Vector] | null;
  readonly labels?: Readonly<Record<string, number | string>>;
}

export interface GraphOptions {
  /** Å; 5 if absent. */
  readonly cutoff?: number;
  /** Keep only this many nearest neighbours of each atom, and any that tie with the last. */
  readonly neighbors?: number;
}

/** A node for each site, and an edge from each neighbour, in whichever cell it lies. */
export interface Graph {
  readonly nodes: number;
  readonly receivers: readonly number[];
  readonly senders: readonly number[];
  /** Å */
  readonly distances: readonly number[];
}

/** A row of numbers for each atom or each edge, through which gradients flow. Rows never mix. */
export interface Features {
  readonly width: number;
  add(other: Features | number): Features;
  subtract(other: Features | number): Features;
  multiply(other: Features | number): Features;
  /** Side by side. */
  concat(...others: Features[]): Features;
  apply(activation: 'relu' | 'silu' | 'softplus' | 'sigmoid' | 'tanh'): Features;
}

/** Declares a layer's weights. Each round of message passing gets its own. */
export interface LayerTools {
  /** Of an atom's features. */
  readonly width: number;
  /** Of the Gaussians that describe an edge's length. */
  readonly edgeWidth: number;
  readonly dense: (inputs: number, outputs: number) => (x: Features) => Features;
  readonly layerNorm: (width: number) => (x: Features) => Features;
}

/** One round of message passing: map over the edges, reduce at each atom, update the atom. */
export interface MessagePassing {
  message(edge: {
    readonly receiver: Features;
    readonly sender: Features;
    readonly length: Features;
  }): Features;
  readonly aggregate: 'sum' | 'mean';
  /** Must return `width` features. */
  update(atom: { readonly own: Features; readonly messages: Features }): Features;
}

export interface Layer {
  readonly name: string;
}

/** By name, such as `mae`, `rmse`, `r2`, `accuracy` and `rocAuc`. Null where one has no meaning. */
export type Metrics = Readonly<Record<string, number | null>>;

export interface TrainOptions extends GraphOptions {
  /** The label to learn. A label `split` of train, val or test is honoured. */
  readonly target: string;
  readonly unit?: string;
  /** The name of a crystal model, or a layer of your own; "weave" if absent. */
  readonly arch?: string | Layer;
  readonly width?: number;
  readonly layers?: number;
  readonly epochs?: number;
  readonly batchSize?: number;
  readonly learningRate?: number;
  readonly seed?: number;
  readonly onEpoch?: (report: {
    readonly epoch: number;
    readonly loss: number;
    readonly val: Metrics;
  }) => void;
}

export interface Prediction {
  readonly id: string;
  readonly formula: string;
  /** By target. */
  readonly predictions: Readonly<
    Record<
      string,
      {
        /** A quantity, or the likeliest class. */
        readonly value: number | string;
        readonly unit: string | null;
        /** At 90%. */
        readonly interval?: readonly [number, number];
        readonly probabilities?: Readonly<Record<string, number>>;
      }
    >
  >;
  readonly warnings: readonly string[];
}

export interface Model {
  /** For each target, its metrics on the test set. */
  readonly test: Readonly<Record<string, Metrics>>;
  /** The app and the command line read the file too, unless it has a layer of your own. */
  save(path: string): void;
}
