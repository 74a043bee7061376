// Convolutions on graphs without geometry. Each maps [nodes, width] to the same; i receives and j sends.
import { withoutGradient } from '../../compute/plain-operations.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import type { Pass } from '../pass.ts';
import { maxBySegment } from '../pooling.ts';
import { constant, glorot, type WeightScope } from '../weights.ts';
import { dense, type Layer, perceptron } from './basic.ts';
import type { Neighborhood } from './neighborhood.ts';

export type GraphConvolution = (pass: Pass, x: Matrix, around: Neighborhood) => Matrix;

export interface ConvolutionOptions {
  readonly width: number;
  /** Of an edge's type. */
  readonly typeWidth: number;
  readonly heads?: number;
  /** A dense layer right before or after it stands for the convolution’s own. */
  readonly isProjected?: boolean;
  readonly aggregation?: 'softmax' | 'power' | 'sum' | 'mean' | 'max';
  /** Of the softmax's temperature, or the power. */
  readonly learnAggregation?: boolean;
  readonly messageNorm?: boolean;
}

const unchanged: Layer = (_, x) => x;

/** Kipf and Welling, ICLR 2017: Â x W + b. */
function gcn(scope: WeightScope, { width, isProjected }: ConvolutionOptions): GraphConvolution {
  const mix = isProjected
    ? unchanged
    : dense(scope, width, width, { initial: glorot(width, width), bias: constant(0) });
  return (pass, x, around) => mix(pass, pass.ops.sparseSum(x, around.normalised));
}

/** Xu et al., ICLR 2019: mlp(x_i + Σ_j x_j). */
function gin(scope: WeightScope, { width }: ConvolutionOptions): GraphConvolution {
  const update = perceptron(scope.child('update'), [width, width, width], 'relu');
  return (pass, x, around) => update(pass, tf.add(x, pass.ops.sparseSum(x, around.sum)));
}

/** relu(x_j + e_ij W + b), a row for each edge. */
function typedMessages(scope: WeightScope, { width, typeWidth }: ConvolutionOptions): GraphConvolution {
  const ofType = dense(scope.child('type'), typeWidth, width, { role: 'table' });
  return (pass, x, { types, edges }) => pass.ops.edgeFeatures(null, x, ofType(pass, types), edges, 'relu');
}

/** Hu et al., ICLR 2020: mlp(x_i + Σ_j relu(x_j + e_ij W + b)). */
function gine(scope: WeightScope, options: ConvolutionOptions): GraphConvolution {
  const { width } = options;
  const [send, update] = [
    typedMessages(scope, options),
    perceptron(scope.child('update'), [width, width, width], 'relu'),
  ];
  return (pass, x, around) =>
    update(pass, tf.add(x, pass.ops.sparseSum(send(pass, x, around), around.collect('sum'))));
}

/** Σ_j softmax_j(leakyRelu(own_i + other)) values_j, where `other` has a score for each edge and head. */
export function attend(pass: Pass, own: Matrix, other: Matrix, values: Matrix, around: Neighborhood): Matrix {
  const scores = tf.add<Matrix>(pass.ops.sparseSum(own, around.spread('receiver')), other);
  const leaky = tf.add<Matrix>(tf.mul(scores, 0.2), tf.mul(tf.relu(scores), 0.8));
  return pass.ops.attentionSum(leaky, values, around.edges, around.nodes);
}

/** Veličković et al., ICLR 2018, with the heads side by side. Unless `loops` is false, a node attends to itself too. */
export function gat(
  scope: WeightScope,
  { width, heads = 1, isProjected }: ConvolutionOptions,
  loops = true,
): GraphConvolution {
  const send = isProjected
    ? unchanged
    : dense(scope.child('send'), width, width, { initial: glorot(width, width), bias: false });
  const bias = scope.add('bias', [width], 'vector', constant(0));
  const attention = ['receiving', 'sending'].map((name) =>
    scope.add(name, [width, 1], 'table', glorot(heads, width / heads)),
  );
  const headOfFeature = new Float32Array(width * heads).map((_, cell) =>
    Number(cell % heads === Math.floor(Math.floor(cell / heads) / (width / heads))),
  );
  return (pass, x, given) => {
    const [around, values, mask] = [
      loops ? given.looped : given,
      send(pass, x),
      pass.uploadRows(headOfFeature, heads),
    ];
    const [own, other] = attention.map((weight) =>
      pass.ops.dense(values, tf.mul<Matrix>(pass.matrix(weight), mask)),
    );
    return tf.add(
      attend(pass, own, pass.ops.sparseSum(other, around.spread('sender')), values, around),
      pass.vector(bias),
    );
  };
}

