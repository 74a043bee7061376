import { FileError, quote } from '../../base/errors.ts';
import { isMissing } from '../labels.ts';
import { type DecimalMark, decimalMarks, looksNumeric, parseCell } from '../table/decimal-mark.ts';
import { readDelimited, type Row } from '../table/delimited.ts';
import { commentedHeader, withoutTotals } from '../table/trimmings.ts';
import { readNetworkx } from './networkx.ts';

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Table {
  readonly name: string;
  /** Without titles and comments. */
  readonly rows: readonly Row[];
  readonly mark: DecimalMark;
}

/** A comment is the header only if it begins as one of edges, nodes or times does. */
const COMMENTED_HEADING = /^(?:source|src|from|node|time|date|step|t(?![a-z]))/i;

/** A fault in one of several files that are read together. */
export class PartError extends FileError {
  readonly file: string;

  constructor(file: string, reason: string, line?: number) {
    super(reason, line);
    this.file = file;
  }
}

/** Without what a spreadsheet adds around the data: a row over the header, totals, an empty last column. Units join their headings. */
function withoutTrimmings(given: readonly Row[]): Row[] {
  const hasNumber = ({ cells }: Row): boolean => cells.some(looksNumeric);
  const rows = [...(given.length > 2 ? withoutTotals(given) : given)];
  if (rows.length > 2 && rows[0].cells.slice(1, -1).includes('') && !rows.slice(0, 2).some(hasNumber))
    rows.shift();
  if (rows.length > 2 && rows[1].cells[0] === '' && !rows.slice(0, 2).some(hasNumber)) {
    const [header, { cells: units }, { cells: first }] = rows;
    const cells = header.cells.map((heading, column) =>
      isMissing(units.at(column) ?? '')
        ? heading
        : `${heading} (${units[column].replace(/^[([]|[)\]]$/g, '')})`,
    );
    if (units.every((unit, column) => isMissing(unit) || isNumberOrMissing(first.at(column) ?? '')))
      rows.splice(0, 2, { ...header, cells });
  }
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  return rows.map((row) => (row.cells.length > width ? { ...row, cells: row.cells.slice(0, width) } : row));
}

export function withColumns(table: Table, columns: readonly number[]): Table {
  return {
    ...table,
    rows: table.rows.map(({ line, cells }) => ({
      line,
      cells: columns.map((column) => cells.at(column) ?? ''),
    })),
  };
}

export function readTable({ name, bytes }: NamedBytes): Table {
  const table = readNetworkx(bytes) ?? readDelimited(bytes);
  const { rows, width, delimiter } = table;
  const uncommented = rows.filter(({ cells }) => !/^(?:[#%]|```)/.test(cells[0]));
  const header = commentedHeader(table);
  if (header && COMMENTED_HEADING.test(header.cells[0]) && uncommented.at(0)?.cells.some(looksNumeric))
    uncommented.unshift(header);
  const isTitle = ({ cells }: Row): boolean => width > 1 && cells.filter(Boolean).length <= 1;
  const body = uncommented.slice(
    Math.max(
      0,
      uncommented.findIndex((row) => !isTitle(row)),
    ),
  );
  if (body.length === 0) throw new PartError(name, 'the table is empty');
  const sample = body.slice(0, 200).map(({ line, cells }) => ({
    line,
    cells: cells.map((cell) => (cell.split(',').length > 2 ? '' : cell)),
  }));
  const columns = Array.from({ length: Math.min(width, 50) }, (_, column) => column);
  return {
    name,
    rows: withoutTrimmings(body),
    mark: delimiter !== ',' && decimalMarks(sample, columns, delimiter).includes(',') ? ',' : '.',
  };
}

/** NaN for an empty cell. */
export function numberAt({ name, mark }: Table, { line, cells }: Row, column: number): number {
  const cell = cells.at(column) ?? '';
  if (cell === '0') return 0;
  if (mark === '.' && /^-?\d+(?:\.\d+)?$/.test(cell)) return Number(cell);
  const value = isMissing(cell) ? NaN : parseCell(cell, mark);
  if (value === undefined) throw new PartError(name, `${quote(cell)} is not a number`, line);
  return value;
}

export function isNumberOrMissing(cell: string): boolean {
  return cell === '0' || isMissing(cell) || looksNumeric(cell);
}

/** "Node ID" and "node_id" are one heading, as are "weight (eV)" and "weight". */
export function headingsOf({ rows }: Table): string[] {
  return rows[0].cells.map((cell) => cell.toLowerCase().replace(/[\s_-]|(?<=.)[([].{0,100}[)\]]$/g, ''));
}
