import { withoutGradient } from '../compute/plain-operations.ts';
import { type Matrix, type Tensor, tf } from '../compute/tensorflow.ts';
import { sumAt } from './layers/messages.ts';
import type { Pass } from './pass.ts';

export type Pooling = 'mean' | 'sum' | 'max';

/** 1 where x reaches `largest`, else 0. Not by `equal`: the WebGPU backend miscasts its result. */
export function whereLargest<T extends Tensor>(x: T, largest: Tensor): T {
  return tf.sub(1, tf.step(tf.sub(largest, x)));
}

/**
 * The largest of the rows in each segment, or 0 if it has none; a row of weight 0 takes no part. The segments are laid
 * side by side, padded to the largest, since TensorFlow.js has no such operation.
 */
export function maxBySegment(
  pass: Pass,
  x: Matrix,
  segments: Int32Array,
  count: number,
  weights: Float32Array,
): Matrix {
  const sizes = new Int32Array(count);
  const places = segments.map((segment) => sizes[segment]++);
  const longest = sizes.reduce((a, b) => Math.max(a, b));
  const slots = places.map((place, row) => segments[row] * longest + place);
  const padding = new Float32Array(count * longest).fill(-1e30);
  for (const [row, slot] of slots.entries()) if (weights[row] !== 0) padding[slot] = 0;
  const padded = tf.reshape(
    sumAt(
      pass,
      x,
      slots,
      padding.length,
      weights.map((weight) => Number(weight !== 0)),
    ),
    [count, longest, x.shape[1]],
  );
  // Nodes that tie share the gradient, as they would if they were one reduced node.
  const shares = withoutGradient(padded, (values) => {
    const masked = tf.add(values, tf.tensor3d(padding, [count, longest, 1]));
    const isLargest = whereLargest(masked, tf.max(masked, 1, true));
    return tf.div(isLargest, tf.sum(isLargest, 1, true));
  });
  return tf.sum(tf.mul(padded, shares), 1);
}

/** [nodes, features] to [graphs, features], over sites. */
export function pool(pass: Pass, x: Matrix, pooling: Pooling): Matrix {
  const { graphOfNode, graphCount, nodeShare, nodeMultiplicity } = pass.batch;
  if (pooling === 'max') return maxBySegment(pass, x, graphOfNode, graphCount, nodeMultiplicity);
  const weights = pooling === 'mean' ? nodeShare : nodeMultiplicity;
  return sumAt(pass, x, graphOfNode, graphCount, weights);
}

/** Scores are kept within ± this, so that their exponentials cannot overflow. */
export const LARGEST_SCORE = 6;

/** A softmax of each column over the sites of each graph, scaled to a mean of 1: [nodes, columns]. */
export function attentionWeights(pass: Pass, scores: Matrix): Matrix {
  const { graphOfNode } = pass.batch;
  const odds: Matrix = tf.exp(tf.mul<Matrix>(tf.tanh(tf.mul(scores, 1 / LARGEST_SCORE)), LARGEST_SCORE));
  const nodes = graphOfNode.map((_, node) => node);
  const toNodes = pass.links(graphOfNode, nodes, new Float32Array(nodes.length).fill(1), nodes.length);
  return tf.div(odds, pass.ops.sparseSum(pool(pass, odds, 'mean'), toNodes));
}
