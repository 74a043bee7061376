import { CsvError, type Options, parse } from 'csv-parse/sync';
import { FileError } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { checkDocumentSize } from '../limits.ts';
import { readLines } from '../text.ts';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Rows {
  readonly delimiter: string;
  /** Without the empty ones. */
  readonly rows: readonly Row[];
  /** The commonest number of cells in a row. */
  readonly width: number;
  /** Whether the first row is known to be the header. */
  readonly hasHeader?: boolean;
}

/** Ties go to the earlier one: "a;1,5" splits in two by either of ";" and ",". */
const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** The parser makes and drops an error for each row that is not as wide as the first, so a title would cost a stack a row. */
function parseWithoutStacks(text: string, options: Options): void {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    parse(text, options);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function split(text: string, delimiter: string, isSample = false): Row[] {
  const rows: Row[] = [];
  parseWithoutStacks(delimiter === ' ' ? text.replace(/ +/g, ' ').replace(/^ | $/gm, '') : text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t' && delimiter !== ' ',
    // A sample may end inside a quotation.
    skip_records_with_error: isSample,
    on_record: (record: string[], { lines }) => {
      const cells = record.map((cell) => cell.trim().normalize());
      if (cells.some((cell) => cell !== '')) rows.push({ line: lines, cells });
      return null;
    },
  });
  return rows;
}

function commonestWidth(rows: readonly Row[]): { width: number; count: number } {
  const widthOf = ({ cells }: Row): number => (/^#(?: |$)/.test(cells[0]) ? 0 : cells.length);
  const groups = [...Map.groupBy(rows, widthOf)].filter(([width]) => width > 1);
  const widths = groups.map(([width, members]) => ({ width, count: members.length }));
  return widths.sort((a, b) => b.count - a.count).at(0) ?? { width: 1, count: 0 };
}

/** The lines of the file that rows of the commonest width take up. */
function linesExplained(rows: readonly Row[]): number {
  const { width, count } = commonestWidth(rows);
  const alike = rows.filter(({ cells }) => count > 0 && cells.length === width);
  return sum(alike.map(({ cells }) => cells.join().split('\n').length));
}

/** The delimiter before a quotation that goes on in the next line, as a CIF in a cell does. */
const BEFORE_LONG_CELL = /^(?:[^"\n]|"[^"\n]*")*?([\t;|,])"[^"\n]*\n/m;

function detectDelimiter(whole: string): string {
  const text = whole.slice(0, 2 ** 15);
  const opening = BEFORE_LONG_CELL.exec(text);
  if (opening !== null && text.slice(0, opening.index).split('"').length % 2 === 1) return opening[1];
  const scores = DELIMITERS.map((delimiter) => {
    try {
      // Titles and ids have blanks too, so a blank must do twice as well as any other.
      return linesExplained(split(text, delimiter, true)) / (delimiter === ' ' ? 2 : 1);
    } catch {
      return 0;
    }
  });
  return Math.max(...scores) === 0 ? ',' : DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** A sheet's table need not begin in column A. */
function withoutMargin(rows: Row[]): Row[] {
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return margin === 0 ? rows : rows.map(({ line, cells }) => ({ line, cells: cells.slice(margin) }));
}

export function readDelimited(bytes: Uint8Array): Rows {
  checkDocumentSize(bytes);
  const lines = readLines(bytes).toArray();
  // Excel's way of declaring the delimiter.
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines.at(0) ?? '')?.[1];
  if (declared !== undefined) lines[0] = '';
  const text = lines.join('\n');
  const delimiter = declared ?? detectDelimiter(text);
  try {
    const rows = withoutMargin(split(text, delimiter));
    return { delimiter, rows, width: commonestWidth(rows).width };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const unclosed = lines.findIndex((line) => line.split('"').length % 2 === 0);
    throw new FileError('a quotation mark is not closed', unclosed < 0 ? undefined : unclosed + 1);
  }
}
