// PDB, by the columns of the wwPDB format 3.3. Each model is a structure; no hydrogen is added.
import { FileError, quote } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { gatherSites } from '../../chem/coincident-atoms.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { type Lattice, latticeFromParameters, reciprocal } from '../../chem/lattice.ts';
import { FULL } from '../../chem/structure-checks.ts';
import { createStructure, NOT_PERIODIC, type Occupant, PERIODIC, siteCount } from '../../chem/structure.ts';
import { expandAsymmetricUnit } from '../../chem/symmetry-expansion.ts';
import { dotRows, type Vec3 } from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import { fitsCell, groupsOfName } from '../cif/named-symmetry.ts';
import { checkAtomCount } from '../limits.ts';
import { mergeWarnings } from '../merge-warnings.ts';
import { parseField, parseVector } from '../numbers.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { fieldsOf, type NumberedLine } from '../text.ts';

const ATOM = /^(?:ATOM[ \d]{2}|HETATM)/;

/** Amino acids and nucleotides, in which "CA" is a carbon however it is aligned. */
const POLYMER =
  /^(?:ALA|ARG|AS[NP]|CY[SX]|GL[NUY]|HI[SDEP]|ILE|LEU|LYS|MET|PHE|PRO|SER|THR|TRP|TYR|VAL|D?[ACGTU])$/;

export function looksLikePdb(head: readonly string[]): boolean {
  return head.some(
    (text) =>
      (ATOM.test(text) && parseField(text.slice(30, 38).trim()) !== undefined) ||
      /^(?:CRYST1\s+\d|HEADER {4}.*\d\d-[A-Z]{3}-\d\d)/.test(text),
  );
}

/** Without columns 77 and 78, the name tells: a symbol of two letters begins in column 13, one of one letter in 14. */
function elementOf(text: string): number | undefined {
  const stated = atomicNumberOf(text.slice(76, 78).trim());
  if (stated !== undefined) return stated;
  const [name, residue] = [text.slice(12, 16), text.slice(17, 20).trim()];
  const letters = /[a-z]+/i.exec(name)?.[0] ?? '';
  const isLongHydrogen = /^H\S{3}/.test(name);
  const mayBeTwo =
    /^.[a-z]/.test(letters) ||
    letters.toUpperCase() === residue ||
    (/^[A-Z]{2}/.test(name) && !isLongHydrogen && !POLYMER.test(residue));
  return (mayBeTwo ? atomicNumberOf(letters.slice(0, 2)) : undefined) ?? atomicNumberOf(letters.slice(0, 1));
}

interface Atom extends Occupant {
  readonly label: string;
  readonly position: Vec3;
}

type Model = Pick<ParsedStructure, 'structure' | 'warnings'>;

function readAtom({ text, line }: NumberedLine): Atom {
  const atomicNumber = elementOf(text);
  if (atomicNumber === undefined)
    throw new FileError(`${quote(text.slice(12, 16).trim())} does not name an element`, line);
  // Simulation programs write 0, or a charge, in this column.
  const stated = parseField(text.slice(54, 60).trim()) ?? 1;
  return {
    position: parseVector(
      [30, 38, 46].map((start) => text.slice(start, start + 8).trim()),
      0,
      line,
    ),
    label: text.slice(12, 16).trim(),
    atomicNumber,
    occupancy: stated > 0 && stated <= 1 ? stated : 1,
  };
}

/** The alternate locations of an atom (a letter in column 17) share one atom, also where each claims a whole one. */
function readAtoms(lines: readonly NumberedLine[]): Atom[] {
  const atoms = lines.map(readAtom);
  const alternates = [...lines.keys()].filter((index) => /[A-Z]/.test(lines[index].text.charAt(16)));
  const byAtom = Map.groupBy(
    alternates,
    (index) => lines[index].text.slice(12, 16) + lines[index].text.slice(21, 27),
  );
  for (const places of byAtom.values()) {
    const total = sum(places.map((index) => atoms[index].occupancy));
    const letters = new Set(places.map((index) => lines[index].text[16]));
    if (total > FULL && letters.size === places.length)
      for (const index of places)
        atoms[index] = { ...atoms[index], occupancy: atoms[index].occupancy / total };
  }
  return atoms;
}

function asListed(atoms: readonly Atom[], lattice: Lattice | null): Model {
  const pbc = lattice === null ? NOT_PERIODIC : PERIODIC;
  const positions = Float64Array.from(atoms.flatMap(({ position }) => position));
  const gathering = gatherSites({ lattice, pbc, positions }, atoms);
  return { structure: createStructure(gathering.sites, lattice, pbc), warnings: mergeWarnings(gathering) };
}

function inCell(atoms: readonly Atom[], { text, line }: NumberedLine): Model {
  const columns = [6, 15, 24, 33, 40, 47].map((start, index) =>
    text.slice(start, start + (index < 3 ? 9 : 7)).trim(),
  );
  const isAligned = columns.every((column) => parseField(column) !== undefined);
  const fields = isAligned
    ? [...columns, text.slice(55, 66).trim()]
    : [...fieldsOf(text).slice(1, 7), fieldsOf(text).slice(7, -1).join(' ')];
  const [lengths, angles] = [0, 3].map((first) => parseVector(fields, first, line, 'the cell'));
  if (lengths.every((length) => length <= 1)) return asListed(atoms, null);
  const lattice = latticeFromParameters({ lengths, angles });
  if (lattice === undefined) throw new FileError('no cell has these lengths and angles', line);
  const group = fields[6];
  const listed = asListed(atoms, lattice);
  if (/^(?:P ?1)?$/i.test(group)) return listed;
  const operations = groupsOfName(group.replace(/^H/, 'R')).find((one) => fitsCell(one, lattice))?.operations;
  if (operations === undefined)
    throw new FileError(`the space group ${quote(group)} is not tabulated, or does not fit the cell`, line);
  checkAtomCount(atoms.length * operations.length, line);
  const inverse = reciprocal(lattice);
  const rows = atoms.map((atom) => ({ ...atom, fractional: dotRows(inverse, atom.position) }));
  const filled = expandAsymmetricUnit(rows, operations, lattice);
  // Some programs list the whole cell and name its group too.
  if (siteCount(filled.structure) === siteCount(listed.structure)) return listed;
  return {
    structure: filled.structure,
    warnings: [`The cell was filled by the symmetry of ${group}.`, ...mergeWarnings(filled)],
  };
}

export function* readPdb(lines: Iterable<string>): Parsed {
  let [atoms, line, found]: [NumberedLine[], number, boolean] = [[], 0, false];
  let cell: NumberedLine | undefined;
  const readModel = (): ParsedStructure => {
    const read = readAtoms(atoms);
    return { labels: new Map(), ...(cell ? inCell(read, cell) : asListed(read, null)) };
  };
  for (const text of lines) {
    line++;
    if (text.startsWith('CRYST1')) cell = { text, line };
    else if (ATOM.test(text)) checkAtomCount(atoms.push({ text, line }), line);
    else if (/^(?:END|MODEL)/.test(text) && !/^END(?:ROOT|BRANCH)/.test(text) && atoms.length > 0) {
      yield attempt(atoms[0].line, readModel);
      [atoms, found] = [[], true];
    }
  }
  if (atoms.length > 0) yield attempt(atoms[0].line, readModel);
  else if (!found) throw new FileError('the file lists no atoms');
}
