import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf, ELEMENT_COUNT } from '../../chem/elements.ts';
import { elementsOfTypes, type ReadOptions } from '../read-options.ts';

const HELIUM = 2;

/** What LAMMPS writes as the comment of a frame. */
const FROM_LAMMPS = /^\s*Atoms\.\s+Timestep:/;

/** Types count from 1, so they include hydrogen alone or helium among the lightest elements, which real matter hardly does. */
function looksLikeTypes(numbers: ReadonlySet<number>): boolean {
  const highest = numbers.values().reduce((a, b) => Math.max(a, b), 0);
  return highest === 1 || (numbers.has(HELIUM) && highest <= numbers.size + 2);
}

/** Tells the atomic numbers of a file's atoms from the first column of their rows. One file has one convention. */
export class AtomTypes {
  private readonly options: ReadOptions;
  private areTypes: boolean | undefined;

  constructor(options: ReadOptions) {
    this.options = options;
  }

  /** `meaning` is what the frame's header says that numbers in this column are. */
  atomicNumbers(
    names: readonly string[],
    comment: string,
    meaning: 'types' | 'atomic numbers' | undefined,
    lineOf: (site: number) => number,
  ): number[] {
    const distinct = new Set(names);
    const numbers = new Set(
      distinct
        .values()
        .filter((name) => /^[1-9]\d{0,2}$/.test(name))
        .map(Number),
    );
    const highest = numbers.values().reduce((a, b) => Math.max(a, b), 0);
    if (numbers.size === distinct.size && meaning === undefined)
      this.areTypes ??=
        FROM_LAMMPS.test(comment) ||
        looksLikeTypes(numbers) ||
        highest <= (this.options.elements?.length ?? 0);
    const areTypes =
      numbers.size > 0 && (meaning === undefined ? this.areTypes === true : meaning === 'types');
    const named = areTypes ? elementsOfTypes(highest, this.options) : undefined;
    // "Fe", "FE", "Fe2+", "Fe_1" or a number.
    const elementOf = (name: string): number | undefined => {
      if (!/^\d+$/.test(name)) return atomicNumberOf(/^[a-z]*/i.exec(name)?.[0] ?? '');
      if (named !== undefined) return named[Number(name) - 1];
      return Number(name) >= 1 && Number(name) <= ELEMENT_COUNT ? Number(name) : undefined;
    };
    const elements = new Map(distinct.values().map((name) => [name, elementOf(name)]));
    return names.map((name, site) => {
      const number = elements.get(name);
      if (number === undefined) throw new FileError(`${quote(name)} does not name an element`, lineOf(site));
      return number;
    });
  }
}
