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
}

const [LEAST_POINTS, MOST_POINTS] = [5, 200_000];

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

export function readPowderPattern(bytes: Uint8Array): MeasuredPattern {
  const lines: number[][] = [];
  for (const line of readLines(bytes)) {
    const numbers = numbersIn(line);
    if (numbers.length >= 2 && lines.push(numbers) > MOST_POINTS)
      throw new FileError(`A measured pattern has at most ${counted(MOST_POINTS, 'point')}.`);
  }
  const rows =
    [...Map.groupBy(lines, ({ length }) => length).values()].sort((a, b) => b.length - a.length).at(0) ?? [];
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
  };
}
