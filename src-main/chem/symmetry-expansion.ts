import { type Gathering, gatherSites } from './coincident-atoms.ts';
import type { Lattice } from './lattice.ts';
import { createStructure, type Occupant, PERIODIC, type Structure } from './structure.ts';
import { add, AXES, combineRows, dotRows, type Mat3, UNIT_VECTORS, type Vec3, vectorOf } from './vector.ts';

/** x ↦ rotation · x + translation, on fractional coordinates. */
export interface SymmetryOperation {
  readonly rotation: Mat3;
  readonly translation: Vec3;
  /** In a magnetic group: whether it flips the moments. */
  readonly reversesTime?: boolean;
}

/** One row of an asymmetric unit. */
export interface AsymmetricSite extends Occupant {
  readonly fractional: Vec3;
}

export interface Expansion<Row> extends Omit<Gathering<Row>, 'sites'> {
  readonly structure: Structure;
  /** The rows that land on each site, and how. */
  readonly copiesOnSite: readonly (readonly { readonly row: Row; readonly operation: SymmetryOperation }[])[];
}

export const IDENTITY: SymmetryOperation = {
  rotation: UNIT_VECTORS,
  translation: [0, 0, 0],
};

/** Apart from whole cells. */
export function isSameOperation(a: SymmetryOperation, b: SymmetryOperation): boolean {
  return AXES.every((row) => {
    const gap = a.translation[row] - b.translation[row];
    return (
      Math.abs(gap - Math.round(gap)) < 1e-3 &&
      AXES.every((column) => a.rotation[row][column] === b.rotation[row][column])
    );
  });
}

/** Fills the cell with every row's copies, and makes sites of those that coincide. */
export function expandAsymmetricUnit<Row extends AsymmetricSite>(
  rows: readonly Row[],
  operations: readonly SymmetryOperation[],
  lattice: Lattice,
): Expansion<Row> {
  const count = rows.length * operations.length;
  const positions = new Float64Array(3 * count);
  rows.forEach(({ fractional }, row) => {
    operations.forEach(({ rotation, translation }, index) => {
      const moved = add(dotRows(rotation, fractional), translation);
      const wrapped = vectorOf((axis) => moved[axis] - Math.floor(moved[axis] + 1e-12));
      positions.set(combineRows(lattice, wrapped), 3 * (row * operations.length + index));
    });
  });
  const { sites, ...findings } = gatherSites({ lattice, pbc: PERIODIC, positions }, rows, operations.length);
  const copiesOnSite = sites.map(({ atoms }) =>
    atoms.map((atom) => ({
      row: rows[Math.floor(atom / operations.length)],
      operation: operations[atom % operations.length],
    })),
  );
  return { structure: createStructure(sites, lattice, PERIODIC), copiesOnSite, ...findings };
}
