import { reciprocal } from './lattice.ts';
import {
  add,
  AXES,
  combineRows,
  type Mat3,
  mapRows,
  scale,
  UNIT_VECTORS,
  type Vec3,
  vectorOf,
} from './vector.ts';

export function matrixOf(entry: (row: 0 | 1 | 2, column: 0 | 1 | 2) => number): Mat3 {
  const rowOf = (row: 0 | 1 | 2): Vec3 => vectorOf((column) => entry(row, column));
  return [rowOf(0), rowOf(1), rowOf(2)];
}

export function transpose(matrix: Mat3): Mat3 {
  return matrixOf((row, column) => matrix[column][row]);
}

export function product(first: Mat3, ...rest: readonly Mat3[]): Mat3 {
  return rest.reduce((left, right) => mapRows(left, (row) => combineRows(right, row)), first);
}

export function inverse(matrix: Mat3): Mat3 {
  return transpose(reciprocal(matrix));
}

export function meanMatrix(matrices: readonly Mat3[]): Mat3 {
  const total = matrices.reduce((a, b) => [add(a[0], b[0]), add(a[1], b[1]), add(a[2], b[2])]);
  return mapRows(total, (row) => scale(row, 1 / matrices.length));
}

/** Of a symmetric matrix, by Jacobi's rotations. The rows of `vectors` go with the `values`. */
export function eigensystem(symmetric: Mat3): { values: Vec3; vectors: Mat3 } {
  const rest = symmetric.map((row) => [...row]);
  const vectors = UNIT_VECTORS.map((row) => [...row]);
  const size = Math.hypot(...rest.flat());
  for (let sweep = 0; sweep < 30 && Math.hypot(rest[0][1], rest[0][2], rest[1][2]) > 1e-16 * size; sweep++) {
    for (const p of AXES) {
      const q = (p + 1) % 3;
      if (rest[p][q] === 0) continue;
      const angle = Math.atan((2 * rest[p][q]) / (rest[p][p] - rest[q][q])) / 2;
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      const turn = (a: number, b: number): number[] => [cosine * a + sine * b, cosine * b - sine * a];
      for (const row of rest) [row[p], row[q]] = turn(row[p], row[q]);
      for (const rows of [rest, vectors])
        for (const column of AXES)
          [rows[p][column], rows[q][column]] = turn(rows[p][column], rows[q][column]);
    }
  }
  return {
    values: vectorOf((axis) => rest[axis][axis]),
    vectors: matrixOf((row, column) => vectors[row][column]),
  };
}

/** A function of a symmetric matrix, such as its root or its exponential. */
export function mapEigenvalues(symmetric: Mat3, map: (value: number) => number): Mat3 {
  const { values, vectors } = eigensystem(symmetric);
  return product(
    transpose(vectors),
    matrixOf((row, column) => map(values[row]) * vectors[row][column]),
  );
}
