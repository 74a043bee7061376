// Brings a table of a signal into one shape: a column of times, then a column for each node.
import { quote } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import { isMissing } from '../labels.ts';
import { type DecimalMark, looksNumeric, parseCell, plainCell } from '../table/decimal-mark.ts';
import type { Row } from '../table/delimited.ts';
import { findIdColumn, labelColumn } from '../table/headings.ts';
import { isDate } from './dates.ts';
import { headingsOf, numberAt, PartError, type Table, withColumns } from './numeric-table.ts';

export const TIME_HEADING = /^(?:t|time|timestamp|date|datetime|step|week|day|index|unnamed:0|)$/;

const SPAN = '[fpnuµμm]?s|sec(?:ond)?s?|min(?:ute)?s?|h|hrs?|hours?|d|days?|weeks?|months?|years?';

/** These name times only above cells that keep rising or falling: "Th" and "Ts" may be temperatures. */
const TIME_WITH_UNIT = new RegExp(
  `^(?:(?:elapsed|sim|simulation|md|unix)?(?:t|time|timestamp|timestep|step|frame|elapsed|epoch|zeit|temps)(?:in|[/,])?(?:${SPAN}|utc)?|(?=...)(?:${SPAN}))$`,
);

const NODE_HEADING =
  /^(?:(?:sensor|node|station|site|channel|detector|probe|device|atom|location)(?:id|name)?|id|name|variable)$/;

/** A spreadsheet's time of day comes with the day that it counts from. */
const TIME_OF_DAY = /^(?:1899-12-3[01]T?)?(\d\d?:\d\d.*)?$/;

/** Most cells of a table in long form would be gaps beyond this many for each row. */
const MOST_CELLS_PER_ROW = 10;

function cellsOf({ rows }: Table, column: number): string[] {
  return rows.slice(1).map(({ cells }) => cells.at(column) ?? '');
}

function holds({ rows }: Table, column: number, test: (cell: string) => boolean): boolean {
  return rows.length > 1 && rows.slice(1, 30).every(({ cells }) => test(cells.at(column) ?? ''));
}

/** Whether the numbers only rise, or only fall. */
export function isMonotonic(cells: Iterable<string>, mark: DecimalMark): boolean {
  const numbers = Array.from(cells, (cell) => parseCell(cell, mark) ?? NaN);
  return [1, -1].some((sign) => numbers.slice(1).every((number, row) => sign * (number - numbers[row]) > 0));
}

/** With a date that is spread over "date, time" or "year, month, day, hour" in one column. */
function withWholeDates(table: Table): Table {
  const headings = headingsOf(table);
  const whole = (name: string): number =>
    headings.findIndex(
      (heading, column) => heading === name && holds(table, column, (cell) => /^\d{1,4}$/.test(cell)),
    );
  const [year, month, day, hour, minute] = ['year', 'month', 'day', 'hour', 'minute'].map(whole);
  const date = headings.findIndex((_, column) =>
    holds(table, column, (cell) => isDate(cell) && !cell.includes(':')),
  );
  const clock = headings.findIndex(
    (_, column) => column !== date && holds(table, column, (cell) => cell !== '' && TIME_OF_DAY.test(cell)),
  );
  const ofDay = date >= 0 ? [date] : [year, month, day];
  const ofTime = clock >= 0 ? [clock] : [hour, minute].filter((column) => hour >= 0 && column >= 0);
  const parts = [...ofDay, ...ofTime];
  if (parts.includes(-1) || parts.length === 1) return table;
  const dateOf = ({ cells }: Row): string => {
    const at = (column: number): string => cells.at(column) ?? '';
    const time =
      clock >= 0
        ? at(clock).replace(TIME_OF_DAY, '$1')
        : `${hour < 0 ? '0' : at(hour)}:${minute < 0 ? '00' : at(minute).padStart(2, '0')}`;
    return `${ofDay.map(at).join('-')} ${time}`;
  };
  const rows = table.rows.map((row, place) => ({
    line: row.line,
    cells: [
      place === 0 && !isDate(row.cells[parts[0]]) ? 'date' : dateOf(row),
      ...row.cells.filter((_, column) => !parts.includes(column)),
    ],
  }));
  return { ...table, rows };
}

/** By its heading, or by its cells if they are dates. */
function timeColumn(table: Table): number | undefined {
  const headings = headingsOf(table);
  const tests = [
    (heading: string): boolean => TIME_HEADING.test(heading) && !/^(?:|t|index|unnamed:0)$/.test(heading),
    (_: string, column: number): boolean =>
      !isDate(table.rows[0].cells[column]) && holds(table, column, isDate),
    (heading: string, column: number): boolean =>
      heading === 't'
        ? column === 0
        : TIME_WITH_UNIT.test(heading) &&
          (column === 0 || heading.length > 3) &&
          isMonotonic(new Set(cellsOf(table, column)), table.mark),
    (heading: string): boolean => heading !== '' && TIME_HEADING.test(heading),
  ];
  return tests.map((test) => headings.findIndex(test)).find((column) => column >= 0);
}

