// A cell is read in the light of its column: "(111)" is a facet among facets, and "(111)" is −111 among amounts.
import { quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { isMissing } from '../labels.ts';
import type { LabelValue } from '../records.ts';
import { type DecimalMark, decimalMarks, parseCell } from './decimal-mark.ts';
import type { Row } from './delimited.ts';
import type { LabelColumn } from './headings.ts';
import { convert, isUnit, parseQuantity, type Quantity } from './quantities.ts';

export interface ColumnValues extends LabelColumn {
  /** One for each row; undefined where the cell is empty. */
  readonly values: readonly (LabelValue | undefined)[];
  readonly warnings: readonly string[];
}

type Values = (LabelValue | undefined)[];

const [TRUE, FALSE] = [/^(?:true|yes|wahr|vrai|[ty1])$/i, /^(?:false|no|falsch|faux|[fn0])$/i];

function commonest(texts: readonly string[]): string | undefined {
  return [...Map.groupBy(texts, (text) => text)].sort(([, a], [, b]) => b.length - a.length).at(0)?.[0];
}

/** One spelling for each class, where a column has several: "TRUE" and "true", or "Metal" and "metal". Never "Co" and "CO". */
function withOneSpelling(values: Values): Values {
  const texts = values.filter((value) => typeof value === 'string');
  if (texts.length === 0) return values;
  const distinct = [...new Set(values)].flatMap((value) => (value === undefined ? [] : String(value)));
  const [yes, no] = [TRUE, FALSE].map((pattern) => distinct.filter((text) => pattern.test(text)).length);
  if (yes + no === distinct.length && Math.max(yes, no) > 1 && distinct.some(({ length }) => length > 2))
    return values.map((value) => (value === undefined ? value : String(TRUE.test(String(value)))));
  const isWord = (text: string): boolean => /^(?:\p{L}\p{Ll}{3,}|\p{Lu}{4,})$/u.test(text);
  const words = distinct.filter(isWord);
  if (new Set(words.map((word) => word.toLowerCase())).size === words.length) return values;
  const spellings = Map.groupBy(texts.filter(isWord), (word) => word.toLowerCase());
  const chosen = new Map([...spellings].map(([word, all]) => [word, commonest(all)]));
  return values.map((value) =>
    typeof value === 'string' && isWord(value) ? chosen.get(value.toLowerCase()) : value,
  );
}

/** An accountant's brackets mean a negative number, but Miller indices and a nanotube's "(6,5)" have them too. */
function indexTest(cells: readonly string[], mark: DecimalMark): (cell: string) => boolean {
  const mayBeIndices = (cell: string): boolean => /^[(（][\d\s,]+[)）]$/.test(cell);
  if (!cells.some(mayBeIndices)) return () => false;
  const amounts = cells.flatMap((cell) => (mayBeIndices(cell) ? [] : (parseCell(cell, mark) ?? [])));
  if (amounts.length === 0) return (cell) => mayBeIndices(cell) && !/,\d{3}/.test(cell);
  return amounts.every(Number.isInteger) ? (cell) => /^\(\d{3,4}\)$/.test(cell) : () => false;
}

/** The heading's, or else that of the cells, if at least half of the filled ones have a unit. */
function unitOf(
  stated: string | null,
  quantities: readonly (Quantity | undefined)[],
  filled: number,
): string | null {
  if (stated !== null && isUnit(stated)) return stated;
  const units = quantities.flatMap((quantity) => quantity?.unit ?? []);
  return (2 * units.length >= filled ? commonest(units) : undefined) ?? stated;
}

export function readColumn(rows: readonly Row[], column: LabelColumn, mark: DecimalMark): ColumnValues {
  const cells = rows.map(({ cells }) => cells.at(column.index) ?? '');
  const areIndices = indexTest(cells, mark);
  const quantities = cells.map((cell) => (areIndices(cell) ? undefined : parseQuantity(cell, mark)));
  const filled = cells.filter((cell, row) => quantities[row] !== undefined || !isMissing(cell)).length;
  const unit = unitOf(column.unit, quantities, filled);
  const [foreign, bare]: number[][] = [[], []];
  const values = quantities.map((quantity, row) => {
    if (quantity === undefined)
      return isMissing(cells[row]) ? undefined : cells[row].replace(/^'(?=[=+@-])/, '');
    if (quantity.unit === null) {
      if (unit !== column.unit && quantity.value !== 0) bare.push(row);
      return quantity.value;
    }
    const value = unit === null ? undefined : convert(quantity.value, quantity.unit, unit);
    if (value === undefined && unit !== null) foreign.push(row);
    return value ?? cells[row];
  });
  const describe = (places: readonly number[], fault: string): string[] =>
    places
      .slice(0, 1)
      .map(
        (row) =>
          `${quote(column.name)} is in ${unit ?? ''}, but has ${counted(places.length, 'cell')} ${fault}: ${quote(cells[row])} on line ${String(rows[row].line)}.`,
      );
  return {
    ...column,
    unit,
    values: withOneSpelling(values),
    warnings: [
      ...describe(foreign, 'in another unit, kept as text'),
      ...describe(bare, 'without a unit, taken to be in the same'),
    ],
  };
}

export function readColumns(
  rows: readonly Row[],
  columns: readonly LabelColumn[],
  delimiter: string,
): ColumnValues[] {
  const indices = columns.map(({ index }) => index);
  const marks = decimalMarks(rows, indices, delimiter);
  return columns.map((column, order) => readColumn(rows, column, marks[order]));
}

export function unitsOf(columns: readonly LabelColumn[]): Map<string, string> {
  return new Map(columns.flatMap(({ name, unit }) => (unit === null ? [] : [[name, unit] as const])));
}

/** The labels that a row has. */
export function labelsAt(columns: readonly ColumnValues[], row: number): [string, LabelValue][] {
  return columns.flatMap(({ name, values }) => {
    const value = values[row];
    return value === undefined ? [] : [[name, value] as [string, LabelValue]];
  });
}
