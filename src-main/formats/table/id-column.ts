// The column of ids is the one whose cells name the structures, whatever its heading and its place.
import { plainCell } from './decimal-mark.ts';
import type { Row } from './delimited.ts';
import { countsRows, type TableLayout } from './header.ts';
import { isUnnamed, namesSubjects } from './headings.ts';

/** The structures that a table may name. */
export interface Names {
  readonly count: number;
  readonly has: (id: string) => boolean;
}

function cellsOf(rows: readonly Row[], column: number): Set<string> {
  return new Set(rows.map(({ cells }) => plainCell(cells.at(column) ?? '')).filter(Boolean));
}

/** The layout's own column, unless another names more structures. */
export function findNamingColumn({ header, idColumn, width, body }: TableLayout, names: Names): number {
  const namedBy = (rows: readonly Row[], column: number): number =>
    [...cellsOf(rows, column)].filter(names.has).length;
  const sample = body.slice(0, 200);
  // An index names structures that are called 1, 2, 3… only by chance.
  const isIndex = isUnnamed(header?.cells.at(idColumn) ?? 'id') || countsRows(sample, idColumn);
  if (!isIndex && 2 * namedBy(sample, idColumn) > sample.length) return idColumn;
  const [own, possible] = [namedBy(body, idColumn), Math.min(body.length, names.count)];
  if (!isIndex && 2 * own > possible) return idColumn;
  const mayHoldIds = (column: number): boolean => {
    const cells = [...cellsOf(sample, column)];
    return 2 * cells.length > sample.length && !cells.some((cell) => /^-?\d+[.,]\d*[1-9]/.test(cell));
  };
  const rival = Array.from({ length: width }, (_, column) => column)
    .filter((column) => column !== idColumn && mayHoldIds(column))
    .map((column) => ({ column, count: namedBy(body, column) }))
    .sort((a, b) => b.count - a.count)
    .at(0);
  if (rival === undefined) return idColumn;
  // Whole numbers may be a label whose values are ids by chance; text is not.
  const isText = [...cellsOf(sample, rival.column)].some((cell) => /\p{L}/u.test(cell));
  const winsTie =
    isUnnamed(header?.cells.at(idColumn) ?? 'id') &&
    (isText || namesSubjects(header?.cells.at(rival.column) ?? ''));
  const isBetter = rival.count > own || (rival.count === own && own > 0 && winsTie);
  return isBetter && (isText || 2 * rival.count > possible) ? rival.column : idColumn;
}
