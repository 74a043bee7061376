import { z } from 'zod';
import { optionOf } from '../../nn/options.ts';

const option = optionOf('Windows');

/** Lengths count steps after coarsening. */
// prettier-ignore
export const windowSchema = z.strictObject({
  mode: option('Mode', z.enum(['forecast', 'fill']).default('forecast'), 'Predict the next steps, or the values that are missing'),
  lags: option('Lags', z.int().min(1).max(200).optional(), 'Steps in a window: 12 to forecast and 32 to fill, if empty'),
  horizon: option('Horizon', z.int().min(1).max(100).default(1), 'How many steps ahead'),
  singleStep: option('Single step', z.boolean().default(false), 'Predict only the last step of the horizon'),
  stride: option('Stride', z.int().min(1).optional(), 'Steps from one training window to the next: 1 to forecast and 8 to fill, if empty'),
  stepsPerDay: option('Steps in a day', z.int().min(2).optional(), 'Or in any other period; taken from the table’s times if it has them'),
  periods: option('Periods', z.int().min(0).max(14).default(0), 'Also read the same time on this many earlier days'),
  trends: option('Trends', z.int().min(0).max(8).default(0), 'Also read the same time in this many earlier weeks'),
  timeOfDay: option('Time of day', z.boolean().default(false), 'Give it to the model'),
  workday: option('Workday', z.boolean().default(false), 'Tell the model whether it is one; a table without times starts on a Monday'),
  coarsen: option('Coarsen', z.int().min(1).default(1), 'Join this many steps into one'),
  coarsenBy: option('Coarsen by', z.enum(['mean', 'sum', 'max']).default('mean'), 'How they are joined'),
  leastActivity: option('Least activity', z.number().min(0).max(1).default(0), 'Drop nodes that are zero or missing in all but this share of the training steps'),
  kernelThreshold: option('Kernel threshold', z.number().min(0).max(1).default(0.1), 'Of distances, keep the edges whose Gaussian weight is at least this'),
  hiddenShare: option('Hidden share', z.number().gt(0).max(0.6).default(0.2), 'To fill: the share of the known values that is hidden, to learn from and to score'),
  hiddenBlock: option('Hidden block', z.int().min(1).max(200).default(12), 'To fill: the mean length of a hidden stretch'),
  warmUp: option('Warm-up', z.int().min(0).max(50).default(4), 'To fill: steps at each end of a window that are read, but not predicted'),
});

export type WindowOptions = z.output<typeof windowSchema>;

export interface WindowLayout {
  readonly steps: number;
  /** Of each step: the value, whether it is known, then the time of day and the workday if asked for. */
  readonly channels: number;
  /** How far ahead each target lies. */
  readonly aheads: readonly number[];
  /** Of a node's row: its steps, then for each target the value at that time on earlier days and weeks. */
  readonly rowWidth: number;
}

export function windowLayout({
  mode,
  lags,
  horizon,
  singleStep,
  periods,
  trends,
  timeOfDay,
  workday,
}: WindowOptions): WindowLayout {
  const [steps, channels] = [
    lags ?? (mode === 'fill' ? 32 : 12),
    2 + 2 * Number(timeOfDay) + Number(workday),
  ];
  const aheads =
    mode === 'fill' ? [] : singleStep ? [horizon] : Array.from({ length: horizon }, (_, step) => step + 1);
  return { steps, channels, aheads, rowWidth: steps * channels + aheads.length * (periods + trends) };
}
