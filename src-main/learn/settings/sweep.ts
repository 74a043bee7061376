import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { counted } from '../../base/text.ts';
import { loopSettingsSchema } from './settings.ts';

const value = z.union([z.string(), z.number(), z.boolean()]);
const range = z.strictObject({ low: z.number(), high: z.number() });

const MAX_TRIALS = 200;

export const sweepSchema = z.strictObject({
  /** By setting or model option: the values to try, or a range to draw from. */
  vary: z.record(z.string(), z.union([z.array(value).min(1), range])),
  /** Draw this many at random. If absent, every combination is tried. */
  trials: z.int().min(1).max(MAX_TRIALS).optional(),
  /** Drop the worse half at a quarter of the way, and again at half. */
  prune: z.boolean().default(true),
});

export type Sweep = z.output<typeof sweepSchema>;
export type Trial = Readonly<Record<string, z.output<typeof value>>>;

/** Trials are ranked by their validation error, which means nothing if these differ. */
const MUST_MATCH = [
  'split',
  'splitColumn',
  'splitSeed',
  'valShare',
  'testShare',
  'task',
  'dataset',
  'targets',
  'ensemble',
];

/** On a logarithmic scale if the range spans a factor of ten; whole if both ends are whole and over 1 apart. */
function draw({ low, high }: z.output<typeof range>, random: Random): number {
  const drawn = low > 0 && high >= 10 * low ? low * (high / low) ** random.next() : random.between(low, high);
  const isWhole = Number.isInteger(low) && Number.isInteger(high) && high - low > 1;
  return isWhole ? Math.round(drawn) : Number(drawn.toPrecision(3));
}

export function sweepTrials({ vary, trials }: Sweep, seed: number): Trial[] {
  const axes = Object.entries(vary);
  if (axes.length === 0) throw new UserError('A sweep needs a setting to vary.');
  const fixed = axes.find(([name]) => MUST_MATCH.includes(name));
  if (fixed !== undefined)
    throw new UserError(`A sweep cannot vary ${fixed[0]}: its trials would not be comparable.`);
  if (trials !== undefined) {
    const random = new Random(seed);
    const drawn = new Map<string, Trial>();
    for (let attempt = 0; attempt < 100 * trials && drawn.size < trials; attempt++) {
      const trial = Object.fromEntries(
        axes.map(([name, values]) => [
          name,
          Array.isArray(values) ? random.pick(values) : draw(values, random),
        ]),
      );
      drawn.set(JSON.stringify(trial), trial);
    }
    return [...drawn.values()];
  }
  return axes.reduce<Trial[]>(
    (grid, [name, values]) => {
      if (!Array.isArray(values))
        throw new UserError(`To draw ${name} from a range, give a number of trials.`);
      if (grid.length * values.length > MAX_TRIALS) {
        throw new UserError(
          `The grid has more than ${counted(MAX_TRIALS, 'trial')}; give a number of trials.`,
        );
      }
      return grid.flatMap((trial) => values.map((chosen) => ({ ...trial, [name]: chosen })));
    },
    [{}],
  );
}

/** A name that is no setting of the loop is taken for an option of the model. */
export function applyTrial<Request extends { readonly options?: object }>(
  request: Request,
  trial: Trial,
): Request {
  const isSetting = ([name]: [string, unknown]): boolean =>
    name === 'arch' || name in loopSettingsSchema.shape;
  const changes = Object.entries(trial);
  return {
    ...request,
    ...Object.fromEntries(
      changes.filter(isSetting).map(([name, chosen]) => [name, name === 'augment' ? [chosen] : chosen]),
    ),
    options: { ...request.options, ...Object.fromEntries(changes.filter((change) => !isSetting(change))) },
  };
}
