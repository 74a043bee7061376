import { element } from './elements.ts';
import type { Structure } from './structure.ts';

/** amu, for each site, of its most abundant element. */
export function siteMasses({ species, speciesOfSite }: Structure): Float64Array {
  return Float64Array.from(speciesOfSite, (kind) => element(species[kind][0].atomicNumber).mass);
}
