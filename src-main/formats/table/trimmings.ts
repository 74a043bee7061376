// What people and programs put around a table's data.
import type { Row, Rows } from './delimited.ts';
import { findIdColumn } from './headings.ts';
import { looksLikeQuantity } from './quantities.ts';

const TOTAL =
  /^(?:(?:grand |sub-?)?totals?|totale|sum|summe|gesamt|somme|mean|average|avg\.?|mittelwert|moyenne|Σ|合计|合計)(?: ?\(.*\))? ?:?$/i;
const STATISTIC =
  /^(?:median|min(?:imum)?|max(?:imum)?|count|sd|std\.?(?: ?dev\.?)?|stdev|standard deviation):?$/i;

/** Without the closing rows of totals. "Max" alone may be a name, so it counts only beside a total or a mean. */
export function withoutTotals(rows: readonly Row[]): readonly Row[] {
  const captionOf = ({ cells }: Row): string => cells.find((cell) => /[^\d\s.,+-]/.test(cell)) ?? '';
  const end = rows.findLastIndex((row) => !TOTAL.test(captionOf(row)) && !STATISTIC.test(captionOf(row))) + 1;
  return end > 0 && rows.slice(end).some((row) => TOTAL.test(captionOf(row))) ? rows.slice(0, end) : rows;
}

/** "#" alone may head a column of row numbers, but not between blanks. */
function isComment({ cells: [first] }: Row, delimiter: string): boolean {
  return first.startsWith('#') && (delimiter === ' ' || first !== '#');
}

/** Blanks part "gap (eV)" into two cells. */
function withUnitsJoined(cells: readonly string[]): string[] {
  return cells.flatMap((cell, column) => {
    if (column > 0 && /^[([]/.test(cell)) return [];
    return /^[([]/.test(cells.at(column + 1) ?? '') ? `${cell} ${cells[column + 1]}` : cell;
  });
}

/** The header that NumPy and gnuplot write: the last comment above the data that has a word for each column. */
export function commentedHeader({ rows, width, delimiter }: Rows): Row | undefined {
  const comments = rows.slice(
    0,
    Math.max(
      0,
      rows.findIndex((row) => !isComment(row, delimiter)),
    ),
  );
  return comments
    .map(({ line, cells }) => {
      const text = cells.join(delimiter).replace(/^#+\s*/, '');
      const isParted = cells.length > 1 && delimiter !== ' ';
      return {
        line,
        cells: isParted
          ? cells.with(0, cells[0].replace(/^#+\s*/, ''))
          : withUnitsJoined(text.split(/[\s,;]+/)),
      };
    })
    .findLast(({ cells }) => cells.length === width && cells.some((cell) => /\p{L}/u.test(cell)));
}

/** With a header that was a comment as a plain row, and without the other comments. */
export function withoutComments(table: Rows): Rows {
  const { rows, width, delimiter, hasHeader } = table;
  if (hasHeader === true || rows.length === 0) return table;
  const header = commentedHeader(table);
  // An id may begin with "#" too.
  const isRemark = (row: Row): boolean =>
    isComment(row, delimiter) &&
    (row.cells.filter(Boolean).length === 1 || /^#+(?:\s|$)/.test(row.cells[0]) || row.line === header?.line);
  const kept = rows.filter((row) => !isRemark(row));
  if (delimiter === ' ' && kept.length > 0 && kept[0].cells.length > width)
    kept[0] = { line: kept[0].line, cells: withUnitsJoined(kept[0].cells) };
  // Above a header of the table's own, a comment is only a comment.
  const opensWithData = kept.slice(0, 1).some(({ cells }) => cells.some(looksLikeQuantity));
  const isHeader = header !== undefined && (opensWithData || findIdColumn(header) !== undefined);
  return { ...table, rows: isHeader ? [header, ...kept] : kept };
}
