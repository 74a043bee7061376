/** An estimate, and the range that holds the truth nine times in ten. */
export interface Measure {
  readonly value: number;
  readonly interval?: readonly [number, number];
}

/** Decimals that show the interval's half-width to one digit, or to two if it begins with 1 or 2. */
export function decimalsOf({ value, interval }: Measure): number {
  const reach = interval === undefined ? 0 : Math.max(interval[1] - value, value - interval[0]);
  if (reach === 0) return interval !== undefined && value === 0 ? 0 : 3;
  return Math.min(6, Math.max(0, -Math.floor(Math.log10(reach / 3))));
}

/** Never "-0.00". */
export function withDecimals(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
}

/** An interval that lies wholly on a floor, as a metal's gap does, has no width. */
export function formatInterval(measure: Measure): string | undefined {
  const ends = measure.interval?.map((end) => withDecimals(end, decimalsOf(measure)));
  return ends && (ends[0] === ends[1] ? `exactly ${ends[0]}` : ends.join(' to '));
}

/** "0.21 (0.17 to 0.25)" */
export function formatMeasure(measure: Measure): string {
  const [value, interval] = [withDecimals(measure.value, decimalsOf(measure)), formatInterval(measure)];
  return interval === undefined ? value : `${value} (${interval})`;
}

/** No model is sure enough for 0% or 100%. */
export function formatChance(probability: number): string {
  return probability < 0.01
    ? 'under 1%'
    : probability > 0.99
      ? 'over 99%'
      : `${(100 * probability).toFixed(0)}%`;
}
