import { UserError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { element } from '../chem/elements.ts';
import { isOrdered, type Structure } from '../chem/structure.ts';
import type { PotentialSizes } from './architecture.ts';

export function checkElements({ atomicNumbers }: PotentialSizes, { species }: Structure): void {
  const numbers = new Set(species.flat().map(({ atomicNumber }) => atomicNumber));
  const unknown = [...numbers].filter((number) => !atomicNumbers.includes(number));
  if (unknown.length > 0)
    throw new UserError(
      `the potential does not know ${listed(unknown.map((number) => element(number).symbol))}`,
    );
}

/** For each site, its element's row in the potential's weights. */
export function elementRows(sizes: PotentialSizes, structure: Structure): Int32Array {
  checkElements(sizes, structure);
  if (!isOrdered(structure))
    throw new UserError('a potential needs one whole atom on each site, and this structure is disordered');
  const rows = structure.species.map(([{ atomicNumber }]) => sizes.atomicNumbers.indexOf(atomicNumber));
  return structure.speciesOfSite.map((kind) => rows[kind]);
}
