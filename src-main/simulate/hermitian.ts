// Eigenvalues of Hermitian matrices: Householder's reduction, then implicit QL (Golub and Van Loan, chapter 8).
// The matrix libraries for JavaScript are real and always compute vectors, which a dispersion's hundreds of matrices cannot afford.

/** Each is [size, size] by rows, or [size] for a vector. */
export interface ComplexArray {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export function complexZeros(length: number): ComplexArray {
  return { real: new Float64Array(length), imaginary: new Float64Array(length) };
}

interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** The sizes of the entries below the diagonal, and their angles in the complex plane. */
  readonly below: Float64Array;
  readonly angles: Float64Array;
  /** The unit normal of each reflection. */
  readonly normals: readonly ComplexArray[];
}

/** Turns the rows and columns from `first` on into H·A·H, where H = 1 − 2vvᴴ. */
function reflectMatrix({ real, imaginary }: ComplexArray, normal: ComplexArray, first: number): void {
  const { real: vr, imaginary: vi } = normal;
  const size = vr.length;
  const { real: wr, imaginary: wi } = complexZeros(size);
  let along = 0;
  for (let row = first; row < size; row++) {
    let [sumReal, sumImaginary] = [0, 0];
    for (let column = first, at = row * size + first; column < size; column++, at++) {
      sumReal += real[at] * vr[column] - imaginary[at] * vi[column];
      sumImaginary += real[at] * vi[column] + imaginary[at] * vr[column];
    }
    wr[row] = sumReal;
    wi[row] = sumImaginary;
    along += vr[row] * sumReal + vi[row] * sumImaginary;
  }
  for (let row = first; row < size; row++) {
    wr[row] = 2 * (wr[row] - along * vr[row]);
    wi[row] = 2 * (wi[row] - along * vi[row]);
  }
  for (let row = first; row < size; row++) {
    const [a, b, c, d] = [vr[row], vi[row], wr[row], wi[row]];
    for (let column = first, at = row * size + first; column < size; column++, at++) {
      real[at] -= a * wr[column] + b * wi[column] + c * vr[column] + d * vi[column];
      imaginary[at] -= b * wr[column] - a * wi[column] + d * vr[column] - c * vi[column];
    }
  }
}

/** Overwrites the matrix. */
function tridiagonalise(matrix: ComplexArray): Tridiagonal {
  const size = Math.round(Math.sqrt(matrix.real.length));
  const [below, angles] = [new Float64Array(size), new Float64Array(size)];
  const normals: ComplexArray[] = [];
  for (let column = 0; column + 1 < size; column++) {
    const [normal, next] = [complexZeros(size), column + 1];
    for (let row = next; row < size; row++) {
      normal.real[row] = matrix.real[row * size + column];
      normal.imaginary[row] = matrix.imaginary[row * size + column];
    }
    const length = Math.hypot(...normal.real, ...normal.imaginary);
    if (length < 1e-100) continue;
    const angle = Math.atan2(normal.imaginary[next], normal.real[next]);
    [below[column], angles[column]] = [length, angle + Math.PI];
    normal.real[next] += length * Math.cos(angle);
    normal.imaginary[next] += length * Math.sin(angle);
    const norm = Math.hypot(...normal.real, ...normal.imaginary);
    const unit = {
      real: normal.real.map((part) => part / norm),
      imaginary: normal.imaginary.map((part) => part / norm),
    };
    reflectMatrix(matrix, unit, next);
    normals.push(unit);
  }
  return { diagonal: below.map((_, row) => matrix.real[row * size + row]), below, angles, normals };
}

