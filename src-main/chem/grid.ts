import { type Mat3, mapRows, scale, type Vec3, vectorOf } from './vector.ts';

/** A quantity sampled in space, such as a charge density. */
export interface Grid {
  readonly name: string;
  readonly unit: string | null;
  /** Points along each of the `steps`. */
  readonly shape: Vec3;
  /** Å */
  readonly origin: Vec3;
  readonly steps: Mat3;
  /** The point after the last is the first again. */
  readonly isPeriodic: boolean;
  /** The first axis runs fastest. */
  readonly values: Float32Array;
}

/** Finer grids look no better on a screen. */
export const MOST_POINTS_ALONG = 96;

/** Points beyond the ends are those of the next cell, or else the nearest. */
export function valueAt({ shape, values, isPeriodic }: Grid, a: number, b: number, c: number): number {
  const within = (index: number, count: number): number =>
    isPeriodic ? (index + count) % count : Math.max(0, Math.min(count - 1, index));
  return values[within(a, shape[0]) + shape[0] * (within(b, shape[1]) + shape[1] * within(c, shape[2]))];
}

/** The same region with at most `MOST_POINTS_ALONG` each axis, interpolated linearly. */
export function coarsened(grid: Grid): Grid {
  const shape = vectorOf((axis) => Math.min(MOST_POINTS_ALONG, grid.shape[axis]));
  if (shape.join() === grid.shape.join()) return grid;
  const open = Number(!grid.isPeriodic);
  const strides = vectorOf((axis) => (grid.shape[axis] - open) / (shape[axis] - open));
  const values = new Float32Array(shape[0] * shape[1] * shape[2]).map((_, at) => {
    const x = (at % shape[0]) * strides[0];
    const y = (Math.floor(at / shape[0]) % shape[1]) * strides[1];
    const z = Math.floor(at / (shape[0] * shape[1])) * strides[2];
    let total = 0;
    for (let corner = 0; corner < 8; corner++) {
      const a = Math.floor(x) + (corner & 1);
      const b = Math.floor(y) + ((corner >> 1) & 1);
      const c = Math.floor(z) + (corner >> 2);
      total += (1 - Math.abs(x - a)) * (1 - Math.abs(y - b)) * (1 - Math.abs(z - c)) * valueAt(grid, a, b, c);
    }
    return total;
  });
  const steps = mapRows(grid.steps, (row) => scale(row, strides[grid.steps.indexOf(row)]));
  return { ...grid, shape, steps, values };
}
