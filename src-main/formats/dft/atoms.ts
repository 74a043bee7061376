// From the lists of atoms in DFT codes' files to structures.
import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { atomicNumberOf, ELEMENT_COUNT } from '../../chem/elements.ts';
import { maskAxes } from '../../chem/fixed-sites.ts';
import type { Lattice, Periodicity } from '../../chem/lattice.ts';
import { createStructure, NOT_PERIODIC, PERIODIC, type Site } from '../../chem/structure.ts';
import { fromCartesianMasks } from '../fixed-flags.ts';
import { checkAtomCount } from '../limits.ts';
import type { ParsedStructure } from '../records.ts';

export interface Atom extends Omit<Site, 'fixed'> {
  /** A mask along x, y and z, which is how all these codes hold atoms. */
  fixed?: number;
  /** The moment that a run starts from, in µB. */
  moment?: number;
}

export interface Geometry {
  readonly atoms: readonly Atom[];
  readonly lattice: Lattice | null;
  /** By default, all axes of the cell. */
  readonly pbc?: Periodicity;
}

/**
 * The element of a species that users name freely: Fe1, Fe_up, FE, Ow. A name such as CO or Os may begin with either
 * of two symbols. The codes take the longer one, unless the `hint` (from its pseudopotential, say) is the other.
 */
export function elementOfSpecies(name: string, line?: number, hint?: number): number {
  const letters = /^[a-z]*/i.exec(name)?.[0] ?? '';
  // D alone is deuterium, but a longer name that begins with it is more likely a dummy.
  const symbols = /^d./i.test(letters) ? [letters.slice(0, 2)] : [letters.slice(0, 2), letters.slice(0, 1)];
  const candidates = symbols.flatMap((symbol) => atomicNumberOf(symbol) ?? []);
  const number = candidates.find((candidate) => candidate === hint) ?? candidates.at(0) ?? hint;
  if (number === undefined) throw new FileError(`the species ${quote(name)} does not name an element`, line);
  return number;
}

/** The same where an atomic number may stand in the place of the name. */
export function elementOfField(field: string, line: number): number {
  const number = Number(/^\d+(?=:|$)/.exec(field)?.[0]);
  return number >= 1 && number <= ELEMENT_COUNT ? number : elementOfSpecies(field, line);
}

export function ghostWarnings(count: number): string[] {
  return count > 0 ? [`Left out ${counted(count, 'dummy or ghost atom')}.`] : [];
}

export function frameOf({ atoms, lattice, pbc: given }: Geometry, warnings: string[] = []): ParsedStructure {
  checkAtomCount(atoms.length);
  const pbc = given ?? (lattice === null ? NOT_PERIODIC : PERIODIC);
  let structure = createStructure(atoms, lattice, pbc);
  const own: string[] = [];
  if (structure.fixed !== undefined) {
    const converted = fromCartesianMasks(structure.fixed, maskAxes(structure));
    structure = { ...structure, fixed: converted.masks };
    own.push(...converted.warnings);
  }
  const siteLabels = new Map<string, Float64Array>();
  if (atoms.some(({ moment = 0 }) => moment !== 0))
    siteLabels.set(
      'initial_magmoms',
      Float64Array.from(atoms, ({ moment = 0 }) => moment),
    );
  return { structure, labels: new Map(), siteLabels, warnings: [...warnings, ...own] };
}
