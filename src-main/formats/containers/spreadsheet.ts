import { describeError, FileError } from '../../base/errors.ts';
import type { ExpansionBudget } from '../limits.ts';
import { cellText } from '../table/cell-text.ts';
import { archiveMembers } from './archives.ts';

/** A zip names its members again at its end. */
export function isWorkbook(bytes: Buffer): boolean {
  return (
    bytes.toString('latin1', 0, 2) === 'PK' &&
    bytes.subarray(-65_536).includes('xl/workbook.xml') &&
    bytes.subarray(-65_536).includes('[Content_Types].xml')
  );
}

/** Each sheet of an xlsx file that holds anything, as CSV. */
export async function sheetsOf(
  bytes: Buffer,
  budget: ExpansionBudget,
): Promise<{ sheet: string; bytes: Buffer }[]> {
  for await (const { size } of archiveMembers(bytes) ?? []) budget.spend(size);
  const { default: readWorkbook } = await import('read-excel-file/node');
  const sheets = await readWorkbook(bytes).catch((error: unknown) => {
    throw new FileError(`the spreadsheet is damaged (${describeError(error)})`);
  });
  return sheets
    .filter(({ data }) => data.length > 0)
    .map(({ sheet, data }) => {
      const lines = data.map((row) =>
        row.map((cell) => `"${cellText(cell).replaceAll('"', '""')}"`).join(','),
      );
      return { sheet, bytes: Buffer.from(['sep=,', ...lines].join('\n')) };
    });
}
