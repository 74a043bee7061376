export type Vec3 = readonly [number, number, number];

/** Rows. */
export type Mat3 = readonly [Vec3, Vec3, Vec3];

export const AXES = [0, 1, 2] as const;

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function vectorOf(component: (axis: 0 | 1 | 2) => number): Vec3 {
  return [component(0), component(1), component(2)];
}

/** Vector number `index` of a flat [n, 3] array. */
export function vectorAt(flat: ArrayLike<number>, index: number): Vec3 {
  return [flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]];
}

export function determinant([a, b, c]: Mat3): number {
  return dot(a, cross(b, c));
}

/** The sum of the rows, each times its weight. */
export function combineRows([a, b, c]: Mat3, [u, v, w]: Vec3): Vec3 {
  return [u * a[0] + v * b[0] + w * c[0], u * a[1] + v * b[1] + w * c[1], u * a[2] + v * b[2] + w * c[2]];
}

export function dotRows([a, b, c]: Mat3, vector: Vec3): Vec3 {
  return [dot(a, vector), dot(b, vector), dot(c, vector)];
}

export function mapRows([a, b, c]: Mat3, map: (row: Vec3) => Vec3): Mat3 {
  return [map(a), map(b), map(c)];
}

export function diagonalMatrix([a, b, c]: Vec3): Mat3 {
  return [
    [a, 0, 0],
    [0, b, 0],
    [0, 0, c],
  ];
}

export const UNIT_VECTORS = diagonalMatrix([1, 1, 1]);

export function normalised(vector: Vec3): Vec3 {
  return scale(vector, 1 / norm(vector));
}

/** Right-handed unit rows: the first along `first`, and the second in the plane of both, or of any if they are parallel. */
export function orthonormalFrame(first: Vec3, second?: Vec3): Mat3 {
  const along = normalised(first);
  const normals = [...(second ? [second] : []), ...UNIT_VECTORS].map((other) => cross(along, other));
  const normal = normalised(normals.find((candidate) => norm(candidate) > 1e-6) ?? normals[0]);
  return [along, cross(normal, along), normal];
}
