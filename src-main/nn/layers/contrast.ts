import { z } from 'zod';
import type { Random } from '../../base/random.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import type { Pass } from '../pass.ts';
import { counting, gather } from './messages.ts';

export const contrastOptions = {
  contrast: z
    .number()
    .min(0)
    .max(1000)
    .default(1)
    .meta({ title: 'Contrast', description: 'The weight of the loss that draws neighbours together' }),
  contrastHops: z
    .int()
    .min(1)
    .max(4)
    .default(2)
    .meta({ title: 'Contrast hops', description: 'How far a node’s neighbours reach' }),
  contrastSharpness: z
    .number()
    .gt(0)
    .max(20)
    .default(2)
    .meta({ title: 'Contrast sharpness', description: 'Multiplies the cosines' }),
};

type ContrastOptions = Record<keyof typeof contrastOptions, number>;

/** Each is compared with each, so a step takes a sample. */
const MOST_NODES = 1024;

/** Â^hops among the chosen nodes, without its diagonal. */
function closeness({ batch }: Pass, chosen: Int32Array, hops: number): Float32Array {
  const nodes = batch.nodeMultiplicity.length;
  const neighbors = Array.from({ length: nodes }, (_, node) => [node]);
  batch.receiver.forEach((node, edge) => {
    if (batch.edgeWeight[edge] > 0) neighbors[node].push(batch.sender[edge]);
  });
  const placeOf = new Int32Array(nodes).fill(-1);
  chosen.forEach((node, place) => (placeOf[node] = place));
  const matrix = new Float32Array(chosen.length ** 2);
  chosen.forEach((start, row) => {
    let reached = new Map([[start, 1]]);
    for (let hop = 0; hop < hops; hop++) {
      const next = new Map<number, number>();
      for (const [node, share] of reached)
        for (const other of neighbors[node])
          next.set(
            other,
            (next.get(other) ?? 0) + share / Math.sqrt(neighbors[node].length * neighbors[other].length),
          );
      reached = next;
    }
    for (const [node, share] of reached)
      if (node !== start && placeOf[node] >= 0) matrix[row * chosen.length + placeOf[node]] = share;
  });
  return matrix;
}

/** The neighbour-contrastive loss of Hu et al., Graph-MLP, 2021: −log(Σ_j γ_ij e^(τ cos) / Σ_k e^(τ cos)). */
export function addContrastLoss(
  pass: Pass,
  random: Random,
  features: Matrix,
  options: ContrastOptions,
): void {
  const [all, width] = features.shape;
  // The kernels want rows of whole vectors.
  const count = Math.min(MOST_NODES, all - (all % 8));
  if (count === 0 || options.contrast === 0) return;
  const chosen = Int32Array.from(random.shuffled([...counting(all)]).slice(0, count));
  const close = closeness(pass, chosen, options.contrastHops);
  const hasNeighbor = new Float32Array(count).map((_, row) =>
    Number(close.subarray(row * count, (row + 1) * count).some(Boolean)),
  );
  const rowSums = (x: Matrix): Matrix => pass.ops.dense(x, tf.ones([x.shape[1], 1]));
  const sample = gather(pass, features, chosen);
  const unit = tf.div<Matrix>(sample, tf.sqrt(tf.add(rowSums(tf.square(sample)), 1e-8 * width)));
  const odds = pass.ops.activate(
    pass.ops.dense(tf.mul<Matrix>(unit, options.contrastSharpness), tf.transpose(unit)),
    'exp',
  );
  const shares = tf.div(tf.add(rowSums(tf.mul(odds, pass.uploadRows(close, count))), 1e-8), rowSums(odds));
  pass.penalties.push(
    tf.mul(tf.sum(tf.mul(tf.log(shares), pass.uploadRows(hasNeighbor, 1))), -options.contrast / count),
  );
}
