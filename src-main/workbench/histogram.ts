import { quantile } from '../base/statistics.ts';
import type { Column } from '../store/dataset-index.ts';

export type Histogram =
  | {
      readonly kind: 'numbers';
      /** Bin i is from start + i × width, up to but without the next. */
      readonly start: number;
      readonly width: number;
      readonly counts: readonly number[];
      /** Values far outside the rest, which would squeeze it into one bin. */
      readonly outliers: number;
      readonly count: number;
      readonly mean: number;
      readonly deviation: number;
      readonly quartiles: readonly [number, number];
      readonly min: number;
      readonly median: number;
      readonly max: number;
    }
  | {
      readonly kind: 'texts';
      readonly names: readonly string[];
      readonly counts: readonly number[];
      readonly count: number;
      readonly distinct: number;
    };

const BINS = 36;
const MOST_TEXTS = 8;

function roundWidth(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function ofNumbers(sorted: Float64Array): Histogram {
  const [first, last] = [quantile(sorted, 0.01), quantile(sorted, 0.99)];
  const margin = last > first ? (last - first) / 2 : Infinity;
  const shown = sorted.subarray(
    sorted.findIndex((value) => value >= first - margin),
    sorted.findLastIndex((value) => value <= last + margin) + 1,
  );
  const range = shown[shown.length - 1] - shown[0];
  const width = range === 0 ? 1 : Math.max(roundWidth(range / BINS), Number(sorted.every(Number.isInteger)));
  const binOf = (value: number): number => Math.floor(value / width + 1e-9);
  const firstBin = binOf(shown[0]);
  const counts = new Array<number>(binOf(shown[shown.length - 1]) - firstBin + 1).fill(0);
  shown.forEach((value) => counts[binOf(value) - firstBin]++);
  const mean = sorted.reduce((total, value) => total + value, 0) / sorted.length;
  return {
    kind: 'numbers',
    start: firstBin * width,
    width,
    counts,
    outliers: sorted.length - shown.length,
    count: sorted.length,
    mean,
    deviation: Math.sqrt(
      sorted.reduce((total, value) => total + (value - mean) ** 2, 0) / Math.max(1, sorted.length - 1),
    ),
    quartiles: [quantile(sorted, 0.25), quantile(sorted, 0.75)],
    min: sorted[0],
    max: sorted[sorted.length - 1],
    median: quantile(sorted, 0.5),
  };
}

/** Over the rows that `mask` marks: of the numbers if most values are numbers, else of the commonest texts. */
export function histogram({ numbers, codes, texts, order }: Column, mask: Uint8Array): Histogram {
  const [sorted, counts] = [new Float64Array(order.length), new Int32Array(texts.length)];
  let [found, worded] = [0, 0];
  order.forEach((row) => {
    if (mask[row] === 0) return;
    if (codes[row] < 0) {
      sorted[found++] = numbers[row];
    } else {
      counts[codes[row]]++;
      worded++;
    }
  });
  if (found > worded) return ofNumbers(sorted.subarray(0, found));
  // A column of ids has as many texts as rows, which would take long to sort.
  const top: number[] = [];
  counts.forEach((count, code) => {
    if (count > (top.length < MOST_TEXTS ? 0 : counts[top[MOST_TEXTS - 1]]))
      top.splice(0, top.length, ...[...top, code].sort((a, b) => counts[b] - counts[a]).slice(0, MOST_TEXTS));
  });
  return {
    kind: 'texts',
    names: top.map((code) => texts[code]),
    counts: top.map((code) => counts[code]),
    count: worded,
    distinct: counts.filter(Boolean).length,
  };
}
