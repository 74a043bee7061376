import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { atomicNumberOf, ELEMENT_COUNT } from '../../chem/elements.ts';
import { maskAxes } from '../../chem/fixed-sites.ts';
import { createStructure, pureSpecies, type Site } from '../../chem/structure.ts';
import { vectorOf } from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import { fromCartesianMasks, parseMoveFlags } from '../fixed-flags.ts';
import { checkAtomCount } from '../limits.ts';
import { parseField } from '../numbers.ts';
import type { ParsedStructure } from '../records.ts';
import { type Columns, parseComment } from './comment.ts';

/** The lines of one frame, from its count on. */
interface Frame {
  readonly line: number;
  readonly atoms: number;
  comment?: string;
  readonly rows: string[];
}

export const COUNT_LINE = /^\s*(\d+)\s*$/;

/** "Fe", "FE", "Fe2+", "Fe_1" or 26. */
function elementOf(text: string): number | undefined {
  if (/^\d+$/.test(text))
    return Number(text) >= 1 && Number(text) <= ELEMENT_COUNT ? Number(text) : undefined;
  return atomicNumberOf(/^[a-z]*/i.exec(text)?.[0] ?? '');
}

function readSite(fields: readonly string[], line: number, columns: Columns): Site {
  if (fields.length < columns.count) {
    throw new FileError(
      `an atom's row needs ${counted(columns.count, 'field')}, but this is ${quote(fields.join(' '))}`,
      line,
    );
  }
  const atomicNumber = elementOf(fields[columns.element]);
  if (atomicNumber === undefined) {
    throw new FileError(`${quote(fields[columns.element])} does not name an element`, line);
  }
  const position = vectorOf((axis) => {
    const text = fields[columns.position + axis];
    const value = parseField(text);
    if (value === undefined)
      throw new FileError(`${'xyz'[axis]} should be a number, but is ${quote(text)}`, line);
    return value;
  });
  return { position, species: pureSpecies(atomicNumber) };
}

/** Along x, y and z. */
function readMask(fields: readonly string[], line: number, { moveMask }: Columns): number {
  const flags = moveMask.map((column) => fields[column]);
  const mask = parseMoveFlags(flags);
  if (mask === undefined)
    throw new FileError(`move_mask should be T or F, but is ${quote(flags.join(' '))}`, line);
  return mask;
}

function readFrame({ line, atoms, comment = '', rows }: Frame): ParsedStructure {
  const header = attempt(line + 1, () => parseComment(comment));
  if (header instanceof FileError) throw header;
  const { ownId, lattice, pbc, columns, labels } = header;
  const filled = [...rows.entries()].filter(([, row]) => row.trim() !== '');
  if (filled.length !== atoms) {
    throw new FileError(
      `the frame announces ${counted(atoms, 'atom')} but has ${counted(filled.length, 'row')}`,
    );
  }
  const table = filled.map(([, row]) => row.trim().split(/\s+/));
  const lineOf = (site: number): number => line + 2 + filled[site][0];
  const sites = table.map((fields, site) => readSite(fields, lineOf(site), columns));
  const { masks, warnings } = fromCartesianMasks(
    columns.moveMask.length > 0 ? table.map((fields, site) => readMask(fields, lineOf(site), columns)) : [],
    maskAxes(header),
  );
  masks.forEach((fixed, site) => (sites[site] = { ...sites[site], fixed }));
  const siteLabels = new Map(
    [...columns.quantities].map(([name, column]) => [
      name,
      Float64Array.from(table, (fields) => parseField(fields[column]) ?? NaN),
    ]),
  );
  return { ownId, structure: createStructure(sites, lattice, pbc), labels, siteLabels, warnings };
}

/**
 * XYZ and extended XYZ: one structure, or one error, for each frame. A frame runs up to the next line that is a lone
 * whole number, so a wrong count spoils one frame only, and atoms beyond the count are never dropped in silence.
 */
export function* readXyz(lines: Iterable<string>): Generator<ParsedStructure | FileError> {
  const finish = (frame: Frame): ParsedStructure | FileError => attempt(frame.line, () => readFrame(frame));
  let frame: Frame | undefined;
  let line = 0;
  for (const text of lines) {
    line++;
    if (frame !== undefined && frame.comment === undefined) {
      frame.comment = text;
    } else if (COUNT_LINE.test(text)) {
      if (frame !== undefined) yield finish(frame);
      frame = { line, atoms: Number(text), rows: [] };
    } else if (frame !== undefined) {
      checkAtomCount(frame.rows.length, line);
      frame.rows.push(text.trimStart().startsWith('#') ? '' : text);
    } else if (!/^\s*(?:#|$)/.test(text)) {
      throw new FileError(`an XYZ file begins with the number of atoms, not with ${quote(text)}`, line);
    }
  }
  if (frame === undefined) throw new FileError('the file lists no atoms');
  yield finish(frame);
}
