import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { isMissing } from '../labels.ts';
import type { LabelValue } from '../records.ts';
import { detectEncoding, NOT_UNICODE } from '../text.ts';
import { type DecimalMark, decimalMarks, parseCell, plainCell } from './decimal-mark.ts';
import type { Row, Rows } from './delimited.ts';
import { findLayout, type LabelColumn } from './header.ts';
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
}

function strayTextWarnings(columns: readonly LabelColumn[], rows: readonly LabelRow[]): string[] {
  return columns.flatMap(({ name }, index) => {
    const texts = rows.filter(({ values }) => typeof values[index] === 'string');
    const numbers = rows.filter(({ values }) => typeof values[index] === 'number');
    if (texts.length === 0 || numbers.length < texts.length) return [];
    const example = `${quote(String(texts[0].values[index]))} on line ${String(texts[0].line)}`;
    return [
      `${quote(name)} has ${counted(texts.length, 'cell')} that training will skip as not a number: ${example}.`,
    ];
  });
}

export function labelValue(cell: string, mark: DecimalMark): LabelValue | undefined {
  return isMissing(cell) ? undefined : (parseCell(cell, mark) ?? cell.replace(/^'(?=[=+@-])/, ''));
}

/** A table of ids and labels, with or without a header, as any spreadsheet or script saves it. */
export function readLabelTable(bytes: Uint8Array, table: Rows = readRows(bytes)): LabelTable {
  const { idColumn, columns, width, body } = findLayout(table);
  const errors: FileError[] = [];
  const isSound = ({ line, cells }: Row): boolean => {
    if (cells[0].startsWith('#') && cells.filter(Boolean).length === 1) return false;
    if (
      /^(?:grand )?(?:total|sum|mean|average):?$/i.test(cells.at(idColumn) ?? '') &&
      line === body.at(-1)?.line
    )
      return false;
    let fault: string | undefined;
    if (!cells.at(idColumn)) fault = 'the row has no id';
    else if (cells.slice(width).some(Boolean))
      fault = `the row has more cells than the table's ${String(width)}`;
    if (fault !== undefined) errors.push(new FileError(fault, line));
    return fault === undefined;
  };
  const sound = body.filter(isSound);
  const marks = decimalMarks(
    sound,
    columns.map(({ index }) => index),
  );
  const rowOfId = new Map<string, LabelRow>();
  for (const { line, cells } of sound) {
    const id = plainCell(cells[idColumn]);
    const values = columns.map(({ index }, order) => labelValue(cells.at(index) ?? '', marks[order]));
    const earlier = rowOfId.get(id);
    if (earlier === undefined) rowOfId.set(id, { id, line, values });
    else if (earlier.values.some((value, index) => value !== values[index])) {
      errors.push(
        new FileError(`${quote(id)} has other values on line ${String(earlier.line)}, which are kept`, line),
      );
    }
  }
  const rows = [...rowOfId.values()];
  const warnings = strayTextWarnings(columns, rows);
  if (table.delimiter !== '' && detectEncoding(bytes) === 'windows-1252') warnings.push(NOT_UNICODE);
  return { columns, rows, errors, warnings };
}
