import { UserError } from '../../base/errors.ts';
import { type Lattice, reduceLattice } from '../../chem/lattice.ts';
import { inverse, product, transpose } from '../../chem/matrix.ts';
import { PERIODIC } from '../../chem/structure.ts';
import { determinant, diagonalMatrix, type Mat3, mapRows, norm, vectorOf } from '../../chem/vector.ts';

/**
 * Tried in turn. `reach` is the least distance from an atom to its own image, in Å. Only an even supercell holds the
 * waves in which neighbouring cells move against each other, as in a tilted perovskite.
 */
const WISHES = [
  { reach: 12, isEven: true, mostSites: 450 },
  { reach: 12, isEven: false, mostSites: 1000 },
  { reach: 9, isEven: false, mostSites: 2500 },
];

export function shortestVector(lattice: Lattice): number {
  return Math.min(...reduceLattice(lattice, PERIODIC).map(norm));
}

export function roundedMatrix(matrix: Mat3): Mat3 {
  return mapRows(matrix, (row) => vectorOf((axis) => Math.round(row[axis]) + 0));
}

/**
 * The smallest multiple of the primitive or the conventional cell that is wide enough and has all the crystal's
 * `rotations`. Its rows are in terms of the `primitive` cell, which holds so many `sites`.
 */
export function phononSupercell(
  primitive: Lattice,
  conventional: Lattice,
  sites: number,
  rotations: readonly Mat3[],
): Mat3 {
  const candidates: { matrix: Mat3; cell: Lattice; size: number }[] = [];
  for (const base of [primitive, conventional]) {
    const [mostA, mostB, mostC] = base.map((row) => Math.ceil(WISHES[0].reach / norm(row)) + 2);
    for (let a = 1; a <= mostA; a++)
      for (let b = 1; b <= mostB; b++)
        for (let c = 1; c <= mostC; c++) {
          const matrix = roundedMatrix(product(diagonalMatrix([a, b, c]), base, inverse(primitive)));
          const size = sites * Math.abs(determinant(matrix));
          candidates.push({ matrix, cell: product(matrix, primitive), size });
        }
  }
  candidates.sort((a, b) => a.size - b.size);
  const isSymmetric = (cell: Lattice): boolean =>
    rotations.every((rotation) =>
      product(cell, transpose(rotation), inverse(cell))
        .flat()
        .every((entry) => Math.abs(entry - Math.round(entry)) < 1e-4),
    );
  for (const { reach, isEven, mostSites } of WISHES) {
    const found = candidates.find(
      ({ matrix, cell, size }) =>
        size <= mostSites &&
        (!isEven || matrix.flat().every((entry) => entry % 2 === 0)) &&
        shortestVector(cell) >= reach &&
        isSymmetric(cell),
    );
    if (found !== undefined) return found.matrix;
  }
  throw new UserError('its phonons would need a supercell of more than 2,500 atoms');
}
