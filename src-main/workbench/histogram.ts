import { quantile } from '../base/statistics.ts';
import type { LabelValue } from '../formats/records.ts';

export type Histogram =
  | {
      readonly kind: 'numbers';
      /** Bin i is from start + i × width, up to but without the next. */
      readonly start: number;
      readonly width: number;
      readonly counts: readonly number[];
      /** Values far outside the rest, which would squeeze it into one bin. */
      readonly outliers: number;
      readonly min: number;
      readonly median: number;
      readonly max: number;
    }
  | {
      readonly kind: 'texts';
      readonly names: readonly string[];
      readonly counts: readonly number[];
      readonly distinct: number;
    };

const BINS = 36;
const MOST_TEXTS = 8;

function roundWidth(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function ofNumbers(values: readonly number[]): Histogram {
  const sorted = Float64Array.from(values).sort();
  const [min, max] = [sorted[0], sorted[sorted.length - 1]];
  const [first, last] = [quantile(sorted, 0.01), quantile(sorted, 0.99)];
  const margin = last > first ? (last - first) / 2 : Infinity;
  const shown = sorted.filter((value) => value >= first - margin && value <= last + margin);
  const range = shown[shown.length - 1] - shown[0];
  const width = range === 0 ? 1 : Math.max(roundWidth(range / BINS), Number(values.every(Number.isInteger)));
  const binOf = (value: number): number => Math.floor(value / width + 1e-9);
  const firstBin = binOf(shown[0]);
  const counts = new Array<number>(binOf(shown[shown.length - 1]) - firstBin + 1).fill(0);
  for (const value of shown) counts[binOf(value) - firstBin]++;
  const outliers = sorted.length - shown.length;
  return {
    kind: 'numbers',
    start: firstBin * width,
    width,
    counts,
    outliers,
    min,
    max,
    median: quantile(sorted, 0.5),
  };
}

/** Of the numbers if most values are numbers, else of the commonest texts. */
export function histogram(values: readonly LabelValue[]): Histogram {
  const numbers = values.filter((value) => typeof value === 'number');
  if (2 * numbers.length > values.length) return ofNumbers(numbers);
  const groups = [...Map.groupBy(values, String)].sort(([, a], [, b]) => b.length - a.length);
  const top = groups.slice(0, MOST_TEXTS);
  return {
    kind: 'texts',
    names: top.map(([name]) => name),
    counts: top.map(([, members]) => members.length),
    distinct: groups.length,
  };
}
