import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { DEVICE_NAMES } from '../../compute/devices.ts';
import type { Recipe } from '../../nn/architecture.ts';
import { describeIssue } from './fields.ts';

function field<Schema extends z.ZodType>(
  group: string,
  title: string,
  schema: Schema,
  description: string,
): Schema {
  return schema.meta({ group, title, description });
}

const share = z.number().gt(0).max(0.45);

/** Every setting of a run but its dataset, targets and model. One left without a default takes the model's recipe. */
// prettier-ignore
export const loopSettingsSchema = z.strictObject({
  epochs: field('Length', 'Epochs', z.int().min(1).max(1e6).optional(), 'Passes over the training set'),
  minutes: field('Length', 'Minutes', z.number().gt(0).max(1e5).optional(), 'A time budget instead of epochs; the schedule fits itself to it'),
  patience: field('Early stopping', 'Patience', z.int().min(0).default(0), 'Stop after this many epochs without a gain; 0 never stops early'),
  minGain: field('Early stopping', 'Least gain', z.number().min(0).default(0), 'The fall in validation error that counts as a gain, in the target’s unit'),

  split: field('Split', 'Split', z.enum(['auto', 'random', 'column', 'formula', 'system', 'scaffold', 'time']).default('auto'), 'auto uses a split label if there is one; formula, system and scaffold keep relatives together; a signal is split in time'),
  splitColumn: field('Split', 'Split label', z.string().min(1).default('split'), 'The label that holds train, val or test'),
  valShare: field('Split', 'Validation share', share.default(0.1), 'Share of the structures that picks the best epoch'),
  testShare: field('Split', 'Test share', share.default(0.1), 'Share of the structures that is scored once, at the end'),
  splitSeed: field('Split', 'Split seed', z.int32().min(0).default(0), 'Separate from the seed, so that runs share their test set'),

  task: field('Learning', 'Task', z.enum(['auto', 'regression', 'classification']).default('auto'), 'auto classifies text and labels of 0 and 1'),
  extensive: field('Learning', 'Extensive', z.enum(['auto', 'yes', 'no']).default('auto'), 'Whether the target is a total that grows with the cell, and is learned per atom; auto goes by the data, then by the name'),
  loss: field('Learning', 'Loss', z.enum(['l1', 'mse', 'huber']).optional(), 'For regression; l1 is least upset by wrong labels'),
  scaler: field('Learning', 'Scaler', z.enum(['standard', 'minmax', 'robust']).default('standard'), 'How targets are scaled, fitted on the training set'),
  scalerLow: field('Learning', 'Scaler low', z.number().optional(), 'minmax: start of the range (0); robust: lower percentile (25)'),
  scalerHigh: field('Learning', 'Scaler high', z.number().optional(), 'minmax: end of the range (1); robust: upper percentile (75)'),
  unitVariance: field('Learning', 'Unit variance', z.boolean().default(false), 'robust: scale so that normal data has variance 1'),
  optimizer: field('Learning', 'Optimiser', z.enum(['adamw', 'muon']).optional(), 'muon orthogonalises the updates of hidden layers, and is AdamW elsewhere'),
  learningRate: field('Learning', 'Learning rate', z.number().gt(0).optional(), 'At its peak'),
  schedule: field('Learning', 'Schedule', z.enum(['cosine', 'plateau']).default('cosine'), 'cosine falls to zero; plateau halves the rate after ten epochs without a gain'),
  weightDecay: field('Learning', 'Weight decay', z.number().min(0).max(10).optional(), 'Decoupled, as in AdamW'),
  clip: field('Learning', 'Gradient clip', z.number().min(0).optional(), 'The largest gradient norm; 0 does not clip'),
  batchSize: field('Learning', 'Batch size', z.int().min(1).max(4096).optional(), 'Examples in a step; the default model takes fewer if they are large'),
  seed: field('Learning', 'Seed', z.int32().min(0).default(0), 'Of the first weights, the order, dropout and augmentation'),

  dropoutSamples: field('Uncertainty', 'Dropout samples', z.int().min(0).max(100).default(0), 'Monte Carlo passes whose spread shapes the intervals; the model needs a dropout above 0'),
  ensemble: field('Uncertainty', 'Ensemble', z.int().min(1).max(16).default(1), 'Train this many models from consecutive seeds and average them; their spread shapes the intervals'),
  withComposition: field('Uncertainty', 'With composition model', z.boolean().default(false), 'Average with the composition-only model, in the share that is best on the validation set'),

  augment: field('Augmentation', 'Augment', z.array(z.string()).default([]), 'Moving atoms is for models that read them in space, which cannot tell a turned or repeated cell from the original; masking, deleting and removing are for models of bonds'),
  augmentMode: field('Augmentation', 'Combine', z.enum(['compose', 'one-of']).default('compose'), 'Apply all of them, or one at random'),
  augmentChance: field('Augmentation', 'Probability', z.number().min(0).max(1).default(0.5), 'That a training structure is augmented in an epoch'),
  augmentDistance: field('Augmentation', 'Distance (Å)', z.number().gt(0).max(1).default(0.05), 'How far perturb and translate move a site'),
  augmentLeast: field('Augmentation', 'Least distance (Å)', z.number().min(0).optional(), 'Draw each distance between this and the one above'),
  augmentShare: field('Augmentation', 'Share', z.number().gt(0).max(1).default(0.1), 'Of the atoms that are masked, or the bonds that are deleted'),
  augmentLeastShare: field('Augmentation', 'Least share', z.number().min(0).max(1).optional(), 'Draw each share between this and the one above'),
  motifSimilarity: field('Augmentation', 'Motif similarity', z.number().min(0).max(1).default(0.6), 'How like the whole molecule its rest must be, by Tanimoto’s measure'),

  device: field('Device', 'Device', z.enum(['auto', ...DEVICE_NAMES]).default('auto'), 'auto takes the fastest that passes a self-test'),
  workers: field('Device', 'Workers', z.int().min(1).max(256).optional(), 'Cores or GPUs that share the run; all of them if empty'),
  precision: field('Device', 'Precision', z.enum(['full', 'mixed']).default('full'), 'mixed stores activations and the model in 16 bits, and computes in 32'),
  reduce: field('Device', 'Reduce graphs', z.boolean().default(true), 'Compute equivalent atoms once; changes the speed, not the result'),
});

