// How far a potential's formation energies lie from DFT's. `npm run bench calibration` measures these figures.
import type { Measure } from './measure.ts';

/** In eV/atom. Nine errors in ten are smaller than `width` + `growth` × the predicted distance from the hull. */
export interface ErrorModel {
  readonly width: number;
  readonly growth: number;
}

/** By the name of the published potential. */
const MEASURED: Partial<Record<string, ErrorModel>> = {
  'nequix-oam-1': { width: 0.04, growth: 0.05 },
};

/** For a potential that was never measured: twice the least exact one that was. */
const UNMEASURED: ErrorModel = { width: 0.2, growth: 0.2 };

/** The share of errors beyond x widths falls as x to the minus this: large errors are far commoner than normal ones. */
const TAIL_POWER = 2;

/** Beyond this distance from the hull, in eV/atom, too few candidates were measured to say how the error grows. */
const FARTHEST = 1;

export function errorModelOf(potential: string | undefined): { errors: ErrorModel; isMeasured: boolean } {
  const errors = potential === undefined ? undefined : MEASURED[potential];
  return { errors: errors ?? UNMEASURED, isMeasured: errors !== undefined };
}

export function halfWidth({ width, growth }: ErrorModel, hullDistance: number): number {
  return width + growth * Math.min(FARTHEST, Math.abs(hullDistance));
}

export function withInterval(value: number, reach: number): Required<Measure> {
  return { value, interval: [value - reach, value + reach] };
}

/** That the truth is at most `limit`. The size of the error is log-logistic, so this is exactly 5% at the interval's end. */
export function chanceOfAtMost(limit: number, { value, interval }: Required<Measure>): number {
  const beyond = 0.5 / (1 + 9 * (Math.abs(value - limit) / (interval[1] - value)) ** TAIL_POWER);
  return value > limit ? beyond : 1 - beyond;
}
