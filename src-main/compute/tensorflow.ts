import * as tf from '@tensorflow/tfjs-core';

// Turns off the library's console notices and its checks of every uploaded number.
tf.enableProdMode();

export { tf };
export type Matrix = tf.Tensor2D;
export type Vector = tf.Tensor1D;
export type Tensor = tf.Tensor;

/** The core registers no gradients. The full package does, but is too slow to load for commands that compute nothing. */
export async function loadGradients(): Promise<void> {
  await import('@tensorflow/tfjs');
}
