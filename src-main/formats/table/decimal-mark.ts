import { FileError, quote } from '../../base/errors.ts';
import { parseNumber } from '../numbers.ts';
import type { Row } from './delimited.ts';

export type DecimalMark = '.' | ',';

const GROUPED = {
  '.': /^[+\-−]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?$/,
  ',': /^[+\-−]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?$/,
};

const [WHOLE, PLAIN] = [/^-?\d{1,20}$/, /^-?\d{1,20}(?:\.\d+)?$/];

/** Spreadsheets mark a cell as text with a leading apostrophe, or as ="…". */
export function plainCell(cell: string): string {
  return cell.replace(/^'|^="(.*)"$/, '$1');
}

/** A number with this decimal mark, its thousands perhaps grouped by the other. */
export function parseCell(cell: string, mark: DecimalMark): number | undefined {
  if (mark === '.' ? PLAIN.test(cell) : WHOLE.test(cell)) return Number(cell);
  if (!/[\d０-９]/.test(cell)) return undefined;
  const bare = plainCell(cell)
    // Full-width digits, and the accountant's (1.5) and 1.5- for a negative number.
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^\(([^-]+)\)$|^([^-]+)-$/, '-$1$2');
  const ungrouped = GROUPED[mark].test(bare)
    ? bare.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '')
    : bare;
  if (mark === '.' || /^-?\d\.\d+e[+-]\d+$/.test(bare)) return parseNumber(ungrouped);
  return ungrouped.includes('.') ? undefined : parseNumber(ungrouped.replace(',', '.'));
}

export function looksNumeric(cell: string): boolean {
  return (parseCell(cell, '.') ?? parseCell(cell, ',')) !== undefined;
}

/** The number that begins "1,5 eV" or "1,5 ± 0,1" tells of the mark too. */
function numberIn(cell: string): string {
  return /^[+\-−]?\d[\d.,]*(?=\s*[^\d\s.,'’eE:/-]|\s*eV)/.exec(cell)?.[0] ?? cell;
}

/** The mark that cells such as "0,5" or "1.25" prove. "1,234" and "1.234" prove nothing. */
function provenMark(cells: readonly string[]): DecimalMark | undefined {
  let votesForComma = 0;
  for (const cell of cells) {
    votesForComma += Number(parseCell(cell, ',') !== undefined) - Number(parseCell(cell, '.') !== undefined);
  }
  if (votesForComma === 0) return undefined;
  return votesForComma > 0 ? ',' : '.';
}

/**
 * Each column's decimal mark: by its own cells, else by the other columns', else by the delimiter, since spreadsheets write
 * semicolons where the comma is decimal. Where none of these settles "1,234", the table is refused.
 */
export function decimalMarks(
  rows: readonly Row[],
  columns: readonly number[],
  delimiter: string,
): DecimalMark[] {
  const numbers = columns.map((column) =>
    rows.map(({ cells }) => {
      const cell = cells.at(column) ?? '';
      // A nanotube's "(6,5)" is no number.
      return /[.,]/.test(cell) && !/^\(\d+,\d\d?\)$/.test(cell) ? numberIn(cell) : '';
    }),
  );
  const proven = numbers.map(provenMark);
  const ofTable = proven.find((mark) => mark !== undefined);
  const placeOf = (mark: DecimalMark, cells: readonly string[]): number =>
    cells.findIndex((cell) => cell.includes(mark) && looksNumeric(cell));
  return numbers.map((cells, index) => {
    const own = proven[index];
    if (own !== undefined) return own;
    const comma = placeOf(',', cells);
    if (comma < 0 || ofTable === ',') return ofTable ?? '.';
    if (delimiter !== ';' && ofTable === '.') return '.';
    if (delimiter === ';' && numbers.every((other) => placeOf('.', other) < 0)) return ',';
    const advice = 'write numbers with a decimal point and without grouping';
    throw new FileError(
      `the comma in ${quote(cells[comma])} may mark decimals or thousands; ${advice}`,
      rows[comma].line,
    );
  });
}
