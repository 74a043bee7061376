import { element } from './elements.ts';
import type { Species, Structure } from './structure.ts';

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
  return parts
    .map(([number, amount]) => {
      const rounded = Number(amount.toFixed(3));
      return element(number).symbol + (rounded === 1 ? '' : String(rounded));
    })
    .join('');
}

/** In the smallest whole numbers; as it is if an amount is not whole. */
export function reducedComposition(composition: Composition): Composition {
  const amounts = [...composition.values()];
  const whole = amounts.every((amount) => amount > 0.5 && Math.abs(amount - Math.round(amount)) < 1e-4);
  if (!whole) return composition;
  const divisor = amounts.map(Math.round).reduce(greatestCommonDivisor);
  return new Map([...composition].map(([number, amount]) => [number, Math.round(amount) / divisor]));
}

/** The smallest whole-number formula, least electronegative element first: Cr2NiO4. */
export function reducedFormula(composition: Composition): string {
  const parts = [...reducedComposition(composition)];
  return spell(
    parts.sort(([a], [b]) => element(a).electronegativity - element(b).electronegativity || a - b),
  );
}

/** Carbon, hydrogen, then the alphabet; without carbon, the alphabet alone. */
function hillFormula(composition: Composition): string {
  const rank = (number: number): number => (composition.has(6) ? [1, 6].indexOf(number) : 0);
  return spell(
    [...composition].sort(
      ([a], [b]) => rank(b) - rank(a) || element(a).symbol.localeCompare(element(b).symbol),
    ),
  );
}

/** Reduced for anything periodic; whole for a molecule, since benzene is not CH. */
export function formulaOf(structure: Structure): string {
  const composition = compositionOf(structure);
  return structure.pbc.includes(true) ? reducedFormula(composition) : hillFormula(composition);
}

/** "Fe", or "Fe0.5Ni0.5" for a shared site. */
export function speciesName(species: Species): string {
  return spell(species.map(({ atomicNumber, occupancy }) => [atomicNumber, occupancy]));
}
