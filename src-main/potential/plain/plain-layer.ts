// One layer in plain TensorFlow.js, as architecture.ts writes it.
import { sum } from '../../base/statistics.ts';
import { type Matrix, type Tensor, tf } from '../../compute/tensorflow.ts';
import { type LayerShape, NORM_EPSILON, SILU_RMS } from '../architecture.ts';
import { componentsOf } from '../harmonics.ts';
import type { Block } from './edge-blocks.ts';

/** For each degree, [atoms, 2l + 1, channels]. */
export type State = readonly Tensor[];

export interface PlainLayer extends Record<
  'radial' | 'before' | 'after' | 'skip' | 'gain',
  readonly Tensor[]
> {
  readonly shape: LayerShape;
  /** For each path, C as [j, k × i]. */
  readonly couplings: readonly Tensor[];
}

function silu(x: Tensor): Tensor {
  return tf.mul(x, tf.sigmoid(x));
}

function mix(features: Tensor, matrix: Tensor): Tensor {
  const [atoms, components, channels] = features.shape;
  return tf.reshape(tf.matMul(tf.reshape(features, [-1, channels]), matrix), [atoms, components, -1]);
}

/** The gradient of TensorFlow.js's own `split` is broken. */
function splitChannels(features: Tensor, widths: readonly number[]): Tensor[] {
  return widths.map((width, part) => tf.slice(features, [0, 0, sum(widths.slice(0, part))], [-1, -1, width]));
}

function gate(mixed: State, { shape, gain }: PlainLayer): State {
  const squares = mixed.map((block, degree) =>
    tf.div(tf.sum(tf.square(block), [1, 2], true), componentsOf(degree) ** 2),
  );
  const inverse = tf.rsqrt(tf.add(tf.div(tf.addN(squares), mixed.length), NORM_EPSILON));
  const scaled = mixed.map((block, degree) => tf.mul(tf.mul(block, gain[degree]), inverse));
  const opened = splitChannels(tf.div(silu(scaled[0]), SILU_RMS), shape.outputs);
  return opened.map((share, degree) => (degree === 0 ? share : tf.mul(scaled[degree], share)));
}

/** A product with zeros and ones picks senders and sums edges, since every device has its gradient. */
function chosen(choice: Tensor, features: Tensor): Tensor {
  const [atoms, ...rest] = features.shape;
  return tf.reshape(tf.matMul(choice, tf.reshape(features, [atoms, -1])), [-1, ...rest]);
}

function oneHot(places: Int32Array, width: number): Matrix {
  const values = new Float32Array(places.length * width);
  for (const [row, place] of places.entries()) if (place >= 0) values[row * width + place] = 1;
  return tf.tensor2d(values, [places.length, width]);
}

/** From the state of a block's atoms to the next state of its receivers. */
export function runLayer(
  layer: PlainLayer,
  block: Block,
  basis: Tensor,
  harmonics: Tensor,
  state: State,
): State {
  const { shape, radial, before, after, skip, couplings } = layer;
  const filters = radial.reduce(
    (hidden, matrix, index) => tf.matMul(index === 0 ? hidden : silu(hidden), matrix),
    basis,
  );
  const senders = oneHot(block.senderOfEdge, block.atoms.length);
  const receivers = tf.transpose(oneHot(block.receiverOfEdge, block.receivers));
  const sent = state.map((features, degree) => chosen(senders, mix(features, before[degree])));
  const filterOfPath = splitChannels(
    tf.expandDims(filters, 1),
    shape.paths.map(({ channels }) => channels),
  );
  const messages = shape.paths.map(({ a, b, c }, path) => {
    const ownHarmonics = tf.slice(harmonics, [0, b * b], [-1, componentsOf(b)]);
    const matrices = tf.reshape(tf.matMul(ownHarmonics, couplings[path]), [
      -1,
      componentsOf(c),
      componentsOf(a),
    ]);
    return chosen(receivers, tf.mul(tf.matMul(matrices, sent[a]), filterOfPath[path]));
  });
  const mixed = after.map((matrix, degree) => {
    const gathered = mix(
      tf.concat(
        messages.filter((_, path) => shape.paths[path].c === degree),
        2,
      ),
      matrix,
    );
    return degree < skip.length
      ? tf.add(gathered, mix(tf.slice(state[degree], 0, block.receivers), skip[degree]))
      : gathered;
  });
  return gate(mixed, layer);
}
