import { reciprocal } from '../chem/lattice.ts';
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

/** Found from the atoms. Null for anything but a crystal, and where atoms overlap so that no group fits. */
export function findSpaceGroup(structure: Structure): SpaceGroup | null {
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
    const found = library.analyze_cell(cell, TOLERANCE, 'Standard');
    return { number: found.number, symbol: found.hm_symbol.replaceAll(' ', '') };
  } catch {
    return null;
  }
}
