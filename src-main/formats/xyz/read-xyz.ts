import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { maskAxes } from '../../chem/fixed-sites.ts';
import { createStructure, pureSpecies, type Structure } from '../../chem/structure.ts';
import { type Vec3, vectorOf } from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import { fromCartesianMasks, parseMoveFlags } from '../fixed-flags.ts';
import { checkAtomCount } from '../limits.ts';
import { parseField, parseVector } from '../numbers.ts';
import type { ParsedStructure } from '../records.ts';
import { type Columns, parseComment } from './comment.ts';
import { convertStatedUnits } from '../array-labels.ts';
import type { ReadOptions } from '../read-options.ts';
import { fieldsOf, type NumberedLine } from '../text.ts';
import { AtomTypes } from './atom-types.ts';

/** The lines of one frame, from its count on. */
interface Frame {
  readonly line: number;
  readonly atoms: number;
  comment?: string;
  /** Without blank lines and comments. */
  readonly rows: NumberedLine[];
}

export const COUNT_LINE = /^\s*(\d+)\s*$/;

/** The cell as older versions of ASE and ADF write it, after the atoms. */
const VECTOR_ROW = /^\s*(?:VEC[123]|Tv)\s/i;

function readPosition(fields: readonly string[], line: number, columns: Columns): Vec3 {
  if (fields.length < columns.count) {
    throw new FileError(
      `an atom's row needs ${counted(columns.count, 'field')}, but this is ${quote(fields.join(' '))}`,
      line,
    );
  }
  return vectorOf((axis) => {
    const text = fields[columns.position + axis];
    const value = parseField(text);
    if (value === undefined)
      throw new FileError(`${'xyz'[axis]} should be a number, but is ${quote(text)}`, line);
    return value;
  });
}

/** Generously, so that an atom with a typing error is not taken for a remark. */
function mayBeAtom(text: string, { position }: Columns): boolean {
  const numbers = fieldsOf(text)
    .slice(position, position + 3)
    .filter((field) => parseField(field) !== undefined);
  return numbers.length >= 2;
}

function cellOfRows(rows: readonly NumberedLine[]): Pick<Structure, 'lattice' | 'pbc'> {
  const vectors = rows.map(({ text, line }) => parseVector(fieldsOf(text), 1, line, 'a cell vector'));
  if (vectors.length > 3) throw new FileError('the frame has more than three cell vectors', rows[3].line);
  const [a, b, c] = [0, 1, 2].map((axis): Vec3 => vectors.at(axis) ?? [0, 0, 0]);
  return { lattice: [a, b, c], pbc: [true, vectors.length > 1, vectors.length > 2] };
}

/** Along x, y and z. */
function readMask(fields: readonly string[], line: number, { moveMask }: Columns): number {
  const flags = moveMask.map((column) => fields[column]);
  const mask = parseMoveFlags(flags);
  if (mask === undefined)
    throw new FileError(`move_mask should be T or F, but is ${quote(flags.join(' '))}`, line);
  return mask;
}

function readFrame({ line, atoms, comment = '', rows }: Frame, types: AtomTypes): ParsedStructure {
  const header = attempt(line + 1, () => parseComment(comment));
  if (header instanceof FileError) throw header;
  const { ownId, columns, labels } = header;
  const vectorRows = rows.filter(({ text }) => VECTOR_ROW.test(text));
  const others = rows.filter(({ text }) => !VECTOR_ROW.test(text));
  const remarks = others.slice(atoms);
  const isCounted = others.length === atoms || rows.length === atoms;
  if (
    !isCounted &&
    (remarks.length === 0 ||
      remarks.some(({ text }, at) => mayBeAtom(text, columns) && (at === 0 || startsWithElement(text))))
  )
    throw new FileError(
      `the frame announces ${counted(atoms, 'atom')} but has ${counted(others.length, 'row')}`,
    );
  const box = vectorRows.length > 0 ? cellOfRows(vectorRows) : header;
  const table = others.slice(0, atoms).map(({ text }) => fieldsOf(text));
  const lineOf = (site: number): number => others[site].line;
  const positions = table.map((fields, site) => readPosition(fields, lineOf(site), columns));
  const elements = types.atomicNumbers(
    table.map((fields) => fields[columns.element]),
    comment,
    columns.numbersAre,
    lineOf,
  );
  const { masks, warnings } = fromCartesianMasks(
    columns.moveMask.length > 0 ? table.map((fields, site) => readMask(fields, lineOf(site), columns)) : [],
    maskAxes(box),
  );
  const sites = positions.map((position, site) => ({
    position,
    species: pureSpecies(elements[site]),
    fixed: masks.at(site),
  }));
  const siteLabels = new Map(
    [...columns.quantities].map(([name, column]) => [
      name,
      Float64Array.from(table, (fields) => parseField(fields[column]) ?? NaN),
    ]),
  );
  warnings.push(...convertStatedUnits(labels, siteLabels));
  if (remarks.length > 0)
    warnings.push(
      `The text after its atoms, from line ${String(remarks[0].line)} on, was passed over: ${quote(remarks[0].text.trim())}.`,
    );
  return { ownId, structure: createStructure(sites, box.lattice, box.pbc), labels, siteLabels, warnings };
}

function startsWithElement(text: string): boolean {
  return atomicNumberOf(fieldsOf(text)[0]) !== undefined;
}

/**
 * XYZ and extended XYZ: one structure, or one error, for each frame. A frame runs up to the next line that is a lone
 * whole number, so a wrong count spoils one frame only, and atoms beyond the count are never dropped in silence.
 */
export function* readXyz(
  lines: Iterable<string>,
  options: ReadOptions = {},
): Generator<ParsedStructure | FileError> {
  const types = new AtomTypes(options);
  const finish = (frame: Frame): ParsedStructure | FileError =>
    attempt(frame.line, () => readFrame(frame, types));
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
      if (!/^\s*(?:#|$)/.test(text)) frame.rows.push({ text, line });
    } else if (!/^\s*(?:#|$)/.test(text)) {
      throw new FileError(`an XYZ file begins with the number of atoms, not with ${quote(text)}`, line);
    }
  }
  if (frame === undefined) throw new FileError('the file lists no atoms');
  yield finish(frame);
}
