import { zipSync } from 'fflate';
import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { type ExpansionBudget, ExpansionError, MAX_SHEET_CELLS } from '../limits.ts';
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

/** Of the xlsx format. */
const LAST_ROW = 2 ** 20;

function damaged(cause: string): FileError {
  return new FileError(`the spreadsheet is damaged: ${cause}; save it again, as xlsx or CSV`);
}

/** The reader fills in every cell above and to the left of the last, so one stray cell could fill the memory. */
function checkExtent(sheet: Buffer): void {
  let [rows, columns] = [1, 1];
  const places =
    /<(?:\w+:)?(row|c)\s(?:[^<>]{0,200}?\s)?r=["']([^"'<>\d]*)([^"'<>]*)["'][^<>]{0,500}?(\/?)>/g;
  for (const [, tag, letters, digits, isEmpty] of sheet.toString('latin1').matchAll(places)) {
    if (!/^[A-Z]{0,3}\d+$/.test(letters + digits) || Number(digits) > LAST_ROW)
      throw damaged('a cell has no proper address');
    if (tag === 'row' || isEmpty) continue;
    const column = Buffer.from(letters).reduce((number, letter) => 26 * number + letter - 64, 0);
    [rows, columns] = [Math.max(rows, Number(digits)), Math.max(columns, column)];
  }
  if (rows * columns > MAX_SHEET_CELLS)
    throw new FileError(
      `a sheet spans more than ${counted(MAX_SHEET_CELLS, 'cell')}; delete stray cells far from the table, or save it as CSV`,
    );
}

/** The XML parts, checked and packed anew. The reader trusts a zip's headers, and waits for ever on wrong ones. */
async function soundCopy(bytes: Buffer, budget: ExpansionBudget): Promise<Buffer> {
  const parts = new Map<string, Buffer>();
  try {
    for await (const member of archiveMembers(bytes) ?? []) {
      budget.spend(member.size);
      if (/\.(?:xml|rels)$/.test(member.name)) parts.set(member.name, await member.read());
    }
  } catch (error) {
    throw error instanceof ExpansionError ? error : damaged('it cannot be unpacked');
  }
  if (!parts.has('xl/workbook.xml')) throw damaged('it has no list of its sheets');
  for (const part of parts.values()) if (part.includes('sheetData')) checkExtent(part);
  return Buffer.from(zipSync(Object.fromEntries(parts), { level: 0 }));
}

/** Each sheet of an xlsx file that holds anything, as CSV. Beside a table, sheets of notes are passed over. */
export async function sheetsOf(
  bytes: Buffer,
  budget: ExpansionBudget,
): Promise<{ sheet: string; bytes: Buffer }[]> {
  const copy = await soundCopy(bytes, budget);
  const { default: readWorkbook } = await import('read-excel-file/node');
  // A sheet whose part is missing comes without its data, and fails here too.
  const filled = await readWorkbook(copy)
    .then((sheets) => sheets.filter(({ data }) => data.length > 0))
    .catch(() => {
      throw damaged('a sheet is missing or cannot be read');
    });
  const tables = filled.filter(({ sheet, data }) => filled.length === 1 || !holdsNotes(sheet, data));
  return (tables.length > 0 ? tables : filled).map(({ sheet, data }) => {
    const lines = data.map((row) => row.map((cell) => `"${cellText(cell).replaceAll('"', '""')}"`).join(','));
    return { sheet, bytes: Buffer.from(['sep=,', ...lines].join('\n')) };
  });
}
