import { add, scale, type Vec3 } from '../../src-main/chem/vector.ts';

export type Point = [x: number, y: number];

/** Radians about the screen's vertical axis, then about its horizontal one. */
export interface Turn {
  readonly around: number;
  readonly tilt: number;
}

const HALF = Math.sqrt(3) / 2;

/** Both have their corners at a distance of 1 from the origin, the last corner on top. */
const TRIANGLE: readonly Vec3[] = [
  [-HALF, -0.5, 0],
  [HALF, -0.5, 0],
  [0, 1, 0],
];
const BASE = Math.sqrt(8) / 3;
const TETRAHEDRON: readonly Vec3[] = [
  [-HALF * BASE, -1 / 3, BASE / 2],
  [HALF * BASE, -1 / 3, BASE / 2],
  [0, -1 / 3, -BASE],
  [0, 1, 0],
];

/** Where a composition is drawn. A binary diagram has the energy upwards; the others have no axis left for it. */
export function placeOf(fractions: readonly number[], energy: number, { around, tilt }: Turn): Point {
  if (fractions.length === 2) return [fractions[1], energy];
  const corners = fractions.length === 3 ? TRIANGLE : TETRAHEDRON;
  const [x, y, z] = corners.map((corner, index) => scale(corner, fractions[index])).reduce(add);
  if (fractions.length === 3) return [x, y];
  const depth = z * Math.cos(around) - x * Math.sin(around);
  return [x * Math.cos(around) + z * Math.sin(around), y * Math.cos(tilt) - depth * Math.sin(tilt)];
}
