// A measured powder pattern: two columns or more, as .xy, .xye, .dat or CSV, under any header.
import { FileError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { parseField } from './numbers.ts';
import { readLines } from './text.ts';

export interface MeasuredPattern {
  /** 2θ in degrees, rising. */
  readonly angles: readonly number[];
  /** The strongest is 100. */
  readonly intensities: readonly number[];
  readonly warnings: readonly string[];
}

interface Line {
  /** From 1. */
  readonly number: number;
  readonly values: readonly number[];
}

const [LEAST_POINTS, MOST_POINTS, MOST_REMARKS] = [5, 200_000, 10_000];

/** Or a line with nothing in its cells. */
const COMMENT = /^[\s,;]*(?:[#!]|$)/;

/** A comma parts them only where nothing else does, since it may be a decimal mark. */
function cellsOf(text: string): string[] {
  if (/[;|\t]/.test(text)) return text.replaceAll('"', '').split(/[;|\t]/);
  if (text.includes('"'))
    return [...text.matchAll(/"([^"]*)"|[^,\s]+/g)].map((match) => match.at(1) ?? match[0]);
  return text.split(/\s/.test(text) ? /\s*,\s+|\s+,\s*|\s+/ : ',');
}

/** The numbers that a line begins with. The first that has a decimal mark shows which mark groups thousands. */
function numbersIn(line: string): number[] {
  const cells = cellsOf(line.normalize('NFKC').trim()).flatMap((cell) => cell.trim() || []);
  const mark = /[.,](?=\d*(?:;|$))/.exec(cells.join(';'))?.[0];
  const grouping = mark === ',' ? /[. '](?=\d{3}(?!\d))/g : /[, '](?=\d{3}(?!\d))/g;
  const numbers = cells.map((cell) => parseField(cell.replace(grouping, '')));
  return numbers.slice(0, numbers.includes(undefined) ? numbers.indexOf(undefined) : undefined).map(Number);
}

/** Headers are often wrong, so the angle is the column that only rises or only falls, and is no count of the rows. */
function angleColumn(rows: readonly (readonly number[])[], width: number): number | undefined {
  const fitting = Array.from({ length: width }, (_, column) => column).filter((column) => {
    const values = rows.map((row) => row[column]);
    const sign = Math.sign(values[values.length - 1] - values[0]);
    const isMonotonic = values.every((value, at) => at === 0 || sign * (value - values[at - 1]) >= 0);
    return sign !== 0 && isMonotonic && values.every((value) => value >= 0 && value <= 180);
  });
  return (
    fitting.find((column) => rows.some((row, at) => row[column] !== rows[0][column] + at)) ?? fitting.at(0)
  );
}

/** A header and a footer may say anything, but a line among the rows should have been one. */
function warningsOf(lines: readonly Line[], rows: readonly Line[]): string[] {
  const [read, first, last] = [new Set(rows), rows[0].number, rows[rows.length - 1].number];
  const lost = lines.filter((line) => line.number > first && line.number < last && !read.has(line));
  if (lost.length === 0) return [];
  return [`${counted(lost.length, 'row')} could not be read, the first on line ${lost[0].number}.`];
}

export function readPowderPattern(bytes: Uint8Array): MeasuredPattern {
  const lines: Line[] = [];
  let number = 0;
  for (const text of readLines(bytes)) {
    number++;
    if (!COMMENT.test(text) && lines.push({ number, values: numbersIn(text) }) > MOST_POINTS + MOST_REMARKS)
      break;
  }
  const numeric = lines.filter(({ values }) => values.length >= 2);
  if (numeric.length > MOST_POINTS || lines.length > MOST_POINTS + MOST_REMARKS)
    throw new FileError(`A measured pattern has at most ${counted(MOST_POINTS, 'point')}.`);
  const byWidth = [...Map.groupBy(numeric, ({ values }) => values.length).values()];
  const table = byWidth.sort((a, b) => b.length - a.length).at(0) ?? [];
  const rows = table.map(({ values }) => values);
  if (rows.length < LEAST_POINTS)
    throw new FileError('A measured pattern needs rows of 2θ and intensity, and this file has none.');
  const angle = angleColumn(rows, rows[0].length);
  if (angle === undefined)
    throw new FileError('No column of this file is an angle that runs one way between 0 and 180°.');
  const intensity = angle + 1 < rows[0].length ? angle + 1 : angle - 1;
  const strongest = rows.reduce((most, row) => Math.max(most, row[intensity]), 0);
  if (strongest === 0) throw new FileError('No intensity in this file is above zero.');
  rows.sort((a, b) => a[angle] - b[angle]);
  return {
    angles: rows.map((row) => row[angle]),
    intensities: rows.map((row) => (100 * row[intensity]) / strongest),
    warnings: warningsOf(lines, table),
  };
}
