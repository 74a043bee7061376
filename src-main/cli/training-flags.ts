import { readFileSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { z } from 'zod';
import { describeErrorAt, UserError } from '../base/errors.ts';
import { parseSweepValues, type SweepValues } from '../learn/settings/sweep-values.ts';
import { readLines } from '../formats/text.ts';
import type { Field } from '../learn/settings/fields.ts';
import { trainingForm } from '../workbench/training.ts';
import { addField } from './field-flags.ts';
import { modelArgument, numberArgument } from './session.ts';

type Flags = Record<string, unknown>;

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function varyArgument(text: string, earlier: Record<string, SweepValues> = {}): Record<string, SweepValues> {
  const [, name, values] = /^([\w-]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as width=32,64 or learning-rate=0.0001..0.01.');
  return { ...earlier, [name.replace(/-./g, (dashed) => dashed[1].toUpperCase())]: parseSweepValues(values) };
}

function modelFields(): Map<string, { field: Field; arch: string }[]> {
  const fields = trainingForm().architectures.flatMap(({ name: arch, fields }) =>
    fields.map((field) => ({ field, arch })),
  );
  return Map.groupBy(fields, ({ field }) => field.name);
}

export function addTrainingFlags(command: Command): void {
  const { fields, architectures } = trainingForm();
  command
    .option('--dataset <name>', 'the dataset')
    .option(
      '--target <name>',
      'the label to learn, or a rule such as "stable=energy_above_hull<=0"; for several, repeat the flag, separate them with commas, or say all',
      collect,
    )
    .option('--target-weights <a,b…>', 'how much each target counts', (text) =>
      text.split(',').map(numberArgument),
    )
    .option('--arch <name>', 'one of the models below (default: the first for the dataset’s kind)')
    .option('--from <model>', 'fine-tune a model: "bundled", the number of a run, or a file')
    .option('--settings <file>', 'start from an exported settings file; other flags override it')
    .option('--folds <k>', 'cross-validate in this many folds', numberArgument)
    .option(
      '--vary <name=values>',
      'sweep a setting over a list (32,64) or a range (0.001..0.01); repeat for more',
      varyArgument,
    )
    .option('--trials <n>', 'draw this many trials at random instead of the whole grid', numberArgument)
    .option('--keep-trials', 'do not drop a sweep’s poor trials early');
  for (const field of fields) {
    const ofRecipe = field.name in architectures[0].recipe ? 'by model' : '';
    addField(command, field, field.default === undefined ? ofRecipe : String(field.default));
  }
  for (const uses of modelFields().values()) {
    const choices = [...new Set(uses.flatMap(({ field }) => field.choices))];
    const defaults = [...Map.groupBy(uses, ({ field }) => String(field.default))];
    const text = defaults
      .map(([value, models]) =>
        defaults.length === 1
          ? value
          : `${value} for ${[...new Set(models.map(({ arch }) => arch))].join(', ')}`,
      )
      .join('; ');
    addField(command, { ...uses[0].field, choices }, text === 'undefined' ? '' : text);
  }
}

function readSettingsFile(path: string): Flags {
  try {
    const parsed = z
      .record(z.string(), z.unknown())
      .safeParse(JSON.parse(readLines(readFileSync(path)).toArray().join('\n')));
    if (parsed.success) return parsed.data;
    throw new UserError('it does not hold a JSON object');
  } catch (error) {
    throw new UserError(`Cannot read the settings ${path}: ${describeErrorAt(path, error)}.`);
  }
}

function given(flags: Flags, names: Iterable<string>): Flags {
  return Object.fromEntries(
    [...names].flatMap((name) => (flags[name] === undefined ? [] : [[name, flags[name]]])),
  );
}

/** The request that the flags describe; the workbench checks it. */
export function requestFromFlags(flags: Flags): Flags {
  const file = typeof flags.settings === 'string' ? readSettingsFile(flags.settings) : {};
  const from = typeof flags.from === 'string' ? modelArgument(flags.from) : undefined;
  const names = [
    ...trainingForm().fields.map(({ name }) => name),
    'dataset',
    'targets',
    'targetWeights',
    'arch',
    'from',
    'folds',
  ];
  const changes = given({ ...flags, targets: flags.target, from }, names);
  const inherited = { ...file };
  if ('epochs' in changes || 'minutes' in changes)
    Object.assign(inherited, { epochs: undefined, minutes: undefined, pace: undefined });
  const keepsModel = changes.arch === undefined || changes.arch === file.arch;
  const options = {
    ...(keepsModel && typeof file.options === 'object' ? file.options : {}),
    ...given(flags, modelFields().keys()),
  };
  if (flags.vary === undefined && flags.trials !== undefined)
    throw new UserError('--trials needs a setting to --vary.');
  const sweep =
    flags.vary === undefined
      ? file.sweep
      : { vary: flags.vary, trials: flags.trials, prune: flags.keepTrials !== true };
  const request: Flags = { ...inherited, ...changes, options, sweep };
  if (request.dataset === undefined) throw new UserError('Name the dataset with --dataset.');
  return request;
}
