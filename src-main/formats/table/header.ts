import { FileError, quote } from '../../base/errors.ts';
import { isMissing } from '../labels.ts';
import { looksNumeric } from './decimal-mark.ts';
import type { Rows, Row } from './delimited.ts';

export interface LabelColumn {
  readonly index: number;
  readonly name: string;
  readonly unit: string | null;
}

export interface TableLayout {
  readonly idColumn: number;
  readonly columns: readonly LabelColumn[];
  /** No row may have cells beyond this. */
  readonly width: number;
  readonly body: readonly Row[];
}

/** Best first, compared without case, blanks or punctuation. */
const ID_HEADINGS = [
  'materialid',
  'id',
  'mpid',
  'cifid',
  'structureid',
  'qmofid',
  'entryid',
  'jid',
  'refcode',
  'filename',
  'file',
  'name',
];

/** CGCNN's word for the value in an id_prop.csv, which has no header. */
const UNNAMED = 'target';

export function findIdColumn({ cells }: Row): number | undefined {
  const headings = cells.map((cell) => cell.toLowerCase().replace(/[\s_#-]/g, ''));
  return ID_HEADINGS.map((heading) => headings.indexOf(heading)).find((index) => index >= 0);
}

/** "gap (eV)" and "gap [eV]" carry a unit; "E(PBE)" is a name. */
export function labelColumn(heading: string, index: number, unitBelow = ''): LabelColumn {
  const name = heading.replace(/\s+/g, ' ').replace('（', '(').replace('）', ')');
  const match = /^(.+?)(?:\s+\((.+)\)|\s*\[(.+)\]|\((m?eV(?:\/atom)?)\))$/.exec(name);
  if (match === null) return { index, name, unit: unitBelow.replace(/^[([](.*)[)\]]$/, '$1') || null };
  return { index, name: match[1], unit: match.at(2) ?? match.at(3) ?? match[4] };
}

/** A number, or a spoiled one, which must not be taken for a heading. */
function hasNumber({ cells }: Row): boolean {
  return cells
    .slice(1)
    .some((cell) => looksNumeric(cell) || /(?:^|\s)[+-]?\d+[.,]\d|^#[A-Z]|^[+-]?inf(?:inity)?$/i.test(cell));
}

function layoutUnder(header: Row, below: readonly Row[]): TableLayout {
  const idColumn = findIdColumn(header) ?? 0;
  const units = below.slice(0, 1).find((row) => !row.cells.at(idColumn) && !hasNumber(row));
  const body = below.filter((row) => row !== units);
  const headings = [...header.cells.entries()].filter(
    ([index, heading]) => index !== idColumn && !/^(?:Unnamed: \d+)?$/.test(heading),
  );
  const parsed = headings.map(([index, heading]) => labelColumn(heading, index, units?.cells.at(index)));
  // "gap (PBE)" beside "gap (HSE)": the brackets are part of the names.
  const columns = parsed.map((column) =>
    parsed.some((other) => other !== column && other.name === column.name)
      ? { index: column.index, name: header.cells[column.index], unit: null }
      : column,
  );
  const repeated = columns.find(
    (column, index) => columns.findIndex(({ name }) => name === column.name) < index,
  );
  if (repeated !== undefined)
    throw new FileError(`two columns are named ${quote(repeated.name)}`, header.line);
  const isRepeatedHeader = ({ cells }: Row): boolean => cells.join() === header.cells.join();
  const width = header.cells.findLastIndex((heading) => heading !== '') + 1;
  return { idColumn, columns, width, body: body.filter((row) => !isRepeatedHeader(row)) };
}

function layoutWithoutHeader(body: readonly Row[], width: number, delimiter: string): TableLayout {
  const [idColumn, ...used] = Array.from({ length: width }, (_, index) => index).filter((index) =>
    body.some(({ cells }) => cells.at(index)),
  );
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
export function findLayout({ rows, width, delimiter, hasHeader = false }: Rows): TableLayout {
  if (hasHeader) return layoutUnder(rows[0], rows.slice(1));
  const isFilled = ({ cells }: Row): boolean => cells.filter((cell) => !isMissing(cell)).length > 1;
  const firstWithNumber = rows.findIndex((row) => row.cells.length >= width && hasNumber(row));
  const above = rows.slice(0, firstWithNumber < 0 ? 20 : firstWithNumber + 1).filter(isFilled);
  const header =
    above.find((row) => findIdColumn(row) !== undefined) ??
    above.find((row) => row.cells.length >= width && !hasNumber(row) && firstWithNumber >= 0);
  if (header !== undefined) return layoutUnder(header, rows.slice(rows.indexOf(header) + 1));
  const first = above.find((row) => row.cells.length >= width);
  if (first === undefined) throw new FileError('a table of labels needs a column of ids and one of values');
  return layoutWithoutHeader(rows.slice(rows.indexOf(first)), width, delimiter);
}
