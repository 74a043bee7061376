// A mode as a displaced structure: to look at, and to relax from.
import { UserError } from '../../base/errors.ts';
import { dotProduct } from '../../base/arrays.ts';
import { largestForce } from '../../chem/calculation.ts';
import { type Lattice, reciprocal, reduceLattice } from '../../chem/lattice.ts';
import { inverse, product } from '../../chem/matrix.ts';
import { PERIODIC, siteCount, type Structure } from '../../chem/structure.ts';
import { supercell } from '../../chem/transforms.ts';
import {
  combineRows,
  determinant,
  dot,
  dotRows,
  type Mat3,
  mapRows,
  norm,
  scale,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  vectorOf,
} from '../../chem/vector.ts';
import type { ComplexArray } from '../hermitian.ts';
import type { DynamicalMatrix, Mode } from './dynamical-matrix.ts';
import { roundedMatrix } from './supercell-choice.ts';

/** Å, for the atom that moves most: enough to leave the saddle, and little enough to stay near it. */
const FIRST_PUSH = 0.12;

const [MOST_CELLS, MOST_SITES] = [12, 400];

/**
 * The mode's amplitudes on atoms at `positions`, which are images of the primitive `sites`. The phase is chosen so that
 * the real part is largest, and that part moves no atom by more than 1.
 */
export function amplitudesOn(
  mode: Mode,
  positions: ArrayLike<number>,
  sites: readonly number[],
): ComplexArray {
  const turned = (shift: number): Float64Array =>
    Float64Array.from({ length: 3 * sites.length }, (_, at) => {
      const atom = Math.floor(at / 3);
      const phase = 2 * Math.PI * dot(mode.waveVector, vectorAt(positions, atom)) + shift;
      const own = 3 * sites[atom] + (at % 3);
      return mode.amplitudes.real[own] * Math.cos(phase) - mode.amplitudes.imaginary[own] * Math.sin(phase);
    });
  const [a, b] = [turned(0), turned(Math.PI / 2)];
  const best = Math.atan2(2 * dotProduct(a, b), dotProduct(a, a) - dotProduct(b, b)) / 2;
  const [real, imaginary] = [turned(best), turned(best - Math.PI / 2)];
  const largest = largestForce(real);
  return { real: real.map((part) => part / largest), imaginary: imaginary.map((part) => part / largest) };
}

/** The cell of the lattice vectors n with n·`whole` a multiple of `period`, in Hermite's normal form and then reduced. */
function repeatingCell(lattice: Lattice, whole: Vec3, period: number): Mat3 {
  const rowAlong = (axis: number): Vec3 => {
    for (let code = period ** 2; ; code++) {
      const digits = [Math.floor(code / period ** 2), Math.floor(code / period) % period, code % period];
      const row = vectorOf((other) => (other < axis ? 0 : digits[other - axis]));
      if (dot(row, whole) % period === 0) return row;
    }
  };
  const cell = reduceLattice(product([rowAlong(0), rowAlong(1), rowAlong(2)], lattice), PERIODIC);
  const matrix = roundedMatrix(product(cell, inverse(lattice)));
  return mapRows(matrix, (row) => scale(row, Math.sign(determinant(matrix))));
}

/** The smallest supercell that holds an imaginary mode, or the nearest such wave, with its atoms pushed along it. */
export function frozenMode(matrix: DynamicalMatrix, waveVector: Vec3, branch = 0): Structure {
  const { primitive } = matrix;
  const [lattice, sites] = [primitive.lattice ?? UNIT_VECTORS, siteCount(primitive)];
  const fractions = dotRows(lattice, waveVector);
  const waves = Array.from({ length: Math.min(MOST_CELLS, Math.floor(MOST_SITES / sites)) }, (_, index) => {
    const whole = vectorOf((axis) => Math.round(fractions[axis] * (index + 1)));
    const miss = norm(vectorOf((axis) => fractions[axis] - whole[axis] / (index + 1)));
    return { period: index + 1, whole, miss: Math.round(1e6 * miss) };
  });
  const { whole, period } = waves.reduce((a, b) => (b.miss < a.miss ? b : a));
  const mode = matrix.mode(combineRows(reciprocal(lattice), scale(whole, 1 / period)), branch);
  if (mode.frequency > -0.01)
    throw new UserError('That wave needs too large a supercell; choose a point nearer to a named one.');
  const big = supercell(primitive, repeatingCell(lattice, whole, period));
  const { real } = amplitudesOn(
    mode,
    big.positions,
    Array.from(big.speciesOfSite, (_, site) => site % sites),
  );
  return { ...big, positions: big.positions.map((value, at) => value + FIRST_PUSH * real[at]) };
}
