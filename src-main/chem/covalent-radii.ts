import { element } from './elements.ts';
import type { Structure } from './structure.ts';

/** Å, for each site, of its most abundant element. */
export function covalentRadii({ species, speciesOfSite }: Structure): Float64Array {
  const bySpecies = species.map(([{ atomicNumber }]) => element(atomicNumber).covalentRadius);
  return new Float64Array(speciesOfSite.length).map((_, site) => bySpecies[speciesOfSite[site]]);
}
