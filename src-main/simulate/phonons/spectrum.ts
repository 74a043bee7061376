// From force constants to the dispersion, the thermal properties and the verdict on dynamic stability.
import { sum } from '../../base/statistics.ts';
import { type Lattice, reciprocal, reduceLattice } from '../../chem/lattice.ts';
import { product, transpose } from '../../chem/matrix.ts';
import { PERIODIC, siteCount } from '../../chem/structure.ts';
import { pointsInside } from '../../chem/transforms.ts';
import {
  add,
  combineRows,
  norm,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorOf,
} from '../../chem/vector.ts';
import { bandPath, type BravaisCell } from './band-path.ts';
import { DynamicalMatrix } from './dynamical-matrix.ts';
import type { ForceConstants } from './force-constants.ts';
import { type DensityOfStates, densityOfStates, type ThermalPoint, thermalPoint } from './thermal.ts';

/** THz. Noise in the forces can give an imaginary frequency this large where the supercell holds the wave. */
export const EXACT_TOLERANCE = 0.1;

/** THz. Between those waves the frequencies are interpolated, which can bend a soft branch this far below zero. */
export const INTERPOLATED_TOLERANCE = 0.5;

/** Å. The mesh holds the waves of a crystal this wide. */
const MESH_LENGTH = 50;

/** The path has fewer points where each takes long. */
const [PATH_POINTS, LEAST_PATH_POINTS, PATH_POINTS_TIMES_SITES] = [240, 60, 6000];

export const ROOM_TEMPERATURE = 300;
const TEMPERATURES = Array.from({ length: 51 }, (_, step) => 20 * step);

/** Programs rely on these names. */
export interface DispersionPoint {
  /** Along the path, in 1/Å. Where the path jumps, two points have the same. */
  readonly distance: number;
  /** Cartesian, in the axes of the standard cell, in 1/Å and without the factor 2π. */
  readonly waveVector: Vec3;
  /** Of a special point. */
  readonly name?: string;
  /** THz, rising, and negative if imaginary. */
  readonly frequencies: readonly number[];
}

export interface Spectrum {
  /** THz. Zero in a stable crystal, for its three translations. */
  readonly lowestFrequency: number;
  /** The wave to follow: the softest that the supercell holds, unless only an interpolated one is imaginary. */
  readonly lowestAt: Vec3;
  readonly stable: boolean;
  /** At room temperature. */
  readonly heatCapacity: number;
  readonly dispersion: readonly DispersionPoint[];
  readonly densityOfStates: DensityOfStates;
  readonly thermal: readonly ThermalPoint[];
}

function dispersionOf(matrix: DynamicalMatrix, cell: BravaisCell): DispersionPoint[] {
  const path = bandPath(cell);
  const length = sum(
    path.flatMap((stretch) =>
      stretch.slice(1).map((to, at) => norm(subtract(to.waveVector, stretch[at].waveVector))),
    ),
  );
  const affordable = Math.max(LEAST_PATH_POINTS, PATH_POINTS_TIMES_SITES / siteCount(matrix.primitive));
  const points: Omit<DispersionPoint, 'frequencies'>[] = [];
  for (const [start, ...rest] of path) {
    points.push({ ...start, distance: points.at(-1)?.distance ?? 0 });
    for (const end of rest) {
      const from = points[points.length - 1];
      const leg = subtract(end.waveVector, from.waveVector);
      // An even number, so that the middle of a line is a point too.
      const steps = 2 * Math.ceil((Math.min(PATH_POINTS, affordable) * norm(leg)) / length / 2);
      for (let step = 1; step < steps; step++)
        points.push({
          distance: from.distance + (norm(leg) * step) / steps,
          waveVector: add(from.waveVector, scale(leg, step / steps)),
        });
      points.push({ ...end, distance: from.distance + norm(leg) });
    }
  }
  return points.map((point) => ({ ...point, frequencies: [...matrix.frequencies(point.waveVector)] }));
}

/** Half of an even mesh that avoids Γ. The other half has the same frequencies. */
function meshOf(lattice: Lattice): Vec3[] {
  const basis = reduceLattice(reciprocal(lattice), PERIODIC);
  const counts = basis.map((row) => 2 * Math.ceil((MESH_LENGTH * norm(row)) / 2));
  const strides = [counts[1] * counts[2], counts[2], 1];
  return Array.from({ length: (counts[0] * strides[0]) / 2 }, (_, index) =>
    combineRows(
      basis,
      vectorOf((axis) => ((Math.floor(index / strides[axis]) % counts[axis]) + 0.5) / counts[axis] - 0.5),
    ),
  );
}

/** Amounts are for a cell of so many primitive `cells`. */
export function spectrumOf(constants: ForceConstants, cell: BravaisCell, cells = 1): Spectrum {
  const [matrix, lattice] = [new DynamicalMatrix(constants), constants.primitive.lattice ?? UNIT_VECTORS];
  const solve = (waveVector: Vec3): { waveVector: Vec3; frequencies: ArrayLike<number> } => ({
    waveVector,
    frequencies: matrix.frequencies(waveVector),
  });
  const basis = reciprocal(product(constants.supercell, lattice));
  const exact = pointsInside(transpose(constants.supercell)).map((point) => solve(combineRows(basis, point)));
  const [dispersion, mesh] = [dispersionOf(matrix, cell), meshOf(lattice).map(solve)];
  const softest = (points: typeof exact): (typeof exact)[number] =>
    points.reduce((a, b) => (b.frequencies[0] < a.frequencies[0] - 1e-6 ? b : a));
  const [held, between] = [softest(exact), softest([...dispersion, ...mesh])];
  const counted = between.frequencies[0] < -INTERPOLATED_TOLERANCE ? [held, between] : [held];
  const lowest = softest(counted).frequencies[0];
  const all = Float64Array.from(mesh.flatMap(({ frequencies }) => Array.from(frequencies)));
  const weight = cells / mesh.length;
  return {
    lowestFrequency: Math.abs(lowest) < 1e-3 ? 0 : lowest,
    lowestAt: (held.frequencies[0] < -EXACT_TOLERANCE ? held : softest(counted)).waveVector,
    stable: lowest >= -EXACT_TOLERANCE,
    heatCapacity: thermalPoint(all, weight, ROOM_TEMPERATURE).heatCapacity,
    dispersion,
    densityOfStates: densityOfStates(all, weight),
    thermal: TEMPERATURES.map((temperature) => thermalPoint(all, weight, temperature)),
  };
}

/** Where the axis of a dispersion is marked. The two ends of a jump share a mark, as in "K|U". */
export function pathMarks(dispersion: readonly DispersionPoint[]): { distance: number; name: string }[] {
  const named = dispersion.filter(({ name }) => name !== undefined);
  return [...Map.groupBy(named, ({ distance }) => distance)].map(([distance, points]) => ({
    distance,
    name: points.map(({ name }) => name).join('|'),
  }));
}
