import { UserError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { element } from '../chem/elements.ts';
import { isOrdered, type Structure } from '../chem/structure.ts';
import type { PotentialSizes } from './architecture.ts';

/** For each site, its element's row in the potential's weights. */
export function elementRows({ atomicNumbers }: PotentialSizes, structure: Structure): Int32Array {
  if (!isOrdered(structure))
    throw new UserError('a potential needs one whole atom on each site, and this structure is disordered');
  const numbers = structure.species.map(([{ atomicNumber }]) => atomicNumber);
  const rows = structure.speciesOfSite.map((kind) => atomicNumbers.indexOf(numbers[kind]));
  if (rows.includes(-1)) {
    const unknown = numbers.filter((number) => !atomicNumbers.includes(number));
    throw new UserError(
      `the potential does not know ${listed(unknown.map((number) => element(number).symbol))}`,
    );
  }
  return rows;
}
