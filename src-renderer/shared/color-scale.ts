import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { extent } from '../../src-main/base/statistics.ts';

export interface ColorScale {
  readonly low: number;
  readonly high: number;
  readonly isDiverging: boolean;
}

/** Below this, differences are rounding. */
const LEAST_RANGE = 1e-5;

/** With a `centre`, it is the pale middle of the scale. Values that are missing (NaN) are left out. */
export function scaleOver(values: readonly number[], centre?: number): ColorScale {
  const known = values.filter((value) => !Number.isNaN(value));
  const [low, high] = known.length === 0 ? [0, 0] : extent(known);
  if (centre === undefined) return { low, high: Math.max(high, low + LEAST_RANGE), isDiverging: false };
  const reach = Math.max(LEAST_RANGE, high - centre, centre - low);
  return { low: centre - reach, high: centre + reach, isDiverging: true };
}

export function colorOn({ low, high, isDiverging }: ColorScale, value: number): string {
  if (Number.isNaN(value)) return 'rgb(140, 140, 140)';
  const share = Math.max(0, Math.min(1, (value - low) / (high - low)));
  // The darkest tenths are left out, since they vanish against the dark theme.
  return isDiverging ? interpolateRdBu(0.9 - 0.8 * share) : interpolateViridis(0.1 + 0.9 * share);
}

export function gradientOf(scale: ColorScale): string {
  return `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map((share) => colorOn(scale, scale.low + share * (scale.high - scale.low))).join(', ')})`;
}
