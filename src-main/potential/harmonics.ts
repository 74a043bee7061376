// Real spherical harmonics up to degree 3, in e3nn's convention: the polar axis is y, and each has a mean square of 1.
import { dotRows, type Mat3, type Vec3 } from '../chem/vector.ts';

export const HIGHEST_DEGREE = 3;

/** Of all degrees together. Degree l begins at l². */
export const HARMONICS = (HIGHEST_DEGREE + 1) ** 2;

export function componentsOf(degree: number): number {
  return 2 * degree + 1;
}

const [ROOT_3, ROOT_5, ROOT_7, ROOT_15, ROOT_105] = [3, 5, 7, 15, 105].map(Math.sqrt);
const [ROOT_35_8, ROOT_21_8] = [35 / 8, 21 / 8].map(Math.sqrt);

/** Writes the 16 harmonics of a unit vector, times `weight`, `step` apart. */
export function writeHarmonics(
  out: Float32Array | Float64Array,
  at: number,
  step: number,
  x: number,
  y: number,
  z: number,
  weight = 1,
): void {
  out[at] = weight;
  out[at + step] = weight * ROOT_3 * x;
  out[at + 2 * step] = weight * ROOT_3 * y;
  out[at + 3 * step] = weight * ROOT_3 * z;
  out[at + 4 * step] = weight * ROOT_15 * x * z;
  out[at + 5 * step] = weight * ROOT_15 * x * y;
  out[at + 6 * step] = weight * (ROOT_5 / 2) * (3 * y * y - 1);
  out[at + 7 * step] = weight * ROOT_15 * y * z;
  out[at + 8 * step] = weight * (ROOT_15 / 2) * (z * z - x * x);
  out[at + 9 * step] = weight * ROOT_35_8 * x * (3 * z * z - x * x);
  out[at + 10 * step] = weight * ROOT_105 * x * y * z;
  out[at + 11 * step] = weight * ROOT_21_8 * x * (5 * y * y - 1);
  out[at + 12 * step] = weight * (ROOT_7 / 2) * y * (5 * y * y - 3);
  out[at + 13 * step] = weight * ROOT_21_8 * z * (5 * y * y - 1);
  out[at + 14 * step] = weight * (ROOT_105 / 2) * y * (z * z - x * x);
  out[at + 15 * step] = weight * ROOT_35_8 * z * (z * z - 3 * x * x);
}

/** The gradient along the sphere, at a unit vector, of the harmonics weighted by the 16 numbers of `w` from `at` on. */
export function writeAngularGradient(
  out: Float64Array,
  w: Float32Array,
  at: number,
  x: number,
  y: number,
  z: number,
): void {
  const w4 = ROOT_15 * w[at + 4];
  const w5 = ROOT_15 * w[at + 5];
  const w7 = ROOT_15 * w[at + 7];
  const w8 = ROOT_15 * w[at + 8];
  const w9 = ROOT_35_8 * w[at + 9];
  const w10 = ROOT_105 * w[at + 10];
  const w11 = ROOT_21_8 * w[at + 11];
  const w13 = ROOT_21_8 * w[at + 13];
  const w14 = ROOT_105 * w[at + 14];
  const w15 = ROOT_35_8 * w[at + 15];
  const polar = 5 * y * y - 1;
  const across = z * z - x * x;
  const alongX =
    ROOT_3 * w[at + 1] +
    w4 * z +
    w5 * y -
    w8 * x +
    3 * w9 * across +
    w10 * y * z +
    w11 * polar -
    w14 * x * y -
    6 * w15 * x * z;
  const alongY =
    ROOT_3 * w[at + 2] +
    w5 * x +
    3 * ROOT_5 * w[at + 6] * y +
    w7 * z +
    w10 * x * z +
    10 * y * (w11 * x + w13 * z) +
    1.5 * ROOT_7 * w[at + 12] * polar +
    (w14 / 2) * across;
  const alongZ =
    ROOT_3 * w[at + 3] +
    w4 * x +
    w7 * y +
    w8 * z +
    6 * w9 * x * z +
    w10 * x * y +
    w13 * polar +
    w14 * y * z +
    3 * w15 * across;
  const outward = alongX * x + alongY * y + alongZ * z;
  out[0] = alongX - outward * x;
  out[1] = alongY - outward * y;
  out[2] = alongZ - outward * z;
}

export function harmonicsAt([x, y, z]: Vec3): Float64Array {
  const values = new Float64Array(HARMONICS);
  writeHarmonics(values, 0, 1, x, y, z);
  return values;
}

/** The five Gauss–Legendre nodes, and their weights over 2. */
const HEIGHTS = [
  [0, 64 / 225],
  ...[1, -1].flatMap((side) =>
    [1, -1].map((sign) => [
      (sign * Math.sqrt(5 + side * 2 * Math.sqrt(10 / 7))) / 3,
      (322 - side * 13 * Math.sqrt(70)) / 1800,
    ]),
  ),
];

const TURNS = 10;

/** Averages any polynomial up to degree 9, so any product of three harmonics, exactly over the sphere. */
const QUADRATURE = HEIGHTS.flatMap(([height, weight]) =>
  Array.from({ length: TURNS }, (_, turn) => {
    const [radius, angle] = [Math.sqrt(1 - height ** 2), (2 * Math.PI * turn) / TURNS];
    const point: Vec3 = [radius * Math.sin(angle), height, radius * Math.cos(angle)];
    return { point, weight: weight / TURNS, values: harmonicsAt(point) };
  }),
);

/** An entry C[i, j, k] that is not zero. */
export interface CouplingTerm {
  readonly i: number;
  readonly j: number;
  readonly k: number;
  readonly value: number;
}

/** How degrees a and b combine into c: the mean of Y_a[i] Y_b[j] Y_c[k], scaled so that its squares add up to 2c + 1. */
export function coupling(a: number, b: number, c: number): CouplingTerm[] {
  const terms: CouplingTerm[] = [];
  for (let i = 0; i < componentsOf(a); i++) {
    for (let j = 0; j < componentsOf(b); j++) {
      for (let k = 0; k < componentsOf(c); k++) {
        let value = 0;
        for (const { weight, values } of QUADRATURE)
          value += weight * values[a * a + i] * values[b * b + j] * values[c * c + k];
        if (Math.abs(value) > 1e-9) terms.push({ i, j, k, value });
      }
    }
  }
  const factor = Math.sqrt(componentsOf(c)) / Math.hypot(...terms.map(({ value }) => value));
  return terms.map((term) => ({ ...term, value: term.value * factor }));
}

/** Where each degree's square block begins among Wigner matrices that lie end to end; the last is their whole size. */
export const WIGNER_STARTS = [0, 1, 10, 35, 84] as const;

/** The matrices D of all degrees, end to end, with Y(R v) = D Y(v). The rotation may be improper. */
export function wignerMatrices(rotation: Mat3): Float64Array {
  const matrices = new Float64Array(WIGNER_STARTS[HIGHEST_DEGREE + 1]);
  const turned = new Float64Array(HARMONICS);
  for (const { point, weight, values } of QUADRATURE) {
    writeHarmonics(turned, 0, 1, ...dotRows(rotation, point), weight);
    for (let degree = 0, at = 0; degree <= HIGHEST_DEGREE; degree++) {
      const end = (degree + 1) ** 2;
      for (let row = degree ** 2; row < end; row++)
        for (let column = degree ** 2; column < end; column++) matrices[at++] += turned[row] * values[column];
    }
  }
  return matrices;
}
