import { FileError, quote } from '../../base/errors.ts';
import { isMissing } from '../labels.ts';
import { type DecimalMark, decimalMarks, looksNumeric, parseCell } from '../table/decimal-mark.ts';
import { readDelimited, type Row } from '../table/delimited.ts';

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

/** A fault in one of several files that are read together. */
export class PartError extends FileError {
  readonly file: string;

  constructor(file: string, reason: string, line?: number) {
    super(reason, line);
    this.file = file;
  }
}

export function readTable({ name, bytes }: NamedBytes): Table {
  const { rows, width, delimiter } = readDelimited(bytes);
  const uncommented = rows.filter(({ cells }) => !/^[#%]/.test(cells[0]));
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
    rows: body,
    mark: delimiter !== ',' && decimalMarks(sample, columns).includes(',') ? ',' : '.',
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

/** "Node ID" and "node_id" are one heading. */
export function headingsOf({ rows }: Table): string[] {
  return rows[0].cells.map((cell) => cell.toLowerCase().replace(/[\s_-]/g, ''));
}
