// LAMMPS knows only numbered types. Their elements are taken from the file only where it leaves no doubt.
import { element } from '../../chem/elements.ts';
import { elementsOfTypes, type ReadOptions } from '../read-options.ts';
import { elementOfTypeName } from '../type-names.ts';

export interface TypeEvidence {
  /** g/mol */
  readonly mass?: number;
  /** Its label, or the comment on its mass. */
  readonly name?: string;
}

/** Up to curium. Those beyond have only mass numbers, which some share. */
const ATOMIC_NUMBERS = Array.from({ length: 96 }, (_, index) => index + 1);

const DEUTERIUM = 2.014;

/** The margin allows for older atomic weights, but not for a united atom such as CH₂, which is 0.02 above nitrogen. */
function elementOfMass(mass: number): number | undefined {
  const gap = (number: number): number => Math.abs(element(number).mass - mass);
  const [nearest, second] = ATOMIC_NUMBERS.toSorted((a, b) => gap(a) - gap(b));
  if (Math.abs(mass - DEUTERIUM) < 0.002) return 1;
  return gap(nearest) <= Math.max(0.0115, 7e-4 * mass) && 3 * gap(nearest) < gap(second)
    ? nearest
    : undefined;
}

function elementOfType({ mass, name = '' }: TypeEvidence): number | undefined {
  const named = elementOfTypeName(name);
  if (mass === undefined) return named;
  const weighed = elementOfMass(mass);
  if (named === undefined) return weighed;
  if (Math.abs(element(named).mass - mass) < 0.6) return named;
  const { symbol } = element(named);
  // Force fields have types such as "Ca" for a carbon and "Ho" for a hydrogen.
  if (weighed !== undefined) return symbol.startsWith(element(weighed).symbol) ? weighed : undefined;
  return name === symbol && named === 1 && mass < 4.1 ? named : undefined;
}

/** The atomic number of each type that is in use, which are the keys of `types`. */
export function elementsByType(
  types: ReadonlyMap<number, TypeEvidence>,
  options: ReadOptions,
): Map<number, number> {
  // Where only the geometry matters, people give every type a mass of 1.
  const areDummies = types.values().every(({ mass }) => mass === 1);
  const found = new Map<number, number>();
  if ((options.elements ?? []).length === 0)
    for (const [type, evidence] of types) {
      const number = elementOfType(areDummies ? { name: evidence.name } : evidence);
      if (number === undefined) break;
      found.set(type, number);
    }
  if (found.size === types.size) return found;
  const named = elementsOfTypes(
    types.keys().reduce((most, type) => Math.max(most, type)),
    options,
  );
  return new Map(types.keys().map((type) => [type, named[type - 1]]));
}
