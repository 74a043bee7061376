import type { MoyoDataset } from '@spglib/moyo-wasm';
import { type Lattice, reciprocal } from '../chem/lattice.ts';
import { crystalLattice, siteCount, type Structure } from '../chem/structure.ts';
import { dotRows, vectorAt } from '../chem/vector.ts';
import { moyo } from './moyo.ts';

export interface SpaceGroup {
  readonly number: number;
  /** Hermann–Mauguin, with screw axes as in "P6_3/mmc". */
  readonly symbol: string;
}

/** Å; the usual tolerance for relaxed and refined structures. */
const TOLERANCE = 0.01;

/** Null for anything but a crystal, and where atoms overlap so that no group fits. */
function analyse(structure: Structure): MoyoDataset | null {
  const lattice = crystalLattice(structure);
  if (lattice === null) return null;
  const inverse = reciprocal(lattice);
  const cell = JSON.stringify({
    lattice: { basis: lattice.flat() },
    positions: Array.from({ length: siteCount(structure) }, (_, site) =>
      dotRows(inverse, vectorAt(structure.positions, site)),
    ),
    numbers: Array.from(structure.speciesOfSite),
  });
  const library = moyo();
  try {
    return library.analyze_cell(cell, TOLERANCE, 'Standard');
  } catch {
    return null;
  }
}

/** Found from the atoms, whatever the file declared. */
export function findSpaceGroup(structure: Structure): SpaceGroup | null {
  const found = analyse(structure);
  return found && { number: found.number, symbol: found.hm_symbol.replaceAll(' ', '') };
}

export function findPrimitiveLattice(structure: Structure): Lattice | null {
  const basis = analyse(structure)?.prim_std_cell.lattice.basis;
  return basis === undefined ? null : [vectorAt(basis, 0), vectorAt(basis, 1), vectorAt(basis, 2)];
}
