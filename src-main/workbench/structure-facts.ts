import { amountsBySymbol, compositionOf, formulaOf } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import type { Periodicity } from '../chem/lattice.ts';
import { minDistance } from '../chem/neighbors.ts';
import { isOrdered, siteCount, type Structure, volume } from '../chem/structure.ts';
import { findSpaceGroup, type Orbit } from '../symmetry/analysis.ts';

export interface StructureFacts {
  readonly formula: string;
  readonly sites: number;
  readonly composition: Readonly<Record<string, number>>;
  /** Å³ */
  readonly volume: number | null;
  /** g/cm³ */
  readonly density: number | null;
  readonly pbc: Periodicity;
  readonly ordered: boolean;
  /** Å */
  readonly minDistance: number | null;
  readonly spaceGroup: number | null;
  readonly spaceGroupSymbol: string | null;
  readonly crystalSystem: string | null;
  readonly orbits: readonly Orbit[] | null;
}

/** g/cm³ for each g/mol in an Å³. */
const DENSITY_UNIT = 1.66053907;

/** The search for symmetry grows with the square of the sites, so it is left out above `mostSitesForSymmetry`. */
export function structureFacts(structure: Structure, mostSitesForSymmetry: number): StructureFacts {
  const group = siteCount(structure) <= mostSitesForSymmetry ? findSpaceGroup(structure) : null;
  const cellVolume = volume(structure);
  const mass = [...compositionOf(structure)].reduce(
    (total, [number, amount]) => total + amount * element(number).mass,
    0,
  );
  return {
    formula: formulaOf(structure),
    sites: siteCount(structure),
    composition: amountsBySymbol(compositionOf(structure)),
    volume: cellVolume,
    density: cellVolume === null ? null : (DENSITY_UNIT * mass) / cellVolume,
    pbc: structure.pbc,
    ordered: isOrdered(structure),
    minDistance: minDistance(structure),
    spaceGroup: group?.number ?? null,
    spaceGroupSymbol: group?.symbol ?? null,
    crystalSystem: group?.crystalSystem ?? null,
    orbits: group?.orbits ?? null,
  };
}
