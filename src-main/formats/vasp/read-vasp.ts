// POSCAR, CONTCAR and XDATCAR, as the VASP wiki defines them.
import { FileError, quote } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { counted } from '../../base/text.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { type Lattice, reciprocal } from '../../chem/lattice.ts';
import { createStructure, PERIODIC, pureSpecies, siteCount, type Structure } from '../../chem/structure.ts';
import {
  combineRows,
  determinant,
  dotRows,
  mapRows,
  norm,
  type Vec3,
  vectorAt,
  vectorOf,
} from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import { parseMoveFlags } from '../fixed-flags.ts';
import { isGridAhead, withGrids } from '../grids/vasp-grids.ts';
import { checkAtomCount } from '../limits.ts';
import { parseField, parseVector } from '../numbers.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { fieldsOf, isBlank, LineCursor } from '../text.ts';
import { fortranNumbers } from './fortran-numbers.ts';

interface Header {
  readonly title: string;
  readonly lattice: Lattice;
  /** What Cartesian coordinates are multiplied by. */
  readonly scales: Vec3;
  readonly counts: readonly number[];
  /** One for each count; empty in VASP 4. */
  readonly elements: readonly number[];
}

/** Fortran lets numbers touch, parts them by commas, writes 3*0.0 for three zeros, and drops the E of E-100. */
function numbersInField(field: string): string[] {
  if (parseField(field) !== undefined || !/^[+-]?[\d.][\d.,*ED+-]*$/i.test(field)) return [field];
  const parts = field.split(',').flatMap((part) => {
    const repeat = /^(\d)\*([^*]+)$/.exec(part);
    return repeat === null ? [part] : new Array<string>(Number(repeat[1])).fill(repeat[2]);
  });
  // "0.5-1" or "1.2.3" is a slip of the hand, since a fixed format gives every number its decimals.
  const spaced = parts.join(' ').replace(/\.\d+(?=[+-]\d{3}(?![\d.]))/g, '$&E');
  const numbers = /\d[+-]\d*(?![\d.])|\.\d{0,2}\./.test(spaced) ? [NaN] : fortranNumbers(spaced);
  return numbers.every(Number.isFinite) ? numbers.map(String) : [field];
}

function rowOf(text: string): string[] {
  return fieldsOf(text).flatMap(numbersInField);
}

