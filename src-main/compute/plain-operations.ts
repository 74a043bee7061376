import { type Activation, type Edges, NORM_EPSILON, type Operations } from './operations.ts';
import { type Matrix, type Tensor, tf, type Vector } from './tensorflow.ts';

/** The value of `compute(x)`, as a constant to the gradient. */
export function withoutGradient<T extends Tensor>(x: T, compute: (x: T) => T): T {
  return tf.customGrad(() => ({ value: compute(x), gradFunc: () => tf.zeros(x.shape) }))(x);
}

function column(vector: Vector): Matrix {
  return tf.expandDims(vector, 1);
}

function activate(x: Matrix, activation: Activation): Matrix {
  switch (activation) {
    case 'identity':
      return x;
    case 'softplus':
      return tf.softplus(x);
    case 'silu':
      return tf.mul(x, tf.sigmoid(x));
    case 'relu':
      return tf.relu(x);
    case 'leakyRelu':
      return tf.leakyRelu(x, 0.2);
    case 'sigmoid':
    case 'tanh':
      return tf[activation](x);
    case 'elu':
      // Not tf.elu, whose gradient some backends lack.
      return tf.add(tf.relu(x), tf.sub(tf.exp(tf.neg(tf.relu(tf.neg(x)))), 1));
    case 'exp':
      return tf.exp(tf.clipByValue(x, -40 * Math.LN2, 40 * Math.LN2));
  }
}

/** Lagrange's cubic through the knots at −1, 0, 1 and 2. */
function readTable(table: Matrix, { position }: Edges): Matrix {
  const first = tf.floor(position);
  const t = tf.sub(position, first);
  const knots = [-1, 0, 1, 2];
  const terms = knots.map((knot) => {
    const factors = knots
      .filter((other) => other !== knot)
      .map((other) => tf.div<Vector>(tf.sub(t, other), knot - other));
    const rows = tf.gather(table, tf.cast(tf.add<Vector>(first, knot + 1), 'int32'));
    return tf.mul<Matrix>(rows, column(factors.reduce((product, factor) => tf.mul(product, factor))));
  });
  return terms.reduce((sum, term) => tf.add(sum, term));
}

function sumAtReceivers(messages: Matrix, { receiver, weight }: Edges, nodes: number): Matrix {
  return tf.unsortedSegmentSum(tf.mul<Matrix>(messages, column(weight)), receiver, nodes);
}

/**
 * At least the largest score of each edge's receiver, and at most 4 log(edges) more. TensorFlow.js has no maximum
 * by segment, and a softmax is the same after any shift, so this softened one serves.
 */
function softPeak(scores: Matrix, { receiver }: Edges, nodes: number): Matrix {
  const highest = tf.max(scores, 0, true);
  const totals = tf.unsortedSegmentSum(tf.exp(tf.div<Matrix>(tf.sub(scores, highest), 4)), receiver, nodes);
  return tf.add(tf.mul(tf.log(tf.gather(totals, receiver)), 4), highest);
}

function standardise(centred: Tensor, variance: Tensor, gain: Vector, shift: Vector): Matrix {
  return tf.add(tf.mul(tf.div(centred, tf.sqrt(tf.add(variance, NORM_EPSILON))), gain), shift);
}

/** The twins of the fused kernels: they run on any TensorFlow.js backend that has every stock kernel. */
export const plainOperations: Operations = {
  activate,

  dense(x, weights, bias) {
    const product = tf.matMul<Matrix>(x, weights);
    return bias === undefined ? product : tf.add(product, bias);
  },

  sparseSum(x, { from, to, weight, rows }, activation = 'identity') {
    return tf.unsortedSegmentSum(
      tf.mul<Matrix>(tf.gather(activate(x, activation), from), column(weight)),
      to,
      rows,
    );
  },

  gatedSum(nodes, table, edges) {
    const [receiving, sending] = tf.split<Matrix>(nodes, 2, 1);
    const sum = plainOperations.edgeFeatures(receiving, sending, table, edges, 'identity');
    const [gate, core] = tf.split<Matrix>(sum, 2, 1);
    return sumAtReceivers(tf.mul(tf.sigmoid(gate), tf.softplus(core)), edges, nodes.shape[0]);
  },

  filteredSum(x, table, edges) {
    return sumAtReceivers(tf.mul(tf.gather(x, edges.sender), readTable(table, edges)), edges, x.shape[0]);
  },

  edgeFeatures(receiving, sending, table, edges, activation) {
    const sum = tf.add<Matrix>(tf.gather(sending, edges.sender), readTable(table, edges));
    return activate(receiving === null ? sum : tf.add(sum, tf.gather(receiving, edges.receiver)), activation);
  },

  attentionSum(scores, values, edges, nodes = values.shape[0]) {
    const width = values.shape[1];
    const [count, heads] = scores.shape;
    const peak = withoutGradient(scores, (constant) => softPeak(constant, edges, nodes));
    const strengths = tf.exp(tf.sub<Matrix>(scores, peak));
    const shares = tf.div(
      strengths,
      tf.add(tf.gather(sumAtReceivers(strengths, edges, nodes), edges.receiver), 1e-18),
    );
    const byHead = tf.reshape(tf.gather(values, edges.sender), [count, heads, width / heads]);
    const messages = tf.reshape<tf.Rank.R2>(tf.mul(byHead, tf.expandDims(shares, 2)), [count, width]);
    return sumAtReceivers(messages, edges, nodes);
  },

  layerNorm(x, gain, shift) {
    const centred = tf.sub(x, tf.mean(x, 1, true));
    return standardise(centred, tf.mean(tf.square(centred), 1, true), gain, shift);
  },

  batchNorm(x, gain, shift, rowWeights) {
    const total = tf.sum(rowWeights);
    const shares = column(tf.div(rowWeights, total));
    const mean = tf.sum<Vector>(tf.mul(x, shares), 0);
    const centred = tf.sub(x, mean);
    const variance = tf.sum(tf.mul(tf.square(centred), shares), 0);
    return {
      value: standardise(centred, variance, gain, shift),
      mean,
      variance: tf.mul(variance, tf.div(total, tf.maximum(tf.sub(total, 1), 1))),
    };
  },
};
