// The sizes of potential that can be trained, their options and their recipes.
import { z } from 'zod';
import type { ModelDesign, OptionValues, Recipe } from '../../nn/architecture.ts';
import { optionOf, usualOptions } from '../../nn/options.ts';
import type { PotentialSizes } from '../../potential/architecture.ts';
import { NAMED_SIZES } from '../../potential/fresh-model.ts';
import { CHANNEL_STEP } from '../../potential/nqx.ts';

type Sizes = Omit<PotentialSizes, 'atomicNumbers'>;

const [modelOption, lossOption] = [optionOf('Model'), optionOf('Forces')];

const weight = z.number().min(0).max(1000);

// prettier-ignore
const learningOptions = z.object({
  energyWeight: lossOption('Energy weight', weight.default(2), 'What an error of 1 eV/atom counts for in the loss'),
  forceWeight: lossOption('Force weight', weight.default(1), 'What an error of 1 eV/Å counts for'),
  stressWeight: lossOption('Stress weight', weight.default(2), 'What an error of 1 eV/Å³ counts for'),
  atomEnergyWeight: lossOption('Atom energy weight', weight.default(0), 'What an error of 1 eV in an atom’s own energy counts for, in frames that another potential labelled'),
  replay: lossOption('Replay', z.number().min(0).max(4).default(0.25), 'When fine-tuning: atoms of other crystals, labelled by the untuned potential, for each atom of yours; 0 lets it forget them'),
  energyScale: lossOption('Energy scale', z.enum(['auto', 'materials-project', 'other']).default('auto'), 'Whether the energies are those of the Materials Project’s settings, which a verdict needs; auto goes by the data'),
});

export type LearningOptions = z.output<typeof learningOptions>;

export function learningOptionsOf(options: OptionValues): LearningOptions {
  return learningOptions.parse(options);
}

function channelsIn(text: string): number[] {
  return text.split(/[x×,]/).map(Number);
}

function areChannels(text: string): boolean {
  const counts = channelsIn(text);
  return (
    counts.length <= 4 && counts.every((count) => count > 0 && count <= 512 && count % CHANNEL_STEP === 0)
  );
}

/** Chosen on validation frames of silicon and acetylacetone, where many small steps beat fewer large ones. */
const FROM_NOTHING: Recipe = {
  epochs: 100,
  optimizer: 'muon',
  learningRate: 0.05,
  weightDecay: 0,
  loss: 'l1',
  clip: 5,
  batchSize: 32,
  batchAtoms: 64,
  leastBatch: 4,
};

const FINE_TUNING: Recipe = { ...FROM_NOTHING, epochs: 20, learningRate: 0.005 };

function designOf(help: string, { channels, layers, cutoff }: Sizes, recipe = FROM_NOTHING): ModelDesign {
  const usual = usualOptions({ layers, cutoff });
  return {
    help,
    options: z.strictObject({
      channels: modelOption(
        'Channels',
        z
          .string()
          .refine(
            areChannels,
            `must be one to four multiples of ${String(CHANNEL_STEP)} up to 512, such as 64x32x16`,
          )
          .default(channels.join('x')),
        'Features on each atom, of degree 0, 1, 2 and 3',
      ),
      layers: usual.layers
        .refine((count) => count >= 2, 'must be at least 2')
        .meta(usual.layers.meta() ?? {}),
      cutoff: usual.cutoff,
      ...learningOptions.shape,
    }),
    recipe,
    tuningRecipe: FINE_TUNING,
    freeOptions: Object.keys(learningOptions.shape),
  };
}

const SIZES: Readonly<Record<string, Sizes>> = {
  'nequix-small': NAMED_SIZES.small,
  'nequix-medium': NAMED_SIZES.medium,
  nequix: NAMED_SIZES.published,
};

export const POTENTIAL_DESIGNS: Readonly<Record<string, ModelDesign>> = {
  'nequix-small': designOf(
    'The quickest potential, for a few elements and minutes of training',
    NAMED_SIZES.small,
    { ...FROM_NOTHING, learningRate: 0.1 },
  ),
  'nequix-medium': designOf('A potential for many elements, or hours of training', NAMED_SIZES.medium),
  nequix: designOf(
    'A potential of the published size, which is slow to train from nothing',
    NAMED_SIZES.published,
  ),
};

export function sizesOf(
  arch: string,
  options: OptionValues,
  atomicNumbers: readonly number[],
): PotentialSizes {
  const channels = channelsIn(String(options.channels));
  const [layers, cutoff] = [Number(options.layers), Number(options.cutoff)];
  return { ...SIZES[arch], atomicNumbers, channels, highestDegree: channels.length - 1, layers, cutoff };
}

/** The reverse: the smallest design that is at least as wide, with the options that make it these sizes. */
export function designFor({ channels, layers, cutoff }: PotentialSizes): {
  arch: string;
  options: OptionValues;
} {
  const arch = Object.keys(SIZES).find((name) => SIZES[name].channels[0] >= channels[0]) ?? 'nequix';
  return { arch, options: { channels: channels.join('x'), layers, cutoff } };
}
