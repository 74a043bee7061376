import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { withUnit } from '../../base/text.ts';
import { formulaOf } from '../../chem/composition.ts';
import { DEVICE_NAMES, type DeviceName } from '../../compute/devices.ts';
import { openPredictor } from '../../workbench/predicting.ts';
import { forEachStructure } from '../each-structure.ts';
import { numberArgument, terminalOf, withWorkbench } from '../session.ts';

interface PredictOptions {
  readonly model?: string;
  readonly run?: number;
  readonly device: DeviceName;
  readonly atoms?: boolean;
}

function modelOfRun(command: Command, run: number | undefined): Promise<string> {
  return withWorkbench(command, ({ results }) => {
    if (run !== undefined) return results.modelPath(run);
    const latest = results.runs().find(({ status }) => status === 'finished');
    if (latest === undefined)
      throw new UserError('This workspace has no trained model; train one, or give --model FILE.');
    terminalOf(command).note(`Using the model of run ${String(latest.id)}.`);
    return results.modelPath(latest.id);
  });
}

export function addPredict(program: Command): void {
  program
    .command('predict')
    .description('predict the targets of a model for the structures in files')
    .argument('<file...>', 'CIF or XYZ files, folders or archives')
    .addOption(new Option('--model <file>', 'a model file').conflicts('run'))
    .option('--run <number>', 'the model of this run; by default the latest that finished', numberArgument)
    .addOption(new Option('--device <name>', 'where to compute').choices(DEVICE_NAMES).default('cpu'))
    .option('--atoms', 'add each site’s influence to the JSON')
    .action(
      async (files: string[], { model, run, device, atoms = false }: PredictOptions, command: Command) => {
        const terminal = terminalOf(command);
        const predictor = await openPredictor(model ?? (await modelOfRun(command, run)), device);
        const { dataNote } = predictor.model.description;
        if (dataNote !== undefined) terminal.note(`About this model’s training data: ${dataNote}`);
        await forEachStructure(files, terminal, async ({ id, structure, ...record }) => {
          const { targets, ...prediction } = await predictor.predict(structure);
          const warnings = [...record.warnings, ...prediction.warnings];
          for (const warning of warnings) terminal.note(`${id}: ${warning}`);
          const predictions = targets.map(
            ({ name, influence, ...rest }) => [name, atoms ? { ...rest, influence } : rest] as const,
          );
          const values = targets.map(
            ({ name, value, unit }) =>
              `${name} = ${typeof value === 'number' ? withUnit(value, unit) : value}`,
          );
          const formula = formulaOf(structure);
          terminal.result(
            { id, formula, predictions: Object.fromEntries(predictions), warnings },
            [id, formula, ...values].join('  '),
          );
        });
      },
    );
}
