import { sum } from '../../base/statistics.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import { outputCount, outputWidth, type Target } from '../model/targets.ts';

export type LossName = 'l1' | 'mse' | 'huber';

/** In scaled units: the error at which the Huber loss turns from a parabola into a line. */
const HUBER_KNEE = 0.1;

function penalty(error: Matrix, name: LossName): Matrix {
  if (name === 'mse') return tf.square(error);
  const size = tf.abs(error);
  if (name === 'l1') return size;
  // Divided by the knee, so that large errors cost what they do in L1.
  const inner = tf.minimum(size, HUBER_KNEE);
  return tf.add(tf.div(tf.square(inner), 2 * HUBER_KNEE), tf.sub(size, inner));
}

/**
 * This shard's part of a batch's loss: for each target the mean over the batch's known labels, averaged over the
 * targets. `labels` is [rows][targets], NaN where missing; `labelCounts` are those of the whole batch.
 */
export function shardLoss(
  outputs: Matrix,
  targets: readonly Target[],
  labels: readonly (readonly number[])[],
  labelCounts: readonly number[],
  name: LossName,
  targetWeights: readonly number[] = targets.map(() => 1),
): tf.Scalar {
  const columns = targets.length === 1 ? [outputs] : tf.split<Matrix>(outputs, targets.map(outputWidth), 1);
  const terms = targets.map((target, index) => {
    const width = outputCount([target]);
    const wanted = new Float32Array(labels.length * width);
    const weights = new Float32Array(wanted.length);
    const isOnFloor = new Float32Array(wanted.length);
    labels.forEach((row, graph) => {
      const label = row[index];
      if (Number.isNaN(label)) return;
      weights[graph * width + (target.kind === 'regression' ? 0 : label)] =
        targetWeights[index] / (labelCounts[index] * sum(targetWeights));
      if (target.kind !== 'regression') return;
      wanted[graph] = (label - target.center) / target.scale;
      isOnFloor[graph] = Number(label === target.floor);
    });
    const shape: [number, number] = [labels.length, width];
    const error = (): Matrix => {
      const plain = tf.sub<Matrix>(columns[index], tf.tensor2d(wanted, shape));
      // Below a label that lies on the floor, every output is right.
      return isOnFloor.includes(1)
        ? tf.add(plain, tf.mul(tf.relu(tf.neg(plain)), tf.tensor2d(isOnFloor, shape)))
        : plain;
    };
    const costs =
      target.kind === 'regression' ? penalty(error(), name) : tf.neg(tf.logSoftmax(columns[index]));
    return tf.sum<tf.Scalar>(tf.mul(costs, tf.tensor2d(weights, shape)));
  });
  return terms.reduce((total, term) => tf.add(total, term));
}
