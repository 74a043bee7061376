import { FileError, quote } from '../../base/errors.ts';
import { parseNumber } from '../numbers.ts';
import type { Row } from './delimited.ts';

export type DecimalMark = '.' | ',';

const GROUPED = {
  '.': /^[+\-−]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?$/,
  ',': /^[+\-−]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?$/,
};

/** Spreadsheets mark a cell as text with a leading apostrophe, or as ="…". */
export function plainCell(cell: string): string {
  return cell.replace(/^'|^="(.*)"$/, '$1');
}

/** A number with this decimal mark, its thousands perhaps grouped by the other. */
export function parseCell(cell: string, mark: DecimalMark): number | undefined {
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

/** The mark that cells such as "0,5" or "1.25" prove. "1,234" and "1.234" prove nothing. */
function provenMark(cells: readonly string[]): DecimalMark | undefined {
  let votesForComma = 0;
  for (const cell of cells) {
    votesForComma += Number(parseCell(cell, ',') !== undefined) - Number(parseCell(cell, '.') !== undefined);
  }
  if (votesForComma === 0) return undefined;
  return votesForComma > 0 ? ',' : '.';
}

/** Each column's decimal mark: by its own cells, else by the other columns', else a point. Never guesses at "1,234". */
export function decimalMarks(rows: readonly Row[], columns: readonly number[]): DecimalMark[] {
  const proven = columns.map((column) => provenMark(rows.map(({ cells }) => cells.at(column) ?? '')));
  const ofTable = proven.find((mark) => mark !== undefined);
  return columns.map((column, index) => {
    const mark = proven[index] ?? ofTable;
    if (mark !== undefined) return mark;
    for (const { line, cells } of rows) {
      const cell = cells.at(column) ?? '';
      if (cell.includes(',') && looksNumeric(cell)) {
        const advice = 'write numbers with a decimal point and without grouping';
        throw new FileError(`the comma in ${quote(cell)} may mark decimals or thousands; ${advice}`, line);
      }
    }
    return '.';
  });
}
