import { UserError } from '../../base/errors.ts';

export type SweepValues = (string | number | boolean)[] | { low: number; high: number };

/** As people type them in the form and on the command line: "32, 64", "l1, mse" or "0.0001..0.01". */
export function parseSweepValues(text: string): SweepValues {
  const ends = text.split('..').map((end) => (end.trim() === '' ? NaN : Number(end)));
  if (ends.length > 1) {
    if (ends.length > 2 || !(ends[0] < ends[1]))
      throw new UserError(`"${text}" is not a range such as 0.001..0.01.`);
    return { low: ends[0], high: ends[1] };
  }
  const items = text.split(/[\s,]+/).filter((item) => item !== '');
  return items.map((item) => {
    if (item === 'true' || item === 'false') return item === 'true';
    return Number.isNaN(Number(item)) ? item : Number(item);
  });
}
