export type CsvCell = string | number | boolean | null | undefined;

/** A spreadsheet would run text that begins with =, +, - or @ as a formula; an apostrophe keeps it text. */
function cellOf(value: CsvCell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = /^\s*[=+@-]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(cellOf).join(',')}\n`;
}

/** Without it Excel takes UTF-8 for the system's code page. */
export const BYTE_ORDER_MARK = '\ufeff';
