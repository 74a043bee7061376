import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import type { LabelValue } from '../records.ts';
import { detectEncoding, NOT_UNICODE } from '../text.ts';
import { readColumns } from './column-values.ts';
import { plainCell } from './decimal-mark.ts';
import type { Row, Rows } from './delimited.ts';
import { findLayout, type TableLayout } from './header.ts';
import type { LabelColumn } from './headings.ts';
import { findNamingColumn, type Names } from './id-column.ts';
import { readRows } from './read-rows.ts';

export interface LabelRow {
  readonly id: string;
  readonly line: number;
  /** One for each column; undefined where the cell is empty. */
  readonly values: readonly (LabelValue | undefined)[];
}

export interface LabelTable {
  readonly columns: readonly LabelColumn[];
  readonly rows: readonly LabelRow[];
  /** Rows that were left out. */
  readonly errors: readonly FileError[];
  readonly warnings: readonly string[];
  /** What it was read from, and how, for `withIdsOf`. */
  readonly source: { readonly table: Rows; readonly isEncodingGuessed: boolean };
  readonly layout: TableLayout;
}

function strayTextWarning(name: string, index: number, rows: readonly LabelRow[]): string[] {
  const texts = rows.filter(({ values }) => typeof values[index] === 'string');
  const numbers = rows.filter(({ values }) => typeof values[index] === 'number');
  if (texts.length === 0 || numbers.length < texts.length) return [];
  const example = `${quote(String(texts[0].values[index]))} on line ${String(texts[0].line)}`;
  return [
    `${quote(name)} has ${counted(texts.length, 'cell')} that training will skip as not a number: ${example}.`,
  ];
}

function labelsOf(source: LabelTable['source'], layout: TableLayout): LabelTable {
  const { idColumn, width, body } = layout;
  const errors: FileError[] = [];
  const isSound = ({ line, cells }: Row): boolean => {
    let fault: string | undefined;
    if (!cells.at(idColumn)) fault = 'the row has no id';
    else if (cells.slice(width).some(Boolean))
      fault = `the row has more cells than the table's ${String(width)}`;
    if (fault !== undefined) errors.push(new FileError(fault, line));
    return fault === undefined;
  };
  const sound = body.filter(isSound);
  const read = readColumns(sound, layout.columns, source.table.delimiter);
  const rowOfId = new Map<string, LabelRow>();
  for (const [place, { line, cells }] of sound.entries()) {
    const id = plainCell(cells[idColumn]);
    const values = read.map((column) => column.values[place]);
    const earlier = rowOfId.get(id);
    if (earlier === undefined) rowOfId.set(id, { id, line, values });
    else if (earlier.values.some((value, index) => value !== values[index])) {
      errors.push(
        new FileError(`${quote(id)} has other values on line ${String(earlier.line)}, which are kept`, line),
      );
    }
  }
  const rows = [...rowOfId.values()];
  const columns = read.map(({ index, name, unit }) => ({ index, name, unit }));
  const warnings = read.flatMap((column, order) =>
    column.warnings.length > 0 ? column.warnings : strayTextWarning(column.name, order, rows),
  );
  if (source.isEncodingGuessed) warnings.push(NOT_UNICODE);
  return { columns, rows, errors, warnings, source, layout };
}

/** A table of ids and labels, with or without a header, as any spreadsheet or script saves it. */
export function readLabelTable(bytes: Uint8Array, table: Rows = readRows(bytes)): LabelTable {
  const isEncodingGuessed = table.delimiter !== '' && detectEncoding(bytes) === 'windows-1252';
  return labelsOf({ table, isEncodingGuessed }, findLayout(table));
}

/** The same table once the structures are known, which show where its ids are and which rows are no header. */
export function withIdsOf(labels: LabelTable, names: Names): LabelTable {
  const { source, layout: first } = labels;
  const column = findNamingColumn(first, names);
  const layout = findLayout(source.table, { column, has: (cell) => names.has(plainCell(cell)) });
  if (column === first.idColumn && layout.header?.line === first.header?.line) return labels;
  return labelsOf(source, layout);
}
