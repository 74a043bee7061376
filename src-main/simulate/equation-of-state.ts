// The third-order Birch–Murnaghan equation, which is a cubic polynomial in V^(−2/3) and so needs only a linear fit.
import { UserError } from '../base/errors.ts';
import { mean, sum } from '../base/statistics.ts';
import { GIGAPASCAL } from '../chem/calculation.ts';
import { siteCount, type Structure, volumePerSite } from '../chem/structure.ts';
import { diagonalMatrix } from '../chem/vector.ts';
import { symmetricInverse } from './hermitian.ts';
import type { Potential } from './potential.ts';
import { type PropertyControls, relaxStrained } from './strained.ts';

/** Å³/atom and eV/atom. */
interface Point {
  readonly volume: number;
  readonly energy: number;
}

/** Its `volume` and `energy` are those of the fitted minimum. Programs rely on these names. */
export interface EquationOfState extends Point {
  /** GPa, and its derivative by the pressure. */
  readonly bulkModulus: number;
  readonly bulkModulusDerivative: number;
  readonly points: readonly Point[];
}

/** Of lengths. Beyond this many crystals leave their basin, which spoils the fit. */
export const WIDEST_SCALING = 0.05;
export const SCALED_CELLS = 11;

/** The fit has four parameters. */
const LEAST_POINTS = 6;

export function birchMurnaghan(fit: Omit<EquationOfState, 'points'>, volume: number): number {
  const squeeze = (fit.volume / volume) ** (2 / 3) - 1;
  const shape = squeeze ** 3 * fit.bulkModulusDerivative + squeeze ** 2 * (2 - 4 * squeeze);
  return fit.energy + (9 / 16) * fit.volume * fit.bulkModulus * GIGAPASCAL * shape;
}

export function fitEquationOfState(points: readonly Point[]): EquationOfState {
  const [middle, level] = [
    mean(points.map(({ volume }) => volume)),
    mean(points.map(({ energy }) => energy)),
  ];
  const xs = points.map(({ volume }) => (middle / volume) ** (2 / 3) - 1);
  const powers = [0, 1, 2, 3];
  const moments = powers.map((power) =>
    sum(points.map(({ energy }, at) => (energy - level) * xs[at] ** power)),
  );
  const [a, b, c, d] = symmetricInverse(
    powers.map((i) => powers.map((j) => sum(xs.map((x) => x ** (i + j))))),
  ).map((row) => sum(row.map((entry, power) => entry * moments[power])));
  const curvature = 2 * Math.sqrt(c * c - 3 * b * d);
  const x = -b / (c + curvature / 2);
  if (!(x > Math.min(...xs) && x < Math.max(...xs)))
    throw new UserError('the energy has no minimum among the scaled cells');
  const volume = middle / (1 + x) ** 1.5;
  return {
    volume,
    energy: level + a + x * (b + x * (c + x * d)),
    bulkModulus: (4 * curvature * (1 + x) ** 2) / (9 * volume * GIGAPASCAL),
    bulkModulusDerivative: 4 + (4 * d * (1 + x)) / curvature,
    points,
  };
}

/** Of a relaxed `crystal`, whose cell keeps its shape while the atoms relax. */
export async function equationOfState(
  potential: Potential,
  crystal: Structure,
  controls: PropertyControls = {},
): Promise<EquationOfState> {
  const points: Point[] = [];
  for (let cell = 0; cell < SCALED_CELLS; cell++) {
    controls.onShare?.(cell / SCALED_CELLS);
    const size = WIDEST_SCALING * ((2 * cell) / (SCALED_CELLS - 1) - 1);
    const relaxed = await relaxStrained(potential, crystal, diagonalMatrix([size, size, size]), controls);
    if (relaxed.outcome === 'converged')
      points.push({
        volume: volumePerSite(relaxed.structure) ?? NaN,
        energy: relaxed.evaluation.energy / siteCount(crystal),
      });
  }
  if (points.length < LEAST_POINTS) throw new UserError('too few of the scaled cells could be relaxed');
  return fitEquationOfState(points);
}
