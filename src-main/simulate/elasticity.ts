// The elastic tensor, from the stresses of strained cells whose atoms have relaxed.
import { UserError } from '../base/errors.ts';
import { mean, sum } from '../base/statistics.ts';
import { fromVoigt, GIGAPASCAL, toVoigt, type Voigt } from '../chem/calculation.ts';
import { product, transpose } from '../chem/matrix.ts';
import type { Structure } from '../chem/structure.ts';
import type { Mat3 } from '../chem/vector.ts';
import { eigenvalues, realMatrix, symmetricInverse } from './hermitian.ts';
import type { Potential } from './potential.ts';
import { type PropertyControls, relaxStrained } from './strained.ts';

type Rows = readonly (readonly number[])[];

/** In GPa. Programs rely on these names. */
export interface Elasticity {
  /** [6, 6], in Voigt's order (xx, yy, zz, yz, xz, xy) and the structure's own axes. */
  readonly tensor: Rows;
  /** Hill's means of Voigt's and Reuss's bounds, for a polycrystal. They mean nothing unless it is `stable`. */
  readonly bulkModulus: number;
  readonly shearModulus: number;
  readonly youngsModulus: number;
  readonly poissonRatio: number;
  /**
   * The stiffness against each of six independent strains, rising, whatever the axes. In a cubic crystal they are the
   * left sides of Born's criteria: C11 + 2 C12, C11 − C12 (twice) and 2 C44 (three times).
   */
  readonly eigenvalues: readonly number[];
  /** Every small strain costs energy. */
  readonly stable: boolean;
}

/** Entries of the strain tensor. Voigt's shear strains are twice as large. */
export const STRAINS = [-0.01, -0.005, 0.005, 0.01];

const PARTS = [0, 1, 2, 3, 4, 5];

/** Mandel's weights, with which the six parts of a tensor turn like a vector. */
const WEIGHTS = [1, 1, 1, Math.SQRT2, Math.SQRT2, Math.SQRT2];

function tableOf(entry: (row: number, column: number) => number): number[][] {
  return PARTS.map((row) => PARTS.map((column) => entry(row, column)));
}

function onePart(part: number, size: number): Mat3 {
  const at = (other: number): number => (other === part ? size : 0);
  return fromVoigt([at(0), at(1), at(2), at(3), at(4), at(5)]);
}

/** The mean over the point group, which removes what finite strains add against the symmetry. */
function symmetrised(tensor: Rows, rotations: readonly Mat3[]): Rows {
  const turns = rotations.map((rotation): Voigt[] =>
    PARTS.map((part) => toVoigt(product(rotation, onePart(part, 1), transpose(rotation)))),
  );
  return tableOf((row, column) =>
    mean(turns.map((turn) => sum(tableOf((i, j) => turn[i][row] * turn[j][column] * tensor[i][j]).flat()))),
  );
}

export function elasticityOfTensor(tensor: Rows): Elasticity {
  const sums = (rows: Rows): number[] => [
    rows[0][0] + rows[1][1] + rows[2][2],
    rows[0][1] + rows[1][2] + rows[0][2],
    rows[3][3] + rows[4][4] + rows[5][5],
  ];
  const [[c11, c12, c44], [s11, s12, s44]] = [sums(tensor), sums(symmetricInverse(tensor))];
  const bulkModulus = mean([(c11 + 2 * c12) / 9, 1 / (s11 + 2 * s12)]);
  const shearModulus = mean([(c11 - c12 + 3 * c44) / 15, 15 / (4 * s11 - 4 * s12 + 3 * s44)]);
  const values = eigenvalues(realMatrix(tableOf((i, j) => WEIGHTS[i] * WEIGHTS[j] * tensor[i][j])));
  return {
    tensor,
    bulkModulus,
    shearModulus,
    youngsModulus: (9 * bulkModulus * shearModulus) / (3 * bulkModulus + shearModulus),
    poissonRatio: (3 * bulkModulus - 2 * shearModulus) / (6 * bulkModulus + 2 * shearModulus),
    eigenvalues: [...values],
    stable: values[0] > 0,
  };
}

/** The `crystal` must be relaxed, cell and all. */
export async function elasticity(
  potential: Potential,
  crystal: Structure,
  controls: PropertyControls = {},
): Promise<Elasticity> {
  const slopes = tableOf(() => 0);
  const squares = sum(STRAINS.map((size) => size ** 2));
  for (const part of PARTS)
    for (const [index, size] of STRAINS.entries()) {
      controls.onShare?.((part + index / STRAINS.length) / PARTS.length);
      const relaxed = await relaxStrained(potential, crystal, onePart(part, size), controls);
      if (relaxed.outcome !== 'converged') throw new UserError(`under a small strain, ${relaxed.reason}`);
      // The strains come in opposite pairs, so any stress at rest drops out of the least-squares slope.
      relaxed.evaluation.stress?.forEach((stress, row) => {
        slopes[row][part] += (size * stress) / (squares * (part < 3 ? 1 : 2) * GIGAPASCAL);
      });
    }
  const tensor = tableOf((row, column) => (slopes[row][column] + slopes[column][row]) / 2);
  const rotations = controls.symmetryOf?.(crystal)?.rotations;
  return elasticityOfTensor(rotations ? symmetrised(tensor, rotations) : tensor);
}
