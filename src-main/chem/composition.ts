import { element, isMetal } from './elements.ts';
import { conventionalFormula, HALF_OF_A_DIMER, hillFormula, spellParts } from './formula-spelling.ts';
import { countMolecules } from './molecular-unit.ts';
import { isOrdered, siteCount, type Species, type Structure, volumePerSite } from './structure.ts';

export { parseFormula } from './formula-parser.ts';

/** Amount by atomic number, weighted by occupancy. */
export type Composition = ReadonlyMap<number, number>;

export function compositionOf({ species, speciesOfSite }: Structure): Composition {
  const sitesOfSpecies = new Int32Array(species.length);
  for (const index of speciesOfSite) sitesOfSpecies[index]++;
  const amounts = new Map<number, number>();
  species.forEach((occupants, index) => {
    for (const { atomicNumber, occupancy } of occupants) {
      amounts.set(atomicNumber, (amounts.get(atomicNumber) ?? 0) + occupancy * sitesOfSpecies[index]);
    }
  });
  return amounts;
}

export function compositionOfSpecies(species: Species): Composition {
  return new Map(species.map(({ atomicNumber, occupancy }) => [atomicNumber, occupancy]));
}

export function amountsBySymbol(composition: Composition): Record<string, number> {
  return Object.fromEntries(
    [...composition].map(([number, amount]) => [element(number).symbol, Number(amount.toFixed(8))]),
  );
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function spell(parts: readonly (readonly [number, number])[]): string {
  return spellParts(parts.map(([number, amount]) => [element(number).symbol, amount]));
}

function scaled(composition: Composition, factor: number): Composition {
  return new Map([...composition].map(([number, amount]) => [number, amount * factor]));
}

/** In the smallest whole numbers; as it is if an amount is not whole. */
export function reducedComposition(composition: Composition): Composition {
  const amounts = [...composition.values()];
  const whole = amounts.every((amount) => amount > 0.5 && Math.abs(amount - Math.round(amount)) < 1e-4);
  if (!whole) return composition;
  const divisor = amounts.map(Math.round).reduce(greatestCommonDivisor);
  return new Map([...composition].map(([number, amount]) => [number, Math.round(amount) / divisor]));
}

/**
 * A key for comparing compositions: the smallest whole numbers, least electronegative element first, as in Cr2NiO4.
 * Model files and older workspaces hold it, so it must not change. People are shown `compoundFormula`.
 */
export function reducedFormula(composition: Composition): string {
  const parts = [...reducedComposition(composition)];
  return spell(
    parts.sort(([a], [b]) => element(a).electronegativity - element(b).electronegativity || a - b),
  );
}

/** A solid as chemists write it: NiCr2O4, Ca(OH)2, Li2O2. */
export function compoundFormula(composition: Composition): string {
  const reduced = reducedComposition(composition);
  const formula = conventionalFormula(reduced);
  return HALF_OF_A_DIMER.test(formula) ? conventionalFormula(scaled(reduced, 2)) : formula;
}

function moleculeFormula(composition: Composition): string {
  return composition.has(6) ? hillFormula(composition) : conventionalFormula(composition);
}

/** Larger cells are melts and solutions, and the search for their molecules would be noticed. */
const MOST_SITES_FOR_MOLECULES = 2000;

/** Benzene is not CH, so a molecule is written whole, and an organic crystal as its molecule. Other solids are reduced. */
export function formulaOf(structure: Structure): string {
  const composition = compositionOf(structure);
  if (!structure.pbc.includes(true)) return moleculeFormula(composition);
  const isOrganic = composition.has(6) && ![...composition.keys()].some(isMetal) && isOrdered(structure);
  // A cell too dense to be real would make the neighbour search fail.
  const isSearched =
    isOrganic && siteCount(structure) <= MOST_SITES_FOR_MOLECULES && (volumePerSite(structure) ?? 0) > 4;
  const molecules = isSearched ? countMolecules(structure) : undefined;
  return molecules === undefined
    ? compoundFormula(composition)
    : moleculeFormula(scaled(composition, 1 / molecules));
}

/** The formulas under which a workspace of any release may have stored a solid or a molecule with these amounts. */
export function storedSpellings(composition: Composition): string[] {
  const spellers = [compoundFormula, moleculeFormula, reducedFormula, hillFormula];
  return [...new Set(spellers.map((speller) => speller(composition)))];
}

/** "Fe", or "Fe0.5Ni0.5" for a shared site. */
export function speciesName(species: Species): string {
  return spell(species.map(({ atomicNumber, occupancy }) => [atomicNumber, occupancy]));
}
