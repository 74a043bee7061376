import { describeError, FileError } from '../../base/errors.ts';
import type { ExpansionBudget } from '../limits.ts';
import { cellText } from '../table/cell-text.ts';
import { findIdColumn } from '../table/headings.ts';
import { archiveMembers } from './archives.ts';

/** A zip names its members again at its end. */
export function isWorkbook(bytes: Buffer): boolean {
  return (
    bytes.toString('latin1', 0, 2) === 'PK' &&
    bytes.subarray(-65_536).includes('xl/workbook.xml') &&
    bytes.subarray(-65_536).includes('[Content_Types].xml')
  );
}

const NOTES_NAME = /^(?:read[\s_-]?me|about|notes?|info(?:rmation)?|legend|licen[cs]e|instructions|cover)$/i;

/** Sentences in a single column, or one or two columns of words under a name such as "Read me". */
function holdsNotes(sheet: string, data: readonly (readonly unknown[])[]): boolean {
  const rows = data.map((row) => row.map(cellText).filter(Boolean)).filter(({ length }) => length > 0);
  const fits = (columns: number): boolean => rows.every(({ length }) => length <= columns);
  if (NOTES_NAME.test(sheet.trim()) && fits(2))
    return findIdColumn({ line: 0, cells: rows.at(0)?.slice(0, 1) ?? [] }) === undefined;
  return (
    fits(1) &&
    rows.every(([cell]) => /\p{L}/u.test(cell)) &&
    2 * rows.filter(([cell]) => cell.includes(' ')).length > rows.length
  );
}

/** Each sheet of an xlsx file that holds anything, as CSV. Beside a table, sheets of notes are passed over. */
export async function sheetsOf(
  bytes: Buffer,
  budget: ExpansionBudget,
): Promise<{ sheet: string; bytes: Buffer }[]> {
  for await (const { size } of archiveMembers(bytes) ?? []) budget.spend(size);
  const { default: readWorkbook } = await import('read-excel-file/node');
  const sheets = await readWorkbook(bytes).catch((error: unknown) => {
    throw new FileError(`the spreadsheet is damaged (${describeError(error)})`);
  });
  const filled = sheets.filter(({ data }) => data.length > 0);
  const tables = filled.filter(({ sheet, data }) => filled.length === 1 || !holdsNotes(sheet, data));
  return (tables.length > 0 ? tables : filled).map(({ sheet, data }) => {
    const lines = data.map((row) => row.map((cell) => `"${cellText(cell).replaceAll('"', '""')}"`).join(','));
    return { sheet, bytes: Buffer.from(['sep=,', ...lines].join('\n')) };
  });
}
