import { extent } from '../../src-main/base/statistics.ts';

type Stops = readonly (readonly number[])[];

/** Blue through pale grey to red, with lightness falling evenly to both ends. */
const DIVERGING: Stops = [
  [33, 92, 190],
  [126, 168, 226],
  [232, 230, 226],
  [236, 146, 116],
  [190, 38, 42],
];

/** Violet through green to yellow, with rising lightness. */
const SEQUENTIAL: Stops = [
  [88, 50, 140],
  [52, 104, 160],
  [36, 150, 140],
  [110, 196, 96],
  [236, 200, 40],
];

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
  const stops = isDiverging ? DIVERGING : SEQUENTIAL;
  const place = 4 * Math.max(0, Math.min(1, (value - low) / (high - low)));
  const below = Math.min(3, Math.floor(place));
  return `rgb(${stops[below].map((from, channel) => Math.round(from + (place - below) * (stops[below + 1][channel] - from))).join(', ')})`;
}

export function gradientOf(scale: ColorScale): string {
  return `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map((share) => colorOn(scale, scale.low + share * (scale.high - scale.low))).join(', ')})`;
}