function dataOf(text = ''): string[] {
  return rowOf(text.replace(/[!#].*/, ''));
}

function leadingNumbers(text: string | undefined): number[] {
  const numbers = dataOf(text).map(parseField);
  return numbers.slice(0, numbers.includes(undefined) ? numbers.indexOf(undefined) : undefined).map(Number);
}

/** "Fe", or a potential's name such as "Fe_pv", "H.75" or "Fe_pv/1a2b3c". */
function elementOf(text: string): number | undefined {
  return atomicNumberOf(/^[a-z]{1,2}(?![a-z])/i.exec(text)?.[0] ?? '');
}

export function looksLikeVasp(head: readonly string[]): boolean {
  const isVector = (text?: string): boolean => leadingNumbers(text).length === 3;
  const hasCounts = head.slice(5, 9).some((text) => /^\s*\d+(?:\s+\d+)*\s*(?:$|[!#a-z])/i.test(text));
  return (
    [1, 3].includes(leadingNumbers(head.at(1)).length) &&
    [2, 3, 4].every((line) => isVector(head.at(line))) &&
    hasCounts
  );
}

function readHeader(cursor: LineCursor): Header {
  const title = cursor.take('the title');
  const factors = leadingNumbers(cursor.take('the scale'));
  if (factors.length === 0 || factors.includes(0))
    throw new FileError('the second line should be a scale that is not zero', cursor.line);
  const [a, b, c] = [0, 1, 2].map(() =>
    parseVector(dataOf(cursor.take('the cell')), 0, cursor.line, 'a cell vector'),
  );
  // A negative scale is the cell's volume.
  const uniform = factors[0] < 0 ? Math.cbrt(-factors[0] / Math.abs(determinant([a, b, c]))) : factors[0];
  const scales = vectorOf((axis) => (factors.length >= 3 ? factors[axis] : uniform));
  const elements = cursor
    .takeWhile((text) => /^\s*[a-z]/i.test(text))
    .flatMap(({ text, line }) =>
      dataOf(text).map((symbol) => {
        const number = elementOf(symbol);
        if (number === undefined) throw new FileError(`${quote(symbol)} does not name an element`, line);
        return number;
      }),
    );
  const counts: number[] = [];
  do {
    const more = leadingNumbers(cursor.take('the numbers of atoms'));
    if (more.length === 0 || !more.every((count) => Number.isInteger(count) && count >= 0))
      throw new FileError('this line should hold the number of atoms of each element', cursor.line);
    for (const count of more) counts.push(count);
  } while (counts.length < elements.length && /^[\s\d]+$/.test(cursor.peek() ?? ''));
  if (elements.length > 0 && counts.length !== elements.length)
    throw new FileError(
      `${counted(elements.length, 'element is', 'elements are')} named, but ${String(counts.length)} counted`,
      cursor.line,
    );
  checkAtomCount(sum(counts), cursor.line);
  return {
    title,
    lattice: mapRows([a, b, c], (row) => vectorOf((axis) => row[axis] * scales[axis])),
    scales,
    counts,
    elements,
  };
}

/** VASP 4 names no elements. Programs leave them after the coordinates, or in the title. */
function guessElements(
  { title, counts }: Header,
  rows: readonly (readonly string[])[],
): { numbers: number[]; warnings: string[] } {
  const afterRows = rows.flatMap((fields) => {
    const flags = fields.slice(3, 6).filter((field) => /^\.?(?:t|f|true|false)\.?$/i.test(field));
    return (
      elementOf(
        fields
          .slice(flags.length === 3 ? 6 : 3)
          .find((field) => /[a-z]/i.test(field))
          ?.replace(/^[!#]+/, '') ?? '',
      ) ?? []
    );
  });
  if (afterRows.length === rows.length) return { numbers: afterRows, warnings: [] };
  const formulas = title
    .split(/[^A-Za-z\d]+/)
    .filter((word) => /^(?:[A-Z][a-z]?\d*)+$/.test(word))
    .map((word) => (word.match(/[A-Z][a-z]?/g) ?? []).map(atomicNumberOf))
    .filter((numbers) => !numbers.includes(undefined));
  const named = [formulas.flat(), ...formulas].find(({ length }) => length === counts.length);
  if (named === undefined)
    throw new FileError(
      'the file names no elements (VASP 4); add a line with their symbols above the numbers of atoms',
      6,
    );
  return {
    numbers: counts.flatMap((count, kind) => new Array<number>(count).fill(named[kind] ?? 0)),
    warnings: ['The file names no elements, so they were taken from its title, in that order.'],
  };
}

function readFrame(cursor: LineCursor, header: Header, mode: string, isSelective: boolean): ParsedStructure {
  const { lattice, scales, counts, elements } = header;
  const [first, total] = [cursor.line + 1, sum(counts)];
  const rows: string[][] = [];
  while (rows.length < total)
    rows.push(rowOf(cursor.take(`atom ${String(rows.length + 1)} of ${String(total)}`)));
  const { numbers, warnings } =
    elements.length === 0
      ? guessElements(header, rows)
      : {
          numbers: counts.flatMap((count, kind) => new Array<number>(count).fill(elements[kind])),
          warnings: new Array<string>(),
        };
  const isCartesian = /^\s*[ck]/i.test(mode);
  const sites = rows.map((fields, site) => {
    const data = fields.map((field) => field.replace(/[!#].*/, ''));
    const given = parseVector(data, 0, first + site);
    const position = isCartesian
      ? vectorOf((axis) => given[axis] * scales[axis])
      : combineRows(lattice, given);
    // The flags refer to the cell vectors, also where the positions are Cartesian.
    const fixed = isSelective && data.length >= 6 ? parseMoveFlags(data.slice(3, 6)) : undefined;
    return { position, species: pureSpecies(numbers[site]), fixed };
  });
  const unflagged = isSelective ? sites.filter(({ fixed }) => fixed === undefined).length : 0;
  if (unflagged > 0)
    warnings.push(
      `${counted(unflagged, 'atom lacks', 'atoms lack')} the three flags of selective dynamics, and may move freely.`,
    );
  // Velocities follow a blank line or a word, so a row at once can only be an atom.
  if (leadingNumbers(cursor.peek()).length >= 3)
    throw new FileError(
      `there are more positions than the ${counted(total, 'atom')} that the header counts`,
      cursor.line + 1,
    );
  return { structure: createStructure(sites, lattice, PERIODIC), labels: new Map(), warnings };
}

const FRAME_LINE = /onfig/;

/** The line that says how the positions are given. Older XDATCARs leave it blank. */
function readMode(cursor: LineCursor): { mode: string; isSelective: boolean } {
  const takeWord = (): string => {
    cursor.takeWhile(isBlank);
    return leadingNumbers(cursor.peek()).length >= 3 ? '' : cursor.take('the positions');
  };
  const first = takeWord();
  const isSelective = /^\s*s/i.test(first);
  const mode = isSelective ? takeWord() : first;
  cursor.takeWhile(isBlank);
  return { mode, isSelective };
}

/** How many atoms are looked at to tell positions from velocities. */
const SAMPLE = 20;

/** In a CONTCAR, rows after a blank line are velocities, which lie near zero. Those of a frame lie near the last frame's. */
function arePositionsAhead(cursor: LineCursor, last: Structure, lattice: Lattice): boolean {
  const inverse = reciprocal(lattice);
  const start = /^\s*d/i.test(cursor.peek() ?? '') ? 1 : 0;
  let [fromLast, fromZero] = [0, 0];
  for (let site = 0; site < Math.min(SAMPLE, siteCount(last)); site++) {
    const row = leadingNumbers(cursor.peek(start + site));
    if (row.length < 3) break;
    const before = dotRows(inverse, vectorAt(last.positions, site));
    fromLast += norm(vectorOf((axis) => row[axis] - before[axis] - Math.round(row[axis] - before[axis])));
    fromZero += norm(vectorAt(row, 0));
  }
  return fromLast < fromZero / 2;
}

/** Frames must not be lost in silence. */
function* refuseLaterFrames(cursor: LineCursor): Generator<FileError> {
  const line = cursor.line + 1;
  for (let text = cursor.next(); text !== undefined; text = cursor.next())
    if (/^\s*direct configuration/i.test(text)) {
      yield new FileError('this line belongs to no frame, so the frames after it were not read', line);
      return;
    }
}

export function* readVasp(lines: Iterable<string>): Parsed {
  const cursor = new LineCursor(lines);
  const isHeaderAhead = (): boolean =>
    looksLikeVasp(Array.from({ length: 9 }, (_, distance) => cursor.peek(distance) ?? '')) &&
    !/^\s*lattice vel/i.test(cursor.peek() ?? '');
  let isTrajectory = false;
  for (let header = readHeader(cursor); ;) {
    const { mode, isSelective } = readMode(cursor);
    const frame = attempt(cursor.line, () => readFrame(cursor, header, mode, isSelective));
    const hasGrid = !(frame instanceof FileError) && isGridAhead(cursor);
    yield hasGrid ? withGrids(frame, cursor, header.lattice) : frame;
    if (frame instanceof FileError || hasGrid) return;
    isTrajectory ||= FRAME_LINE.test(mode);
    // A trajectory whose cell changes repeats the header, whose title may be blank.
    while (isBlank(cursor.peek() ?? '.') && !isHeaderAhead()) cursor.next();
    if (isHeaderAhead()) header = readHeader(cursor);
    else if (FRAME_LINE.test(cursor.peek() ?? '')) continue;
    else if (
      (isTrajectory && leadingNumbers(cursor.peek()).length >= 3) ||
      arePositionsAhead(cursor, frame.structure, header.lattice)
    )
      isTrajectory = true;
    else break;
  }
  yield* refuseLaterFrames(cursor);
}
