import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dotProduct } from '../../base/arrays.ts';
import { Random } from '../../base/random.ts';

/** A symmetric matrix with eigenvalues from −1 to 1, known only by what it does to a vector. */
export type Operator = (x: Float64Array) => Float64Array;

const [FILTER_DEGREE, MOST_ROUNDS, TOLERANCE] = [12, 60, 1e-5];

/** Gram–Schmidt, twice over, in place. */
function orthonormalise(vectors: Float64Array[], random: Random): void {
  vectors.forEach((vector, place) => {
    for (let round = 0; round < 2; round++) {
      for (const earlier of vectors.slice(0, place)) addScaled(vector, -dotProduct(vector, earlier), earlier);
      const length = Math.sqrt(dotProduct(vector, vector));
      for (let index = 0; index < vector.length; index++)
        vector[index] = length > 0 ? vector[index] / length : random.next();
    }
  });
}

/** A Chebyshev polynomial that stays within ±1 for the eigenvalues below `cut`, and grows fast above it. */
function filter(apply: Operator, x: Float64Array, cut: number): Float64Array {
  const [centre, half] = [(cut - 1) / 2, (cut + 1) / 2];
  let [before, now] = [new Float64Array(x.length) as Float64Array, x];
  for (let degree = 0; degree < FILTER_DEGREE; degree++) {
    const [next, factor] = [apply(now), (degree === 0 ? 1 : 2) / half];
    for (let index = 0; index < x.length; index++)
      next[index] = factor * (next[index] - centre * now[index]) - before[index];
    [before, now] = [now, next];
  }
  return now;
}

/** The largest eigenvalues and their vectors, by filtered subspace iteration (Zhou et al. 2006). It never forms the matrix. */
export function largestEigenvectors(
  apply: Operator,
  size: number,
  count: number,
): { values: number[]; vectors: Float64Array[] } {
  const random = new Random(1);
  let vectors = Array.from({ length: Math.min(size, count + 8) }, (): Float64Array =>
    Float64Array.from({ length: size }, () => random.next() - 0.5),
  );
  for (let round = 1; ; round++) {
    orthonormalise(vectors, random);
    const [basis, images] = [vectors, vectors.map(apply)];
    const small = new EigenvalueDecomposition(
      new Matrix(basis.map((a) => images.map((b) => dotProduct(a, b)))),
      {
        assumeSymmetric: true,
      },
    );
    const order = [...basis.keys()].sort((a, b) => small.realEigenvalues[b] - small.realEigenvalues[a]);
    const values = order.map((column) => small.realEigenvalues[column]);
    const turn = (of: readonly Float64Array[], column: number): Float64Array => {
      const result = new Float64Array(size);
      for (const [row, vector] of of.entries())
        addScaled(result, small.eigenvectorMatrix.get(row, column), vector);
      return result;
    };
    vectors = order.map((column) => turn(basis, column));
    const isSettled = order.slice(0, count).every((column, place) => {
      const residual = turn(images, column);
      addScaled(residual, -values[place], vectors[place]);
      return dotProduct(residual, residual) < TOLERANCE ** 2;
    });
    if (isSettled || round === MOST_ROUNDS)
      return { values: values.slice(0, count), vectors: vectors.slice(0, count) };
    vectors = vectors.map((vector) =>
      filter(apply, vector, Math.min(0.999, Math.max(-0.5, values[values.length - 1]))),
    );
  }
}
