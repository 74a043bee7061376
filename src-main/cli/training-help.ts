import { Command } from 'commander';
import { quote, UserError } from '../base/errors.ts';
import { familyNamed } from '../families/families.ts';
import { trainingForm } from '../workbench/training.ts';
import { addField } from './field-flags.ts';

const COMMON_FLAGS = new Set(
  'dataset target arch from epochs minutes split ensemble folds vary seed device out helpAll helpModel'.split(
    ' ',
  ),
);

function modelList(): string {
  return [...Map.groupBy(trainingForm().architectures, ({ family }) => family)]
    .flatMap(([family, models]) => [
      `\nModels for ${familyNamed(family).title}:`,
      ...models.map(({ name, help }) => `  ${name.padEnd(13)} ${help}`),
    ])
    .join('\n');
}

/** One name may stand for a model in each of several families. */
function modelPages(arch: string): Command[] {
  const { architectures } = trainingForm();
  const models = architectures.filter(({ name }) => name === arch);
  if (models.length === 0)
    throw new UserError(`There is no model ${quote(arch)}; "train --help" lists them.`);
  return models.map(({ family, help, fields }) => {
    const page = new Command('latticework train').usage(`--arch ${arch} [options]`).helpOption(false);
    for (const field of fields) addField(page, field, String(field.default ?? ''));
    return page.description(`For ${familyNamed(family).title}. ${help}`);
  });
}

/** Call it last: it hides all but the common flags from --help. They work as before. */
export function shortenTrainingHelp(command: Command): void {
  command
    .option('--help-model <name>', 'show the flags of one model')
    .option('--help-all', 'show every flag')
    .addHelpText('after', modelList)
    // One long list of choices would otherwise push every description off the screen.
    .configureHelp({ ...command.configureHelp(), padWidth: () => 22 });
  const rare = command.options.filter((option) => option.negate || !COMMON_FLAGS.has(option.attributeName()));
  for (const option of rare) option.hideHelp();
  command.on('option:help-all', () => {
    for (const option of rare) option.hideHelp(false);
    command.help();
  });
  command.on('option:help-model', (arch: string) => {
    const [first, ...others] = modelPages(arch);
    first.addHelpText('after', others.map((page) => `\n${page.helpInformation()}`).join('')).help();
  });
}
