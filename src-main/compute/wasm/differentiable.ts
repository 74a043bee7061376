import { type Matrix, type Tensor, tf } from '../tensorflow.ts';
import type { Heap } from './heap.ts';

export interface FusedContext {
  readonly heap: Heap;
  /** Whether the activations kept for the backward pass are stored in 16 bits. */
  readonly halfStorage: boolean;
}

export interface FusedStep {
  readonly value: Matrix;
  /** Activations that `gradient` needs. */
  readonly activations: readonly Matrix[];
  /** Weights and tables that `gradient` needs; these always keep their 32 bits. */
  readonly exact?: readonly Tensor[];
  /** One for each input. `kept` is the activations, then the exact tensors. */
  gradient(dy: Matrix, kept: Matrix[]): Tensor[];
}

/** Runs `forward` as one operation on the tape, with its own gradient. It is told whether a gradient may follow. */
export function differentiable(
  { heap, halfStorage }: FusedContext,
  inputs: readonly Tensor[],
  forward: (isRecorded: boolean) => FusedStep,
): Matrix {
  const isRecorded = tf.engine().isTapeOn();
  const packs = (tensor: Tensor): boolean => halfStorage && isRecorded && tensor.size % 4 === 0;
  return tf.customGrad((...args) => {
    const step = forward(isRecorded);
    const stored = step.activations.map((activation) => {
      if (!packs(activation)) return activation;
      const packed = heap.allocate([activation.size / 2]);
      heap.run('packHalf', packed, activation, activation.size);
      return packed;
    });
    (args.at(-1) as tf.GradSaveFunc)([...stored, ...(step.exact ?? [])]);
    const gradFunc = (dy: Matrix, saved: Tensor[]): Tensor[] =>
      tf.tidy(() => {
        const kept = saved.map((tensor, index) => {
          const original = step.activations.at(index);
          if (original === undefined || !packs(original)) return tensor as Matrix;
          const unpacked = heap.allocate(original.shape);
          heap.run('unpackHalf', unpacked, tensor, original.size);
          return unpacked;
        });
        return step.gradient(dy, kept);
      });
    return { value: step.value, gradFunc };
  })(...inputs);
}
