import { amountsBySymbol, compositionOf, formulaOf } from '../chem/composition.ts';
import type { Periodicity } from '../chem/lattice.ts';
import { minDistance } from '../chem/neighbors.ts';
import { isOrdered, siteCount, type Structure, volume } from '../chem/structure.ts';
import { findSpaceGroup } from '../symmetry/analysis.ts';

export interface StructureFacts {
  readonly formula: string;
  readonly sites: number;
  readonly composition: Readonly<Record<string, number>>;
  /** Å³ */
  readonly volume: number | null;
  readonly pbc: Periodicity;
  readonly ordered: boolean;
  /** Å */
  readonly minDistance: number | null;
  readonly spaceGroup: number | null;
  readonly spaceGroupSymbol: string | null;
}

/** The search for symmetry grows with the square of the sites, so it is left out above `mostSitesForSymmetry`. */
export function structureFacts(structure: Structure, mostSitesForSymmetry: number): StructureFacts {
  const group = siteCount(structure) <= mostSitesForSymmetry ? findSpaceGroup(structure) : null;
  return {
    formula: formulaOf(structure),
    sites: siteCount(structure),
    composition: amountsBySymbol(compositionOf(structure)),
    volume: volume(structure),
    pbc: structure.pbc,
    ordered: isOrdered(structure),
    minDistance: minDistance(structure),
    spaceGroup: group?.number ?? null,
    spaceGroupSymbol: group?.symbol ?? null,
  };
}
