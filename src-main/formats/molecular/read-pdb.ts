// PDB, by the columns of the wwPDB format 3.3. Each model is a structure; no hydrogen is added.
import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { latticeFromParameters, reciprocal } from '../../chem/lattice.ts';
import { createStructure, NOT_PERIODIC, PERIODIC, type Site, type Structure } from '../../chem/structure.ts';
import { expandAsymmetricUnit } from '../../chem/symmetry-expansion.ts';
import { dotRows } from '../../chem/vector.ts';
import { operationsOf, settingsOfName } from '../../symmetry/settings.ts';
import { attempt } from '../attempt.ts';
import { fitsCell } from '../cif/named-symmetry.ts';
import { checkAtomCount } from '../limits.ts';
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

function readSite({ text, line }: NumberedLine): Site {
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
    species: [{ atomicNumber, occupancy: stated > 0 && stated <= 1 ? stated : 1 }],
  };
}

function inCell(
  sites: readonly Site[],
  { text, line }: NumberedLine,
): { structure: Structure; warnings: string[] } {
  const columns = [6, 15, 24, 33, 40, 47].map((start, index) =>
    text.slice(start, start + (index < 3 ? 9 : 7)).trim(),
  );
  const isAligned = columns.every((column) => parseField(column) !== undefined);
  const fields = isAligned
    ? [...columns, text.slice(55, 66).trim()]
    : [...fieldsOf(text).slice(1, 7), fieldsOf(text).slice(7, -1).join(' ')];
  const [lengths, angles] = [0, 3].map((first) => parseVector(fields, first, line, 'the cell'));
  if (lengths.every((length) => length <= 1))
    return { structure: createStructure(sites, null, NOT_PERIODIC), warnings: [] };
  const lattice = latticeFromParameters({ lengths, angles });
  if (lattice === undefined) throw new FileError('no cell has these lengths and angles', line);
  const group = fields[6];
  if (/^(?:P ?1)?$/i.test(group))
    return { structure: createStructure(sites, lattice, PERIODIC), warnings: [] };
  const setting = settingsOfName(group.replace(/^H/, 'R')).find((candidate) => fitsCell(candidate, lattice));
  if (setting === undefined)
    throw new FileError(`the space group ${quote(group)} is not tabulated, or does not fit the cell`, line);
  const operations = operationsOf(setting);
  checkAtomCount(sites.length * operations.length, line);
  const inverse = reciprocal(lattice);
  const rows = sites.map(({ position, species }) => ({
    ...species[0],
    fractional: dotRows(inverse, position),
  }));
  const { structure } = expandAsymmetricUnit(rows, operations, lattice);
  // Some programs list the whole cell and name its group too.
  const isWhole = structure.speciesOfSite.length === sites.length;
  if (isWhole) return { structure: createStructure(sites, lattice, PERIODIC), warnings: [] };
  return { structure, warnings: [`The cell was filled by the symmetry of ${group}.`] };
}

export function* readPdb(lines: Iterable<string>): Parsed {
  let [atoms, line, found]: [NumberedLine[], number, boolean] = [[], 0, false];
  let cell: NumberedLine | undefined;
  const readModel = (): ParsedStructure => {
    const sites = atoms.map(readSite);
    return {
      labels: new Map(),
      ...(cell
        ? inCell(sites, cell)
        : { structure: createStructure(sites, null, NOT_PERIODIC), warnings: [] }),
    };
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
