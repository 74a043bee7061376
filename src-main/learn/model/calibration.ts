// How a model's raw outputs become estimates and intervals. learn/evaluation/calibrate.ts fits these numbers.
import { z } from 'zod';
import { sum } from '../../base/statistics.ts';
import type { Composition } from '../../chem/composition.ts';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import {
  atLeastFloor,
  type Estimate,
  outputCount,
  type Quantity,
  sizeFactor,
  softmax,
  type Target,
} from './targets.ts';

export const INTERVAL_LEVEL = 0.9;

export const calibrationSchema = z.object({
  /** An interval reaches `factor` × (spread + `base`) to either side; `base` is in the target's unit, per atom for a total. */
  interval: z.object({ base: z.number().min(0), factor: z.number().min(0) }).optional(),
  /** The composition model's `share` of the value. It predicts the mean of `byElement`[Z − 1] over the atoms. */
  blend: z
    .object({ share: z.number().min(0).max(1), byElement: z.array(z.number()).length(ELEMENT_COUNT) })
    .optional(),
  /** Divides the logits of classes. */
  temperature: z.number().positive().optional(),
});

export type Calibration = z.output<typeof calibrationSchema>;

/** One target on one row, before any floor or softmax. Of a total, it is per atom. */
export interface RawForecast {
  /** [value] in the target's unit, or the logits. */
  readonly values: readonly number[];
  /** In the target's unit; 0 for classes. */
  readonly spread: number;
}

export interface Forecast {
  readonly estimate: Estimate;
  readonly interval?: readonly [number, number];
}

export function rawForecast(
  targets: readonly Target[],
  index: number,
  reading: Record<'outputs' | 'spread', Float32Array>,
  row: number,
): RawForecast {
  const target = targets[index];
  const first = row * outputCount(targets) + outputCount(targets.slice(0, index));
  if (target.kind === 'classification')
    return { values: [...reading.outputs.subarray(first, first + target.classes.length)], spread: 0 };
  return {
    values: [target.center + target.scale * reading.outputs[first]],
    spread: target.scale * reading.spread[first],
  };
}

export function blended(value: number, composition: Composition, blend: Calibration['blend']): number {
  if (blend === undefined) return value;
  const total = sum([...composition].map(([number, amount]) => amount * blend.byElement[number - 1]));
  return (1 - blend.share) * value + (blend.share * total) / sum(composition.values());
}

function quantityForecast(
  target: Quantity,
  { values, spread }: RawForecast,
  composition: Composition,
  { interval, blend }: Calibration,
): Forecast {
  const [value, size] = [blended(values[0], composition, blend), sizeFactor(target, composition)];
  const at = (offset: number): number => size * atLeastFloor(target, value + offset);
  if (interval === undefined) return { estimate: [at(0)] };
  const reach = interval.factor * (spread + interval.base);
  return { estimate: [at(0)], interval: [at(-reach), at(reach)] };
}

export function forecast(
  target: Target,
  raw: RawForecast,
  composition: Composition,
  calibration: Calibration = {},
): Forecast {
  if (target.kind === 'regression') return quantityForecast(target, raw, composition, calibration);
  return { estimate: softmax(raw.values.map((logit) => logit / (calibration.temperature ?? 1))) };
}
