import { element } from '../../src-main/chem/elements.ts';

/** "Si O O", in the order of the sites. */
export function symbolsOf({ structure: { species, speciesOfSite } }) {
  return Array.from(speciesOfSite, (index) => element(species[index][0].atomicNumber).symbol).join(' ');
}