/** The columns of a table that may have a row for each time and node. Its first rows are enough to tell. */
export function longFormColumns(table: Table): { time: number; node: number; values: number[] } | undefined {
  const [headings, time] = [headingsOf(table), timeColumn(table)];
  if (time === undefined) return undefined;
  // Beside the times, "T" is a temperature.
  const others = [...headings.keys()].filter(
    (column) => column !== time && (headings[column] === 't' || !TIME_HEADING.test(headings[column])),
  );
  const isText = (column: number): boolean =>
    holds(table, column, (cell) => !isMissing(cell) && !looksNumeric(cell));
  const node = others.find((column) => NODE_HEADING.test(headings[column])) ?? others.find(isText);
  const values = others.filter((column) => column !== node && !isText(column));
  return node === undefined || values.length === 0 ? undefined : { time, node, values };
}

/** A table whose times and nodes both repeat, turned to a row for each time. Undefined for any other. */
export function fromLongForm(given: Table): Table | undefined {
  const table = withWholeDates(given);
  const columns = longFormColumns(table);
  if (columns === undefined) return undefined;
  const [header, ...rows] = table.rows;
  const byTime = Map.groupBy(rows, ({ cells }) => cells.at(columns.time) ?? '');
  const nodeOf = ({ cells }: Row): string => plainCell(cells.at(columns.node) ?? '');
  const places = new Map([...new Set(rows.map(nodeOf))].map((name, place) => [name, place + 1]));
  const repeats = (count: number): boolean => count > 1 && count <= 0.75 * rows.length;
  if (!repeats(byTime.size) || !repeats(places.size)) return undefined;
  if (byTime.size * places.size > MOST_CELLS_PER_ROW * rows.length)
    throw new PartError(table.name, 'its nodes have few times in common; round the times to common steps');
  const value = columns.values.length === 1 ? columns.values[0] : headingsOf(table).indexOf('value');
  if (value < 0)
    throw new PartError(
      table.name,
      `a signal has one value for each time and node; of ${listed(columns.values.map((column) => quote(header.cells[column])))}, call one "value"`,
    );
  const wide = [...byTime].map(([time, members]) => {
    const cells = [time, ...new Array<string>(places.size).fill('')];
    for (const row of members) {
      const [place, cell] = [places.get(nodeOf(row)) ?? 0, row.cells.at(value) ?? ''];
      // Here a bad cell still has its own line.
      if (Number.isNaN(numberAt(table, row, value))) continue;
      if (cells[place] !== '' && cells[place] !== cell)
        throw new PartError(table.name, `${quote(nodeOf(row))} has two values at ${quote(time)}`, row.line);
      cells[place] = cell;
    }
    return { line: members[0].line, cells };
  });
  const numberOf = ({ cells }: Row): number => parseCell(cells[0], table.mark) ?? NaN;
  if (!wide.map(numberOf).includes(NaN)) wide.sort((a, b) => numberOf(a) - numberOf(b));
  const { unit } = labelColumn(header.cells[value], value);
  const names = [...places.keys()].map((name) => (unit === null ? name : `${name} [${unit}]`));
  return { ...table, rows: [{ line: header.line, cells: [header.cells[columns.time], ...names] }, ...wide] };
}

/** With its times in the first column, and without columns of remarks, which it counts. Undefined if it has no column of times. */
export function timedTable(given: Table): (Table & { readonly remarks: number }) | undefined {
  const table = withWholeDates(given);
  const [headings, time] = [headingsOf(table), timeColumn(table)];
  const holdsValues = (column: number): boolean =>
    table.rows.some(({ cells }, row) => row > 0 && looksNumeric(cells.at(column) ?? '')) ||
    cellsOf(table, column).every(isMissing);
  // A table of labels may have a date too, but it has ids.
  const hasIds = findIdColumn(given.rows[0]) !== undefined && (time !== 0 || table !== given);
  if (time === undefined || hasIds || (time > 0 && !holdsValues(0))) return undefined;
  const others = [...headings.keys()].filter(
    (column) =>
      column !== time &&
      !/^(?:index|unnamed:0|step|frame)$/.test(headings[column]) &&
      (column > 0 || headings[0] !== ''),
  );
  const values = others.filter(holdsValues);
  if (values.length === 0) return undefined;
  const isAsWanted = time === 0 && values.length === headings.length - 1;
  return {
    ...(isAsWanted ? table : withColumns(table, [time, ...values])),
    remarks: others.length - values.length,
  };
}
