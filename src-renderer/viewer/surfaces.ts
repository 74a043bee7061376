// Lattice planes and isosurfaces as triangles, with no word of how they are drawn.
import { triTable } from 'three/addons/objects/MarchingCubes.js';
import { extent } from '../../src-main/base/statistics.ts';
import { type Grid, valueAt } from '../../src-main/chem/grid.ts';
import { type Lattice, reciprocal } from '../../src-main/chem/lattice.ts';
import {
  add,
  AXES,
  combineRows,
  cross,
  dot,
  normalised,
  orthonormalFrame,
  scale,
  subtract,
  type Vec3,
  vectorOf,
} from '../../src-main/chem/vector.ts';

export interface Surface {
  /** Å, [triangles, 3, 3], and the same for the unit normals. */
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  /** As CSS has it. */
  readonly color: string;
  readonly opacity: number;
  /** It is drawn in every cell that is shown. */
  readonly isPeriodic?: boolean;
}

const MOST_PLANES = 25;

/** A cube's corners and edges, in the order of three.js's table. */
// prettier-ignore
const CORNERS: readonly Vec3[] = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
// prettier-ignore
const EDGES = [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]];

/** The planes with these Miller indices, cut to a block of cells. Of very many, those in the middle. */
export function latticePlanes(lattice: Lattice, repeats: Vec3, miller: Vec3): Surface {
  const corners = CORNERS.map((corner) => vectorOf((axis) => corner[axis] * repeats[axis]));
  const heights = corners.map((corner) => dot(corner, miller));
  const [[low, high], [normal, right, up]] = [
    extent(heights),
    orthonormalFrame(combineRows(reciprocal(lattice), miller)),
  ];
  const first = Math.max(low, Math.ceil((low + high - MOST_PLANES) / 2));
  const vertices: Vec3[] = [];
  for (let level = first; level <= Math.min(high, first + MOST_PLANES - 1); level++) {
    const crossings = EDGES.filter(([from, to]) => (heights[from] - level) * (heights[to] - level) < 0).map(
      ([from, to]) =>
        add(
          corners[from],
          scale(
            subtract(corners[to], corners[from]),
            (level - heights[from]) / (heights[to] - heights[from]),
          ),
        ),
    );
    const points = [...corners.filter((_, at) => heights[at] === level), ...crossings].map((point) =>
      combineRows(lattice, point),
    );
    const centre = scale(points.reduce(add), 1 / points.length);
    const angle = (point: Vec3): number =>
      Math.atan2(dot(subtract(point, centre), up), dot(subtract(point, centre), right));
    points.sort((a, b) => angle(a) - angle(b));
    for (let at = 2; at < points.length; at++) vertices.push(points[0], points[at - 1], points[at]);
  }
  return {
    positions: Float32Array.from(vertices.flat()),
    normals: Float32Array.from(vertices.flatMap(() => normal)),
    color: '#c05bd6',
    opacity: 0.4,
  };
}

/** By marching cubes (Lorensen and Cline, 1987), with normals from the gradient. They point away from the larger sizes. */
export function isosurface(grid: Grid, level: number, color: string): Surface {
  const { shape, origin, steps, isPeriodic } = grid;
  const [positions, normals, inverse] = [new Array<number>(), new Array<number>(), reciprocal(steps)];
  const valueOf = ([a, b, c]: Vec3): number => valueAt(grid, a, b, c);
  const slopeAt = (point: Vec3): Vec3 =>
    vectorOf((axis) => {
      const step = vectorOf((other) => Number(other === axis));
      return valueOf(subtract(point, step)) - valueOf(add(point, step));
    });
  const vertexOn = (cube: Vec3, edge: number): { position: Vec3; normal: Vec3 } => {
    const [from, to] = EDGES[edge].map((corner) => add(cube, CORNERS[corner]));
    const share = (level - valueOf(from)) / (valueOf(to) - valueOf(from));
    const mix = (a: Vec3, b: Vec3): Vec3 => add(scale(a, 1 - share), scale(b, share));
    const slope = combineRows(inverse, mix(slopeAt(from), slopeAt(to)));
    return {
      position: add(origin, combineRows(steps, mix(from, to))),
      normal: normalised(scale(slope, Math.sign(level) || 1)),
    };
  };
  const [endA, endB, endC] = AXES.map((axis) => shape[axis] - Number(!isPeriodic));
  for (let c = 0; c < endC; c++)
    for (let b = 0; b < endB; b++)
      for (let a = 0; a < endA; a++) {
        let code = 0;
        for (let corner = 0; corner < 8; corner++) {
          const offset = CORNERS[corner];
          if (valueAt(grid, a + offset[0], b + offset[1], c + offset[2]) < level) code |= 1 << corner;
        }
        for (let at = 16 * code; triTable[at] >= 0; at += 3) {
          const triangle = AXES.map((vertex) => vertexOn([a, b, c], triTable[at + vertex]));
          const [first, second, third] = triangle.map(({ position }) => position);
          // The side that is drawn as the front must be the one that the normals leave.
          if (dot(cross(subtract(second, first), subtract(third, first)), triangle[0].normal) < 0)
            triangle.reverse();
          for (const { position, normal } of triangle) {
            positions.push(...position);
            normals.push(...normal);
          }
        }
      }
  return {
    positions: Float32Array.from(positions),
    normals: Float32Array.from(normals),
    color,
    opacity: 0.6,
    isPeriodic,
  };
}
