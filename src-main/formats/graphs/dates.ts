import type { Signal } from '../../subjects/subjects.ts';
import { PartError, type Table } from './numeric-table.ts';

/** The day that a spreadsheet numbers 1970-01-01. */
const SERIAL_EPOCH = 25_569;

const NUMERIC_DATE = /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?!\d)/;

function timeOfDay(text: string): number {
  const [, hours = '0', minutes = '0', seconds = '0', half] =
    /(\d\d?):(\d\d)(?::([\d.]+))?\s*([ap]m)?/i.exec(text) ?? new Array<string | undefined>();
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
  return 1000 * (3600 * hour + 60 * Number(minutes) + Number(seconds));
}

/** In ms, as the local clock shows it: a time of day must not move with the zone. NaN if it is no date. */
function readDate(text: string, isDayFirst: boolean): number {
  const parts = NUMERIC_DATE.exec(text)?.slice(1);
  if (parts === undefined)
    return /\d{4}/.test(text) && /[a-z]{3}/i.test(text) ? Date.parse(`${text} UTC`) : NaN;
  const [a, b, c] = parts.map(Number);
  const [year, month, day] = parts[0].length === 4 ? [a, b, c] : isDayFirst ? [c, b, a] : [c, a, b];
  if (month > 12 || day > 31) return NaN;
  return Date.UTC(year < 100 ? 2000 + year : year, month - 1, day) + timeOfDay(text);
}

function gapsOf(times: readonly number[]): number[] {
  return times.slice(1).map((time, row) => time - times[row]);
}

/** Where 01/02 may be either, the reading with the fewest different steps is taken, and then the shorter one. */
function readTimes(cells: readonly string[], heading: string): number[] | undefined {
  // A spreadsheet's serial dates. Under "time" the same numbers may be seconds.
  if (heading.startsWith('date') && cells.every((cell) => /^[2-5]\d{4}(?:[.,]\d+)?$/.test(cell)))
    return cells.map((cell) => 1000 * Math.round(86_400 * (Number(cell.replace(',', '.')) - SERIAL_EPOCH)));
  const unevenness = (times: readonly number[]): number =>
    gapsOf(times).some((gap) => gap <= 0) ? times.length : new Set(gapsOf(times)).size;
  const span = (times: readonly number[]): number => times[times.length - 1] - times[0];
  return [true, false]
    .map((isDayFirst) => cells.map((cell) => readDate(cell, isDayFirst)))
    .filter((times) => times.every(Number.isFinite))
    .sort((a, b) => unevenness(a) - unevenness(b) || span(a) - span(b))
    .at(0);
}

/** The step of each row, with room for rows that are missing, if the first column has dates. */
export function readClock(
  { name, rows }: Table,
  heading: string,
): { clock: Signal['clock']; steps: number[] } {
  const plain = { clock: undefined, steps: [...rows.keys()] };
  const times = readTimes(
    rows.map(({ cells }) => cells[0]),
    heading,
  );
  if (times === undefined) return plain;
  const gaps = gapsOf(times);
  const back = gaps.findIndex((gap) => gap <= 0);
  if (back >= 0)
    throw new PartError(name, 'its time is not later than that of the row before', rows[back + 1].line);
  const step = gaps.toSorted((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)];
  const steps = times.map((time) => Math.round((time - times[0]) / step));
  const isEven = new Set(steps).size === steps.length && steps[steps.length - 1] < 10 * steps.length;
  return isEven ? { clock: { start: times[0], step }, steps } : plain;
}