/** Leaves the eigenvalues in `diagonal`. The same rotations turn `vectors`, if there are any. */
function diagonalise({ diagonal, below }: Tridiagonal, vectors: readonly Float64Array[]): void {
  const negligible = Number.EPSILON * Math.hypot(...diagonal, ...below);
  for (let top = 0; top < diagonal.length; top++) {
    for (let sweep = 0; sweep < 100 && Math.abs(below[top]) > negligible; sweep++) {
      let end = top;
      while (Math.abs(below[end]) > negligible) end++;
      const half = (diagonal[top + 1] - diagonal[top]) / (2 * below[top]);
      const shift = diagonal[top] - below[top] / (half + (half < 0 ? -1 : 1) * Math.hypot(half, 1));
      let [pivot, sine, cosine, moved] = [diagonal[end] - shift, 1, 1, 0];
      for (let row = end - 1; row >= top; row--) {
        const [bulge, kept] = [sine * below[row], cosine * below[row]];
        const radius = Math.sqrt(bulge * bulge + pivot * pivot);
        below[row + 1] = radius;
        sine = radius === 0 ? 0 : bulge / radius;
        cosine = radius === 0 ? 1 : pivot / radius;
        const rest = diagonal[row + 1] - moved;
        const turned = (diagonal[row] - rest) * sine + 2 * cosine * kept;
        moved = sine * turned;
        diagonal[row + 1] = rest + moved;
        pivot = cosine * turned - kept;
        for (let at = 0; at < vectors.length; at++) {
          const [upper, lower] = [vectors[row][at], vectors[row + 1][at]];
          vectors[row][at] = cosine * upper - sine * lower;
          vectors[row + 1][at] = sine * upper + cosine * lower;
        }
      }
      diagonal[top] -= moved;
      [below[top], below[end]] = [pivot, 0];
    }
  }
}

/** From the tridiagonal matrix's real eigenvector to the original's. */
function restore({ angles, normals }: Tridiagonal, reduced: Float64Array): ComplexArray {
  const { real, imaginary } = complexZeros(reduced.length);
  for (let [row, angle] = [0, 0]; row < reduced.length; angle += angles[row++])
    [real[row], imaginary[row]] = [reduced[row] * Math.cos(angle), reduced[row] * Math.sin(angle)];
  for (const { real: vr, imaginary: vi } of normals.toReversed()) {
    let [a, b] = [0, 0];
    for (let row = 0; row < real.length; row++) {
      a += 2 * (vr[row] * real[row] + vi[row] * imaginary[row]);
      b += 2 * (vr[row] * imaginary[row] - vi[row] * real[row]);
    }
    for (let row = 0; row < real.length; row++) {
      real[row] -= a * vr[row] - b * vi[row];
      imaginary[row] -= a * vi[row] + b * vr[row];
    }
  }
  return { real, imaginary };
}

/** Rising. Overwrites the matrix. */
export function eigenvalues(matrix: ComplexArray): Float64Array {
  const reduced = tridiagonalise(matrix);
  diagonalise(reduced, []);
  return reduced.diagonal.sort();
}

/** By rising value, each with a function that gives its unit vector. Overwrites the matrix. */
export function eigenpairs(matrix: ComplexArray): { value: number; vector: () => ComplexArray }[] {
  const reduced = tridiagonalise(matrix);
  const { diagonal } = reduced;
  const vectors = Array.from(diagonal, (_, row) => diagonal.map((_, column) => Number(row === column)));
  diagonalise(reduced, vectors);
  return vectors
    .map((own, row) => ({ value: diagonal[row], vector: () => restore(reduced, own) }))
    .sort((a, b) => a.value - b.value);
}

export function realMatrix(rows: readonly (readonly number[])[]): ComplexArray {
  return { real: Float64Array.from(rows.flat()), imaginary: new Float64Array(rows.length ** 2) };
}

/** Of a small real symmetric matrix. */
export function symmetricInverse(rows: readonly (readonly number[])[]): number[][] {
  const pairs = eigenpairs(realMatrix(rows)).map(({ value, vector }) => ({ value, vector: vector().real }));
  return rows.map((_, row) =>
    rows.map((_, column) =>
      pairs.reduce((total, { value, vector }) => total + (vector[row] * vector[column]) / value, 0),
    ),
  );
}
