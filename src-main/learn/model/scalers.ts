import { UserError } from '../../base/errors.ts';
import { deviation, extent, mean, quantile } from '../../base/statistics.ts';

/** value = center + scale × scaled */
export interface Scaler {
  readonly center: number;
  readonly scale: number;
}

export interface ScalerSettings {
  readonly scaler: 'standard' | 'minmax' | 'robust';
  readonly scalerLow?: number;
  readonly scalerHigh?: number;
  readonly unitVariance?: boolean;
}

/** The normal distribution's quantile, by Newton's method on the Taylor series of its distribution function. */
function normalQuantile(share: number): number {
  let x = 0;
  for (let round = 0; round < 50; round++) {
    let series = x;
    for (let order = 3, term = x; Math.abs(term) > 1e-16; order += 2) series += term *= (x * x) / order;
    x -= series + (0.5 - share) * Math.sqrt(2 * Math.PI) * Math.exp((x * x) / 2);
  }
  return x;
}

/** A constant target, or one that is mostly a single value, has no spread of the kind asked for. */
function firstSpread(...spreads: number[]): number {
  return spreads.find((spread) => spread > 1e-12) ?? 1;
}

/** Missing values (NaN) are left out. */
export function fitScaler(all: readonly number[], settings: ScalerSettings): Scaler {
  const values = all.filter((value) => !Number.isNaN(value));
  if (settings.scaler === 'standard') return { center: mean(values), scale: firstSpread(deviation(values)) };
  const isRobust = settings.scaler === 'robust';
  const { scalerLow: low = isRobust ? 25 : 0, scalerHigh: high = isRobust ? 75 : 1 } = settings;
  if (low >= high) throw new UserError('scalerLow must be less than scalerHigh.');
  if (!isRobust) {
    const [least, most] = extent(values);
    const scale = firstSpread(most - least) / (high - low);
    return { center: least - low * scale, scale };
  }
  if (low < 0.01 || high > 99.99)
    throw new UserError('The robust scaler’s percentiles must lie between 0.01 and 99.99.');
  const sorted = Float64Array.from(values).sort();
  const ofNormal =
    settings.unitVariance === true ? normalQuantile(high / 100) - normalQuantile(low / 100) : 1;
  const spread = (quantile(sorted, high / 100) - quantile(sorted, low / 100)) / ofNormal;
  return { center: quantile(sorted, 0.5), scale: firstSpread(spread, deviation(values)) };
}
