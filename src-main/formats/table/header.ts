// Which of a table's rows and columns hold its ids and its labels.
import { FileError, quote } from '../../base/errors.ts';
import { looksNumeric } from './decimal-mark.ts';
import type { Row, Rows } from './delimited.ts';
import { findHeader, hasNumber, isFilled, isSameRow } from './find-header.ts';
import { findIdColumn, isUnnamed, type LabelColumn, labelColumn } from './headings.ts';
import { isUnit } from './quantities.ts';
import { withoutComments, withoutTotals } from './trimmings.ts';

export interface TableLayout {
  readonly header?: Row;
  readonly idColumn: number;
  readonly columns: readonly LabelColumn[];
  /** No row may have cells beyond this. */
  readonly width: number;
  readonly body: readonly Row[];
}

/** A column that is known to hold the ids, and a test that the cells of its header and titles fail. */
export interface KnownIds {
  readonly column: number;
  readonly has: (cell: string) => boolean;
}

/** CGCNN's word for the value in an id_prop.csv, which has no header. */
const UNNAMED = 'target';

/** Whether a column goes 0, 1, 2… or 1, 2, 3…, as an index does. */
export function countsRows(body: readonly Row[], column: number): boolean {
  const first = Number(body.at(0)?.cells.at(column));
  return first <= 1 && body.every(({ cells }, row) => cells.at(column) === String(first + row));
}

/** R writes no heading above the numbers of the rows. */
function withRowNamesHeaded(table: Rows): Rows {
  const { rows, width, delimiter } = table;
  if (!/\s/.test(delimiter) || width < 3 || rows[0].cells.length !== width - 1) return table;
  const below = rows.slice(1);
  const isShifted =
    countsRows(below, 0) && below.every(({ cells }) => cells.at(width - 1) && !looksNumeric(cells[1]));
  return isShifted ? { ...table, rows: rows.with(0, { ...rows[0], cells: ['', ...rows[0].cells] }) } : table;
}

/** A title may stand in column A above a table that begins in B. */
function firstUsedColumn(body: readonly Row[]): number {
  const first = body.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return body.length === 0 ? 0 : first;
}

function layoutUnder(header: Row, below: readonly Row[], ids?: number): TableLayout {
  const idColumn = ids ?? findIdColumn(header) ?? firstUsedColumn(below);
  const units = below.slice(0, 1).find((row) => !row.cells.at(idColumn) && !hasNumber(row));
  const body = below.filter((row) => row !== units);
  const headings = [...header.cells.entries()].filter(
    ([index, heading]) => index !== idColumn && !isUnnamed(heading),
  );
  const parsed = headings.map(([index, heading]) => labelColumn(heading, index, units?.cells.at(index)));
  // "gap (PBE)" beside "gap (HSE)": the brackets are part of the names.
  const namesakes = Map.groupBy(parsed, ({ name }) => name);
  const columns = parsed.map((column) =>
    namesakes.get(column.name)?.length !== 1
      ? {
          index: column.index,
          name: header.cells[column.index],
          unit: isUnit(column.unit ?? '') ? column.unit : null,
        }
      : column,
  );
  const repeated = [...Map.groupBy(columns, ({ name }) => name).values()].find(
    ({ length }) => length > 1,
  )?.[0];
  if (repeated !== undefined)
    throw new FileError(`two columns are named ${quote(repeated.name)}`, header.line);
  const width = Math.max(idColumn, header.cells.findLastIndex(Boolean)) + 1;
  return { header, idColumn, columns, width, body: body.filter((row) => !isSameRow(row, header)) };
}

function layoutWithoutHeader(
  body: readonly Row[],
  width: number,
  delimiter: string,
  ids?: number,
): TableLayout {
  const filled = Array.from({ length: width }, (_, index) => index).filter((index) =>
    body.some(({ cells }) => cells.at(index)),
  );
  const idColumn = ids ?? filled[0];
  const used = filled.filter((index) => index > idColumn || (index < idColumn && !countsRows(body, index)));
  const splitNumber = body.find(({ cells }) => /^(?:-0,\d+|-?\d+,0\d+)$/.test(cells.slice(1).join()));
  if (delimiter === ',' && splitNumber !== undefined) {
    throw new FileError(
      'commas seem to mark both columns and decimals; use decimal points',
      splitNumber.line,
    );
  }
  const nameOf = (order: number): string => (used.length === 1 ? UNNAMED : `${UNNAMED}_${String(order + 1)}`);
  return {
    idColumn,
    columns: used.map((index, order) => ({ index, name: nameOf(order), unit: null })),
    width,
    body,
  };
}

/** Finds the header below any title lines, or that there is none. */
export function findLayout(given: Rows, ids?: KnownIds): TableLayout {
  const table = withRowNamesHeaded(withoutComments(given));
  const { rows, width, delimiter, hasHeader = false } = table;
  const header = hasHeader
    ? rows[0]
    : findHeader(table, (row) => ids?.has(row.cells.at(ids.column) ?? '') ?? false);
  if (header !== undefined)
    return layoutUnder(header, withoutTotals(rows.slice(rows.indexOf(header) + 1)), ids?.column);
  const first = rows.findIndex((row) => row.cells.length >= width && isFilled(row));
  if (first < 0) throw new FileError('a table of labels needs a column of ids and one of values');
  return layoutWithoutHeader(withoutTotals(rows.slice(first)), width, delimiter, ids?.column);
}
