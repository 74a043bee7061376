// What some files leave open, so that the user has to say it.
import { FileError, quote, UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { atomicNumberOf } from '../chem/elements.ts';

export const LAMMPS_UNITS = ['metal', 'real', 'si', 'cgs', 'electron', 'micro', 'nano'] as const;

export interface ReadOptions {
  /** The atomic numbers of the types 1, 2 and so on. */
  readonly elements?: readonly number[];
  /** The `units` command of the run that wrote a LAMMPS file. */
  readonly lammpsUnits?: (typeof LAMMPS_UNITS)[number];
}

/** The same as a user types it: the elements as "Si,O". */
export interface TypedReadOptions extends Omit<ReadOptions, 'elements'> {
  readonly elements?: string;
}

export function readOptionsOf({ elements, lammpsUnits }: TypedReadOptions): ReadOptions {
  const numbers = elements?.match(/[^\s,;]+/g)?.map((symbol) => {
    const number = atomicNumberOf(symbol);
    if (number === undefined) throw new UserError(`${quote(symbol)} does not name an element.`);
    return number;
  });
  return { elements: numbers, lammpsUnits };
}

/** Whether naming the `lammpsUnits` would mend what this warning or failure says. */
export function asksForUnits(message: string): boolean {
  return message.includes('--lammps-units');
}

/** The file numbers its atoms' types, and does not say which elements they are. */
export class UnnamedTypesError extends FileError {
  /** The highest type. */
  readonly types: number;

  constructor(types: number, named = 0) {
    const example = types === 1 ? 'Cu' : types === 2 ? 'Si,O' : 'C,H,O,…';
    const but = named === 0 ? 'no elements' : `only ${counted(named, 'element was', 'elements were')} named`;
    super(
      `the file has ${counted(types, 'numeric atom type')}, but ${but}; name one for each type in order, as in --elements ${example}`,
    );
    this.types = types;
  }
}

/** The atomic number of each of the types 1 to `types`, as the user named them. */
export function elementsOfTypes(types: number, { elements = [] }: ReadOptions): readonly number[] {
  if (elements.length < types) throw new UnnamedTypesError(types, elements.length);
  return elements;
}