/** Hamilton, Ying and Leskovec, NeurIPS 2017: x_i A + mean_j(x_j) B + b. */
function graphsage(scope: WeightScope, { width }: ConvolutionOptions): GraphConvolution {
  const [own, heard] = [
    dense(scope.child('own'), width, width, { bias: false }),
    dense(scope.child('heard'), width, width),
  ];
  return (pass, x, around) => tf.add(own(pass, x), heard(pass, pass.ops.sparseSum(x, around.mean)));
}

/** Combines a row for each edge at its receiver. `sharpness` is the softmax's inverse temperature, or the power. */
export function aggregate(
  pass: Pass,
  messages: Matrix,
  around: Neighborhood,
  how: NonNullable<ConvolutionOptions['aggregation']>,
  sharpness?: Matrix,
): Matrix {
  const { ops } = pass;
  if (how === 'max')
    return maxBySegment(pass, messages, around.host.receiver, around.nodes, around.host.edgeWeight);
  if (how === 'sum' || how === 'mean') return ops.sparseSum(messages, around.collect(how));
  const times = (x: Matrix): Matrix => (sharpness ? tf.mul(x, sharpness) : x);
  if (how === 'power') {
    const powers = ops.sparseSum(
      times(tf.log(tf.add<Matrix>(messages, 1e-3))),
      around.collect('mean'),
      'exp',
    );
    return ops.activate(tf.div(tf.log(tf.add(powers, 1e-12)), sharpness ?? 1), 'exp');
  }
  const scores = times(messages);
  // A softmax is the same after any shift. With each receiver's mean, its total is at least 1.
  const level = withoutGradient(scores, (fixed) =>
    ops.sparseSum(ops.sparseSum(fixed, around.collect('mean')), around.spread('receiver')),
  );
  const odds = ops.activate(tf.sub(scores, level), 'exp');
  const totals = tf.add(ops.sparseSum(odds, around.collect('sum')), 1e-12);
  return tf.div(ops.sparseSum(tf.mul(odds, messages), around.collect('sum')), totals);
}

function rowNorms(pass: Pass, x: Matrix): Matrix {
  return tf.sqrt(tf.add<Matrix>(pass.ops.dense(tf.square(x), tf.ones([x.shape[1], 1])), 1e-12));
}

/** Li et al., DeeperGCN, 2020: mlp(x_i + s ‖x_i‖ m_i / ‖m_i‖), with m_i aggregated from relu(x_j + e_ij W + b). */
function deepgcn(scope: WeightScope, options: ConvolutionOptions): GraphConvolution {
  const { width, aggregation = 'softmax', learnAggregation = true, messageNorm = false } = options;
  const [send, update] = [
    typedMessages(scope, options),
    perceptron(scope.child('update'), [width, 2 * width, width], 'relu'),
  ];
  const isLearned = learnAggregation && (aggregation === 'softmax' || aggregation === 'power');
  const [sharpness, gain] = [isLearned && 'sharpness', messageNorm && 'gain'].map((name) =>
    name ? scope.add(name, [1, 1], 'vector', constant(1)) : undefined,
  );
  return (pass, x, around) => {
    const heard = aggregate(
      pass,
      send(pass, x, around),
      around,
      aggregation,
      sharpness && pass.matrix(sharpness),
    );
    const scaled = gain
      ? tf.mul(heard, tf.div(tf.mul(rowNorms(pass, x), pass.matrix(gain)), rowNorms(pass, heard)))
      : heard;
    return update(pass, tf.add(x, scaled));
  };
}

export const CONVOLUTIONS = { gin, gine, gcn, gat, graphsage, deepgcn };
export type ConvolutionName = keyof typeof CONVOLUTIONS;