export const optionValues = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));

/** What a user asks for. A settings file is one of these. */
export const trainingRequestSchema = loopSettingsSchema.extend({
  dataset: z.string().min(1),
  targets: z.array(z.string().min(1)).min(1),
  /** How much each target counts in the loss and in picking the best epoch. All the same if absent. */
  targetWeights: z.array(z.number().gt(0)).optional(),
  arch: z.string().min(1).optional(),
  /** Where `arch` is looked up. It follows from the dataset if absent. */
  family: z.string().optional(),
  options: optionValues.default({}),
  /** A model to fine-tune: a run's number or a file. */
  from: z.union([z.int(), z.string().min(1)]).optional(),
  /** Which of `folds` parts is the test set, from 0. */
  fold: z.int().min(0).optional(),
  folds: z.int().min(2).max(50).optional(),
  /** Ids to leave out. If absent, those that the dataset marks as excluded. */
  exclude: z.array(z.string()).optional(),
  /** How an earlier run fitted itself to its minutes; see `Schedule`. Repeats that run whatever the clock says. */
  pace: z.array(z.tuple([z.int().min(0), z.int().min(1)])).optional(),
});

export type TrainingRequest = z.input<typeof trainingRequestSchema>;

/** A request with nothing left to a recipe. `epochs` counts only if there are no `minutes`. */
export type TrainingSettings = Omit<
  z.output<typeof trainingRequestSchema>,
  keyof Recipe | 'arch' | 'family' | 'extensive'
> &
  Omit<Recipe, 'epochs' | 'batchAtoms' | 'leastBatch'> & {
    readonly arch: string;
    readonly family: string;
    readonly epochs?: number;
    /** Absent in the runs of earlier releases, which learned every label as it is. */
    readonly extensive?: 'auto' | 'yes' | 'no';
  };

export function parseOrExplain<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  owner = '',
): z.output<Schema> {
  const result = schema.safeParse(value, { reportInput: true });
  if (!result.success) throw new UserError(describeIssue(result.error.issues[0], owner));
  return result.data;
}
