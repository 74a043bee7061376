import { type Matrix, tf } from '../tensorflow.ts';
import type { Heap } from './heap.ts';
import { multiply } from './node-operations.ts';

/** Jordan's quintic: it lifts small singular values fast, at the price of leaving them between 0.7 and 1.2. */
const [LINEAR, CUBIC, QUINTIC] = [3.4445, -4.775, 2.0315];
const ROUNDS = 5;

/** Sets all the singular values of a [rows, columns] matrix near to 1, in place, by Newton–Schulz iteration. */
export function orthogonalise(heap: Heap, values: Float32Array, rows: number, columns: number): void {
  let squares = 1e-30;
  for (const value of values) squares += value * value;
  const isWide = rows <= columns;
  const side = Math.min(rows, columns);
  tf.tidy(() => {
    const diagonal = new Float32Array(side * side);
    for (let index = 0; index < side; index++) diagonal[index * (side + 1)] = LINEAR;
    const linear = tf.tensor2d(diagonal, [side, side]);
    let x = tf.mul<Matrix>(tf.tensor2d(values, [rows, columns]), 1 / Math.sqrt(squares));
    for (let round = 0; round < ROUNDS; round++) {
      const gram = multiply(heap, x, x, isWide ? 'b' : 'a');
      const higher = tf.add(tf.mul(gram, CUBIC), tf.mul(multiply(heap, gram, gram), QUINTIC));
      const factor = tf.add<Matrix>(linear, higher);
      x = isWide ? multiply(heap, factor, x) : multiply(heap, x, factor);
    }
    values.set(x.dataSync());
  });
}
