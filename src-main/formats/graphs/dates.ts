import type { Signal } from '../../subjects/subjects.ts';
import { parseCell } from '../table/decimal-mark.ts';
import { PartError, type Table } from './numeric-table.ts';

/** The day that a spreadsheet numbers 1970-01-01. */
const SERIAL_EPOCH = 25_569;

const NUMERIC_DATE = /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?!\d)/;

const MONTH = /(?<![a-z])(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;

function timeOfDay(text: string): number {
  const [, hours = '0', minutes = '0', seconds = '0', half] =
    /(\d\d?):(\d\d)(?::([\d.]+))?\s*([ap]m)?/i.exec(text) ?? new Array<string | undefined>();
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
  return 1000 * (3600 * hour + 60 * Number(minutes) + Number(seconds));
}

/** In ms, as the local clock shows it: a time of day must not move with the zone. NaN if it is no date. */
function readDate(text: string, isDayFirst: boolean): number {
  const parts = NUMERIC_DATE.exec(text)?.slice(1);
  if (parts === undefined) return /\d{4}/.test(text) && MONTH.test(text) ? Date.parse(`${text} UTC`) : NaN;
  const [a, b, c] = parts.map(Number);
  const [year, month, day] = parts[0].length === 4 ? [a, b, c] : isDayFirst ? [c, b, a] : [c, a, b];
  if (month > 12 || day > 31) return NaN;
  return Date.UTC(year < 100 ? 2000 + year : year, month - 1, day) + timeOfDay(text);
}

export function isDate(text: string): boolean {
  return (
    text.length < 60 && (Number.isFinite(readDate(text, true)) || Number.isFinite(readDate(text, false)))
  );
}

/** In ms, of a time that ends in "Z" or "+02:00". */
function offsetFromUtc(text: string): number | undefined {
  const match = /:\d\d(?:\.\d+)? ?(?:(?:UTC|GMT)?([+-])(\d\d):?(\d\d)?|Z|UTC|GMT)$/.exec(text.slice(-40));
  if (match === null) return undefined;
  const minutes = 60 * Number(match.at(2) ?? 0) + Number(match.at(3) ?? 0);
  return (match.at(1) === '-' ? -60_000 : 60_000) * minutes;
}

function gapsOf(times: readonly number[]): number[] {
  return times.slice(1).map((time, row) => time - times[row]);
}

/** Oldest first or newest first. */
function isInOrder(times: readonly number[]): boolean {
  const gaps = gapsOf(times);
  return gaps.every((gap) => gap > 0) || gaps.every((gap) => gap < 0);
}

/** Where 01/02 may be either, the reading with the fewest different steps is taken, and then the shorter one. */
function readTimes(cells: readonly string[], heading: string): number[] | undefined {
  // A spreadsheet's serial dates. Under "time" the same numbers may be seconds.
  if (heading.startsWith('date') && cells.every((cell) => /^[2-5]\d{4}(?:[.,]\d+)?$/.test(cell)))
    return cells.map((cell) => 1000 * Math.round(86_400 * (Number(cell.replace(',', '.')) - SERIAL_EPOCH)));
  const unevenness = (times: readonly number[]): number =>
    (isInOrder(times) ? 0 : times.length) + new Set(gapsOf(times.toSorted((a, b) => a - b))).size;
  const span = (times: readonly number[]): number => Math.abs(times[times.length - 1] - times[0]);
  // The clock stays in the earliest row's zone when summer time begins or ends.
  const offsets = cells.map(offsetFromUtc);
  const inOneZone = (local: readonly number[]): number[] => {
    const zone = offsets[local[0] <= local[local.length - 1] ? 0 : local.length - 1] ?? 0;
    return local.map((time, row) => time + zone - (offsets[row] ?? zone));
  };
  return [true, false]
    .map((isDayFirst) => inOneZone(cells.map((cell) => readDate(cell, isDayFirst))))
    .filter((times) => times.every(Number.isFinite))
    .sort((a, b) => unevenness(a) - unevenness(b) || span(a) - span(b))
    .at(0);
}

export interface Timeline {
  readonly clock: Signal['clock'];
  /** The step of each row. */
  readonly steps: readonly number[];
  readonly warnings: readonly string[];
}

const UNEVEN = 'Its times are not evenly spaced, but each row was taken as one step.';

/** Plain numbers, such as seconds, give only the order. A run that was restarted may count from zero again. */
function numberedSteps({ rows, mark }: Table): Timeline {
  const gaps = gapsOf(rows.map(({ cells }) => parseCell(cells[0], mark) ?? NaN));
  const steps = [...rows.keys()];
  return {
    clock: undefined,
    steps: gaps.every((gap) => gap < 0) ? steps.reverse() : steps,
    warnings: gaps.some((gap) => Math.abs(gap - gaps[0]) > Math.abs(gaps[0]) / 2) ? [UNEVEN] : [],
  };
}

/** Puts the rows in the order of the times in their first column, with room for those that are missing among dates. */
export function readTimeline(table: Table, heading: string): Timeline {
  const { name, rows } = table;
  const times = readTimes(
    rows.map(({ cells }) => cells[0]),
    heading,
  );
  if (times === undefined) return numberedSteps(table);
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const gaps = gapsOf(order.map((row) => times[row]));
  const twice = gaps.indexOf(0);
  if (twice >= 0)
    throw new PartError(
      name,
      `its time is that of line ${rows[order[twice]].line}; if the clocks went back, add the offset from UTC, as in 02:00+01:00`,
      rows[order[twice + 1]].line,
    );
  const [start, step] = [times[order[0]], gaps.toSorted((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)]];
  const steps = times.map((time) => Math.round((time - start) / step));
  const warnings = isInOrder(times)
    ? []
    : ['Its rows were not in the order of their times, and were sorted.'];
  if (new Set(steps).size === steps.length && steps[order[order.length - 1]] < 10 * steps.length)
    return { clock: { start, step }, steps, warnings };
  for (const [place, row] of order.entries()) steps[row] = place;
  return { clock: undefined, steps, warnings: [...warnings, UNEVEN] };
}
