import { atomicNumberOf } from '../chem/elements.ts';

/**
 * The element of an atom type called "Fe", "Fe2" or "Fe_up". The letter case counts, because force fields have types
 * such as "CA" and "ho" that are not calcium and holmium.
 */
export function elementOfTypeName(name: string): number | undefined {
  const symbol = /^[A-Z][a-z]?(?![A-Za-z])/.exec(name)?.[0];
  return symbol === undefined ? undefined : atomicNumberOf(symbol);
}
