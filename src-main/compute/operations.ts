import type { Matrix, Vector } from './tensorflow.ts';

/** The leaky unit has slope 0.2. The exponential stays within 2⁻⁴⁰ and 2⁴⁰. */
export const ACTIVATIONS = [
  'identity',
  'softplus',
  'silu',
  'relu',
  'leakyRelu',
  'sigmoid',
  'tanh',
  'elu',
  'exp',
] as const;
export type Activation = (typeof ACTIVATIONS)[number];

export const NORM_EPSILON = 1e-5;

/** A sparse matrix with `rows` rows: entry (to, from) is `weight`. */
export interface Links {
  readonly from: Vector;
  readonly to: Vector;
  readonly weight: Vector;
  readonly rows: number;
}

/** Each is [edges]. `position` is the edge's length on a `RadialGrid`. */
export interface Edges {
  readonly receiver: Vector;
  readonly sender: Vector;
  readonly weight: Vector;
  readonly position: Vector;
}

export interface Normalised {
  readonly value: Matrix;
  readonly mean: Vector;
  /** Unbiased, as running statistics want it. */
  readonly variance: Vector;
}

/**
 * What the networks are built from. There are two implementations: fused kernels for the CPU, and their twins in
 * plain TensorFlow.js for every other device. Below, i receives, j sends, w is the edge's weight, and T is
 * `table` [knots, ·] read at the edge's length. Widths are multiples of 8, except in `dense` and a plain `sparseSum`.
 */
export interface Operations {
  /** x W + b */
  dense(x: Matrix, weights: Matrix, bias?: Vector): Matrix;
  activate(x: Matrix, activation: Activation): Matrix;
  /** out[to] = Σ weight f(x[from]) */
  sparseSum(x: Matrix, links: Links, activation?: Activation): Matrix;
  /** With `nodes` = [A B C D] and T = [E F]: out_i = Σ w sigmoid(A_i + C_j + E) softplus(B_i + D_j + F) */
  gatedSum(nodes: Matrix, table: Matrix, edges: Edges): Matrix;
  /** out_i = Σ w x_j T */
  filteredSum(x: Matrix, table: Matrix, edges: Edges): Matrix;
  /** f(receiving_i + sending_j + T), a row for each edge. */
  edgeFeatures(
    receiving: Matrix | null,
    sending: Matrix,
    table: Matrix,
    edges: Edges,
    activation: Activation,
  ): Matrix;
  /** For each head, out_i = Σ w exp(score) values_j / Σ w exp(score), with `scores` [edges, heads]. The result has `rows` rows, by default as many as `values`. */
  attentionSum(scores: Matrix, values: Matrix, edges: Edges, rows?: number): Matrix;
  layerNorm(x: Matrix, gain: Vector, shift: Vector): Matrix;
  /** Standardises each column over the batch, in which a row counts `rowWeights` times. */
  batchNorm(x: Matrix, gain: Vector, shift: Vector, rowWeights: Vector): Normalised;
}
