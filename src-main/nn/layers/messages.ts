// Moving rows between nodes and edges. Each is one sparse product.
import type { Matrix } from '../../compute/tensorflow.ts';
import type { Pass } from '../pass.ts';

export function counting(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

export function ones(length: number): Float32Array {
  return new Float32Array(length).fill(1);
}

/** The rows of x with these indices. */
export function gather(pass: Pass, x: Matrix, indices: Int32Array): Matrix {
  return pass.ops.sparseSum(
    x,
    pass.links(indices, counting(indices.length), ones(indices.length), indices.length),
  );
}

/** Adds each row of x, weighted, to the row that `indices` names for it. */
export function sumAt(
  pass: Pass,
  x: Matrix,
  indices: Int32Array,
  rows: number,
  weights = ones(indices.length),
): Matrix {
  return pass.ops.sparseSum(x, pass.links(counting(indices.length), indices, weights, rows));
}

export function totalsAt(indices: Int32Array, weights: Float32Array, rows: number): Float64Array {
  const totals = new Float64Array(rows);
  for (let edge = 0; edge < indices.length; edge++) totals[indices[edge]] += weights[edge];
  return totals;
}

/** Weights that turn a sum at each index into a mean. */
export function sharesOfMean(indices: Int32Array, weights: Float32Array, rows: number): Float32Array {
  const totals = totalsAt(indices, weights.map(Math.abs), rows);
  return weights.map((weight, edge) => weight / (totals[indices[edge]] || 1));
}
