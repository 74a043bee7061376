// MOL and SDF, V2000 and V3000, as BIOVIA's "CTfile Formats" defines them. No hydrogen is added.
import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { createStructure, NOT_PERIODIC, pureSpecies, type Site } from '../../chem/structure.ts';
import { attempt } from '../attempt.ts';
import { idAndLabels } from '../labels.ts';
import { checkAtomCount } from '../limits.ts';
import { parseField, parseNumber, parseVector } from '../numbers.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { fieldsOf, isBlank, LineCursor, type NumberedLine } from '../text.ts';

const VERSIONED = /V[23]000\s*$/i;
const COUNTS = /^[ \d]{2}\d[ \d]{2}\d[ \d]*$/;

export function looksLikeSdf(head: readonly string[]): boolean {
  return (
    head.slice(0, 6).some((text) => VERSIONED.test(text)) ||
    (COUNTS.test(head.at(3) ?? '') && head.some((text) => /^M\s+END/.test(text)))
  );
}

function siteOf(symbol: string, coordinates: readonly string[], line: number): Site {
  const number = atomicNumberOf(symbol === 'T' ? 'H' : symbol);
  if (number === undefined)
    throw new FileError(
      `${quote(symbol)} does not name an element; query atoms and R groups have no place in a structure`,
      line,
    );
  return { position: parseVector(coordinates, 0, line), species: pureSpecies(number) };
}

function atomsOfV2000(counts: NumberedLine, below: readonly NumberedLine[]): Site[] {
  const count = Number(
    COUNTS.test(counts.text.slice(0, 6)) ? counts.text.slice(0, 3) : fieldsOf(counts.text)[0],
  );
  if (!Number.isInteger(count) || count < 0)
    throw new FileError('this line should count the atoms and bonds', counts.line);
  if (below.length < count)
    throw new FileError(`the record ends before its ${counted(count, 'atom')}`, counts.line);
  if (/^(?:\s*-?\d+\.\d{4}){3} [A-Z]/.test(below.at(count)?.text ?? ''))
    throw new FileError(
      `there are more atoms than the ${String(count)} that the record counts`,
      below[count].line,
    );
  return below.slice(0, count).map(({ text, line }) => {
    // Large coordinates fill their columns and run together.
    const columns = [0, 10, 20].map((start) => text.slice(start, start + 10).trim());
    const isAligned = text[30] === ' ' && columns.every((column) => parseField(column) !== undefined);
    const fields = isAligned ? [...columns, text.slice(31, 34).trim()] : fieldsOf(text);
    return siteOf(fields.at(3) ?? '', fields, line);
  });
}

function atomsOfV3000(below: readonly NumberedLine[]): Site[] {
  const statements: NumberedLine[] = [];
  for (const { text, line } of below.filter((one) => /^M\s+V30/.test(one.text))) {
    const [last, rest] = [statements.at(-1), text.replace(/^M\s+V30 ?/, '').trimEnd()];
    if (last?.text.endsWith('-') === true)
      statements[statements.length - 1] = { ...last, text: last.text.slice(0, -1) + rest };
    else statements.push({ text: rest, line });
  }
  const [first, end] = [/^\s*BEGIN ATOM/i, /^\s*END ATOM/i].map((mark) =>
    statements.findIndex(({ text }) => mark.test(text)),
  );
  if (first < 0 || end < first) throw new FileError('the record has no complete block of atoms');
  return statements
    .slice(first + 1, end)
    .map(({ text, line }) => siteOf(fieldsOf(text).at(1) ?? '', fieldsOf(text).slice(2), line));
}

function* dataItems(record: readonly NumberedLine[]): Generator<[string, string | number]> {
  for (const [index, { text }] of record.entries()) {
    const name = /^>[^<]*<([^>]+)>/.exec(text)?.[1];
    if (name === undefined) continue;
    let end = index + 1;
    while (end < record.length && !isBlank(record[end].text) && !/^>[^<]*</.test(record[end].text)) end++;
    const value = record
      .slice(index + 1, end)
      .map((one) => one.text.trim())
      .join(' ');
    yield [name, /^0\d/.test(value) ? value : (parseNumber(value) ?? value)];
  }
}

/** The connection table under an empty header, for the bonds and charges. */
function molfileOf(counts: NumberedLine, below: readonly NumberedLine[]): string {
  const end = below.findIndex(({ text }) => /^M\s+END/.test(text));
  return [
    '',
    '',
    '',
    ...[counts, ...below.slice(0, end < 0 ? undefined : end)].map(({ text }) => text),
    'M  END',
    '',
  ].join('\n');
}

function readRecord(record: readonly NumberedLine[]): ParsedStructure {
  // Editors strip a blank title, which moves the counts up.
  const versioned = record.slice(0, 6).findIndex(({ text }) => VERSIONED.test(text));
  const counts = record.at(versioned < 0 ? 3 : versioned);
  if (counts === undefined) throw new FileError('the record ends within its header');
  const below = record.slice(record.indexOf(counts) + 1);
  const sites = /V3000/i.test(counts.text) ? atomsOfV3000(below) : atomsOfV2000(counts, below);
  checkAtomCount(sites.length);
  const isFlat =
    sites.length > 3 && sites.every(({ position }) => position[2] === 0) && !/3D/.test(record[1].text);
  return {
    ...idAndLabels(dataItems(below)),
    title: record.indexOf(counts) === 3 ? record[0].text.trim() || undefined : undefined,
    structure: { ...createStructure(sites, null, NOT_PERIODIC), molecule: molfileOf(counts, below) },
    warnings: isFlat ? ['Every z is zero: this may be a drawing, not a geometry.'] : [],
  };
}

export function* readSdf(lines: Iterable<string>): Parsed {
  for (const cursor = new LineCursor(lines); cursor.peek() !== undefined; cursor.next()) {
    const record = cursor.takeWhile((text) => !text.startsWith('$$$$'));
    if (!record.every(({ text }) => isBlank(text))) yield attempt(record[0].line, () => readRecord(record));
  }
}
