import { tf } from '../tensorflow.ts';
import type { Heap } from './heap.ts';
import { multiply } from './node-operations.ts';

/** Jordan's quintic: it lifts small singular values fast, at the price of leaving them between 0.7 and 1.2. */
const [LINEAR, CUBIC, QUINTIC] = [3.4445, -4.775, 2.0315];
const ROUNDS = 5;

/** Sets all the singular values of a [rows, columns] matrix near to 1, in place, by Newton–Schulz iteration. */
export function orthogonalise(heap: Heap, values: Float32Array, rows: number, columns: number): void {
  const isWide = rows <= columns;
  const side = Math.min(rows, columns);
  tf.tidy(() => {
    let x = heap.allocate([rows, columns]);
    const start = heap.view(x);
    let squares = 1e-30;
    for (let cell = 0; cell < values.length; cell++) squares += values[cell] * values[cell];
    const inverseNorm = 1 / Math.sqrt(squares);
    for (let cell = 0; cell < values.length; cell++) start[cell] = values[cell] * inverseNorm;
    for (let round = 0; round < ROUNDS; round++) {
      const gram = multiply(heap, x, x, isWide ? 'b' : 'a');
      const factor = multiply(heap, gram, gram);
      const [once, twice] = [heap.view(gram), heap.view(factor)];
      for (let cell = 0; cell < twice.length; cell++)
        twice[cell] = CUBIC * once[cell] + QUINTIC * twice[cell];
      for (let index = 0; index < side; index++) twice[index * (side + 1)] += LINEAR;
      x = isWide ? multiply(heap, factor, x) : multiply(heap, x, factor);
    }
    values.set(heap.view(x));
  });
}
