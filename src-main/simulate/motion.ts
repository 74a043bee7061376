import { mean, sum } from '../base/statistics.ts';
import { completeLattice, type Periodicity, reciprocal } from '../chem/lattice.ts';
import type { Structure } from '../chem/structure.ts';
import { combineRows, dotRows, subtract, UNIT_VECTORS, vectorAt, vectorOf } from '../chem/vector.ts';

/**
 * Each atom's displacement since the first frame, in Å, [sites, 3] for each frame. An atom that crosses a face of the
 * cell goes on instead of jumping back, which takes it to move less than half a cell between two frames.
 */
export function* displacements(
  frames: Iterable<Pick<Structure, 'lattice' | 'positions'>>,
  pbc: Periodicity,
): Generator<Float32Array> {
  let before: { fractions: Float64Array; moved: Float64Array } | undefined;
  for (const { lattice, positions } of frames) {
    const cell = completeLattice(lattice, pbc) ?? UNIT_VECTORS;
    const inverse = reciprocal(cell);
    const [fractions, moved] = [
      new Float64Array(positions.length),
      before?.moved ?? new Float64Array(positions.length),
    ];
    for (let site = 0; 3 * site < positions.length; site++) {
      const own = dotRows(inverse, vectorAt(positions, site));
      fractions.set(own, 3 * site);
      if (before === undefined) continue;
      const change = subtract(own, vectorAt(before.fractions, site));
      const step = combineRows(
        cell,
        vectorOf((axis) => change[axis] - (pbc[axis] ? Math.round(change[axis]) : 0)),
      );
      for (let axis = 0; axis < 3; axis++) moved[3 * site + axis] += step[axis];
    }
    before = { fractions, moved };
    yield Float32Array.from(moved);
  }
}

const MOST_ORIGINS = 50;

/** In Å², over these sites and over evenly spread starting frames, after `lag` frames. */
export function meanSquaredDisplacement(
  moved: readonly Float32Array[],
  sites: readonly number[],
  lag: number,
): number {
  const stride = Math.ceil((moved.length - lag) / MOST_ORIGINS);
  let [total, count] = [0, 0];
  for (let origin = 0; origin + lag < moved.length; origin += stride, count += sites.length) {
    const [from, to] = [moved[origin], moved[origin + lag]];
    for (const site of sites)
      for (let cell = 3 * site; cell < 3 * site + 3; cell++) total += (to[cell] - from[cell]) ** 2;
  }
  return total / count;
}

/** Å². Vibrations alone stay below this, and hops between sites take the mean above it. */
const LEAST_WANDERING = 1;

/**
 * In cm²/s, from mean squared displacements in Å² after `times` in ps. The first tenth is still vibration, and the second
 * half has too few starts. Null if the atoms have not wandered.
 */
export function diffusionCoefficient(times: readonly number[], squares: readonly number[]): number | null {
  const [from, to] = [Math.ceil(times.length / 10), Math.ceil(times.length / 2)];
  const [ts, values] = [times.slice(from, to), squares.slice(from, to)];
  if (ts.length < 3 || values[values.length - 1] - values[0] < LEAST_WANDERING) return null;
  const middle = mean(ts);
  const slope =
    sum(ts.map((time, at) => (time - middle) * values[at])) / sum(ts.map((time) => (time - middle) ** 2));
  return (1e-4 * slope) / 6;
}
