import {
  add,
  AXES,
  cross,
  determinant,
  dot,
  type Mat3,
  norm,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
} from './vector.ts';

/** The cell vectors a, b and c as rows, in Å. */
export type Lattice = Mat3;

export type Periodicity = readonly [boolean, boolean, boolean];

export interface CellParameters {
  /** a, b, c in Å */
  readonly lengths: Vec3;
  /** α, β, γ in degrees */
  readonly angles: Vec3;
}

const DEGREE = Math.PI / 180;

/** With a along x and b in the xy plane. Undefined if no cell has these parameters. */
export function latticeFromParameters({ lengths, angles }: CellParameters): Lattice | undefined {
  if (lengths.some((length) => length <= 0) || angles.some((angle) => angle <= 0 || angle >= 180)) {
    return undefined;
  }
  const [cosAlpha, cosBeta, cosGamma] = angles.map((angle) => (angle === 90 ? 0 : Math.cos(angle * DEGREE)));
  const sinGamma = Math.sin(angles[2] * DEGREE);
  const y = (cosAlpha - cosBeta * cosGamma) / sinGamma;
  const zSquared = 1 - cosBeta ** 2 - y ** 2;
  if (!(zSquared > 1e-12)) return undefined;
  return [
    [lengths[0], 0, 0],
    scale([cosGamma, sinGamma, 0], lengths[1]),
    scale([cosBeta, y, Math.sqrt(zSquared)], lengths[2]),
  ];
}

export function cellParameters([a, b, c]: Lattice): CellParameters {
  const angle = (u: Vec3, v: Vec3): number => Math.atan2(norm(cross(u, v)), dot(u, v)) / DEGREE;
  return { lengths: [norm(a), norm(b), norm(c)], angles: [angle(b, c), angle(a, c), angle(a, b)] };
}

/** Rows whose dot products with a position are its fractional coordinates (no factor of 2π). */
export function reciprocal(lattice: Lattice): Mat3 {
  const [a, b, c] = lattice;
  const inverseVolume = 1 / determinant(lattice);
  return [
    scale(cross(b, c), inverseVolume),
    scale(cross(c, a), inverseVolume),
    scale(cross(a, b), inverseVolume),
  ];
}

/** What is left of `vector` at right angles to the mutually orthogonal `others`. */
function rejection(vector: Vec3, others: readonly Vec3[]): Vec3 {
  return others.reduce(
    (rest, other) => subtract(rest, scale(other, dot(rest, other) / dot(other, other))),
    vector,
  );
}

/**
 * Keeps the periodic vectors and replaces the others, which files often leave as zero, by unit vectors at right
 * angles to the rest. Undefined if the periodic vectors are not independent.
 */
export function completeLattice(lattice: Lattice | null, pbc: Periodicity): Lattice | undefined {
  if (lattice === null) return UNIT_VECTORS;
  const rows: [Vec3, Vec3, Vec3] = [...lattice];
  const orthogonal: Vec3[] = [];
  for (const axis of AXES.filter((axis) => pbc[axis])) {
    const rest = rejection(rows[axis], orthogonal);
    if (!(norm(rest) > 1e-6)) return undefined;
    orthogonal.push(rest);
  }
  for (const axis of AXES.filter((axis) => !pbc[axis])) {
    const [longest] = UNIT_VECTORS.map((unit) => rejection(unit, orthogonal)).sort(
      (u, v) => norm(v) - norm(u),
    );
    rows[axis] = scale(longest, 1 / norm(longest));
    orthogonal.push(rows[axis]);
  }
  return rows;
}

/**
 * The same lattice from short, nearly orthogonal vectors: each periodic vector is shortened by multiples of the
 * others, and by their sum or difference, until none can be. A sheared cell then needs no more images than a plain one.
 */
export function reduceLattice(lattice: Lattice, pbc: Periodicity): Lattice {
  const rows: [Vec3, Vec3, Vec3] = [...lattice];
  const periodic = AXES.filter((axis) => pbc[axis]);
  for (let shortened = true; shortened;) {
    shortened = false;
    for (const axis of periodic) {
      const steps = periodic.filter((other) => other !== axis).map((other) => rows[other]);
      if (steps.length === 2) steps.push(add(steps[0], steps[1]), subtract(steps[0], steps[1]));
      for (const step of steps) {
        const shorter = subtract(
          rows[axis],
          scale(step, Math.round(dot(rows[axis], step) / dot(step, step))),
        );
        if (norm(shorter) < norm(rows[axis]) * (1 - 1e-9)) {
          rows[axis] = shorter;
          shortened = true;
        }
      }
    }
  }
  return rows;
}
