import { NORM_EPSILON, type Operations } from '../operations.ts';
import { type Matrix, tf, type Vector } from '../tensorflow.ts';
import { differentiable, type FusedContext } from './differentiable.ts';
import { vectorWidth } from './node-operations.ts';

/** Replaces each number by its sum over the replicas that share a batch. All of them must call it together. */
export type SumAcrossReplicas = (values: Float64Array) => void;

/** Batch statistics are summed across replicas, so a run does not depend on how many cores share it. */
export function normOperations(
  context: FusedContext,
  sumAcrossReplicas: SumAcrossReplicas,
): Pick<Operations, 'layerNorm' | 'batchNorm'> {
  const { heap } = context;

  /** Σ w a for each column, then Σ w a b. */
  function moments(a: Matrix, b: Matrix, rowWeights: Vector | null): Float64Array {
    const sums = heap.zeros([4 * vectorWidth(a)]);
    heap.run('columnMoments', sums, a, b, rowWeights, ...a.shape);
    return heap.readDoubles(sums);
  }

  /** out += w ((x − centre) scale + shift) */
  function addScaled(
    out: Matrix,
    x: Matrix,
    terms: readonly ArrayLike<number>[],
    rowWeights: Vector | null,
  ): Matrix {
    const flat = new Float32Array(3 * x.shape[1]);
    terms.forEach((term, index) => {
      flat.set(term, index * x.shape[1]);
    });
    heap.run('scaleColumns', out, x, tf.tensor1d(flat), rowWeights, ...x.shape);
    return out;
  }

  return {
    layerNorm: (x, gain, shift) =>
      differentiable(context, [x, gain, shift], () => {
        const sizes = [x.shape[0], vectorWidth(x), NORM_EPSILON];
        const value = heap.allocate(x.shape);
        heap.run('layerNorm', value, x, gain, shift, ...sizes);
        return {
          value,
          activations: [x],
          exact: [gain],
          gradient(dy, kept) {
            const gradients = [heap.allocate(x.shape), heap.zeros(gain.shape), heap.zeros(gain.shape)];
            heap.run('layerNormGradient', ...gradients, dy, ...kept, ...sizes);
            return gradients;
          },
        };
      }),

    batchNorm(x, gain, shift, rowWeights) {
      const width = x.shape[1];
      const sums = new Float64Array(2 * width + 1);
      sums.set(moments(x, x, rowWeights));
      for (const weight of rowWeights.dataSync()) sums[2 * width] += weight;
      sumAcrossReplicas(sums);
      const total = sums[2 * width];
      const mean = sums.slice(0, width).map((sum) => sum / total);
      const variance = mean.map((centre, column) => Math.max(0, sums[width + column] / total - centre ** 2));
      const inverse = variance.map((squared) => 1 / Math.sqrt(squared + NORM_EPSILON));
      const gains = gain.dataSync();
      const scale = inverse.map((factor, column) => factor * gains[column]);

      const value = differentiable(context, [x, gain, shift], () => ({
        value: addScaled(heap.zeros(x.shape), x, [mean, scale, shift.dataSync()], null),
        activations: [x],
        // With z the standardised input: dx = scale (dy − w / total × (Σ dy + z Σ dy z)).
        gradient(dy, [input]) {
          const own = moments(dy, input, null);
          mean.forEach((centre, column) => {
            own[width + column] = (own[width + column] - centre * own[column]) * inverse[column];
          });
          const all = own.slice();
          sumAcrossReplicas(all);
          const slope = scale.map(
            (factor, column) => (-factor * inverse[column] * all[width + column]) / total,
          );
          const level = scale.map((factor, column) => (-factor * all[column]) / total);
          const dx = addScaled(heap.zeros(x.shape), dy, [[], scale], null);
          addScaled(dx, input, [mean, slope, level], rowWeights);
          return [
            dx,
            ...[own.subarray(width), own.subarray(0, width)].map((sum) => tf.tensor1d(new Float32Array(sum))),
          ];
        },
      }));
      const unbiased = variance.map((squared) => (squared * total) / Math.max(1, total - 1));
      return {
        value,
        mean: tf.tensor1d(new Float32Array(mean)),
        variance: tf.tensor1d(new Float32Array(unbiased)),
      };
    },
  };
}
