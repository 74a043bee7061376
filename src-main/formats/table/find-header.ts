// Which row is the header, among titles, pairs such as "Date, March", and data that may itself be text.
import { isMissing } from '../labels.ts';
import { looksNumeric } from './decimal-mark.ts';
import type { Row, Rows } from './delimited.ts';
import { findIdColumn, namesSubjects, plainHeading } from './headings.ts';
import { looksLikeQuantity } from './quantities.ts';

/** The header is looked for in this many rows. */
const HEAD_ROWS = 60;

const TITLE_KEY =
  /:$|^(?:title|date|time|authors?|operator|user|project|batch|version|comments?|notes?|description|(?:created|exported|generated)(?:by|on|at)?)$/;

/** What stands where a number should: an error of a spreadsheet, a rough value or an excuse. */
const SPOILED =
  /^#[A-Z]|^[+-]?inf(?:inity)?$|^(?:failed|pending|tbd|n\.d\.)$|^(?:about|approx\.?|ca\.?|[~≈<>≤≥]=?) ?[+-]?\d|^[+-]?\d+[.,]\d/i;

/** A number, or a spoiled one, which must not be taken for a heading. */
export function hasNumber({ cells }: Row): boolean {
  return cells.some((cell) => looksLikeQuantity(cell) || SPOILED.test(cell));
}

export function isFilled({ cells }: Row): boolean {
  return cells.filter((cell) => !isMissing(cell)).length > 1;
}

export function isSameRow({ cells }: Row, other: Row): boolean {
  return cells.length === other.cells.length && cells.every((cell, column) => cell === other.cells[column]);
}

/** 2 for a heading that only ids have, 1 for one that they often have, else 0. */
function idRank(row: Row): number {
  const column = findIdColumn(row);
  if (column !== undefined) return /^(?:name|file)$/.test(plainHeading(row.cells[column])) ? 1 : 2;
  return Number(namesSubjects(row.cells.find(Boolean) ?? ''));
}

function isTitlePair({ cells }: Row): boolean {
  return cells.filter(Boolean).length === 2 && TITLE_KEY.test(plainHeading(cells[0]));
}

/** "mp-149" and "mp-2" have one shape. */
function shapeOf({ cells }: Row): string {
  return (cells.find(Boolean) ?? '').replace(/\d+/g, '0');
}

/** Whether the row's first cell is of the series that the rows below it form; undefined if they form none. */
function continuesSeries(row: Row, below: readonly Row[]): boolean | undefined {
  const shapes = new Set(below.slice(0, 5).map(shapeOf));
  const [shape = ''] = shapes;
  return shapes.size === 1 && shape.includes('0') ? shapeOf(row) === shape : undefined;
}

/** The first row that could be the header is it, unless a later one has better evidence. `isKnown` tells rows of data. */
export function findHeader({ rows, width }: Rows, isKnown: (row: Row) => boolean): Row | undefined {
  const head = rows.slice(0, HEAD_ROWS);
  const firstKnown = head.findIndex(isKnown);
  const isData = head.map((row) => row.cells.length >= width && hasNumber(row));
  const dataIn = (from: number, to?: number): number => isData.slice(from, to).filter(Boolean).length;
  const gapsIn = ({ cells }: Row): number => width - cells.filter(Boolean).length;

  const couldBeHeader = (row: Row, place: number): boolean => {
    const [below, rank] = [head.slice(place + 1), idRank(row)];
    const series = continuesSeries(row, below);
    if (series === true && rank < 2) return false;
    if (rank > 0) return isFilled(row);
    if (row.cells.length < width || !(isFilled(row) || (row.cells[0] === '' && gapsIn(row) === 1)))
      return false;
    if (!hasNumber(row) && dataIn(place + 1) > 0) return true;
    // Above text, or with headings such as "0.15 bar", only its place outside the data tells a header.
    const recurs = row.cells.some((cell, column) => below.some(({ cells }) => cells.at(column) === cell));
    const isOutside = series === false ? below.length > 1 : place + 1 === firstKnown && !hasNumber(row);
    return isOutside && !recurs && !row.cells.some(looksNumeric);
  };

  let best = -1;
  for (const [place, row] of head.slice(0, firstKnown < 0 ? undefined : firstKnown).entries()) {
    const header = best < 0 ? undefined : head[best];
    if (!couldBeHeader(row, place) || (header !== undefined && isSameRow(row, header))) continue;
    const passed = dataIn(best + 1, place);
    if (passed > 0 && passed >= dataIn(place + 1) && (header !== undefined || idRank(row) < 2)) break;
    const [rank, toBeat] = [idRank(row), header === undefined ? 0 : idRank(header)];
    const opensBlock = place > 0 && row.line > head[place - 1].line + 1 && isData[place + 1];
    const followsTitle =
      header === undefined ||
      (toBeat < 2 && gapsIn(row) < gapsIn(header) && isFilled(header)) ||
      (toBeat < 2 && [header, head[place - 1]].some(isTitlePair));
    if ((rank > 0 && rank >= toBeat) || (toBeat < 2 && opensBlock) || (passed === 0 && followsTitle))
      best = place;
  }
  return best < 0 ? undefined : head[best];
}
