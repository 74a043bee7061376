import { type Command, Option } from 'commander';
import { BUNDLED } from '../../base/bundled.ts';
import { formulaOf } from '../../chem/composition.ts';
import { DEVICE_NAMES, type DeviceName } from '../../compute/devices.ts';
import { openPredictor, predictOne, withStability } from '../../jobs/predict-records.ts';
import { predictionFields } from '../../learn/model/prediction-fields.ts';
import { noteOn, scaleWarning, similarIds } from '../../workbench/predicting.ts';
import { forEachStructure } from '../each-structure.ts';
import { terminalOf } from '../global-options.ts';
import { predictionText } from '../prediction-output.ts';
import { hullOf } from '../reference-flags.ts';
import { modelArgument, pathOfModel } from '../session.ts';

interface PredictOptions {
  readonly model: string | number;
  readonly reference?: string;
  readonly device: DeviceName;
  readonly atoms?: boolean;
}

export function addPredict(program: Command): void {
  program
    .command('predict')
    .description('predict the structures in files as they are, with 90% intervals; for stability, see assess')
    .argument('<file...>', 'structure files, folders or archives')
    .option('--model <file|run>', 'a model file, or the number of a run', modelArgument, BUNDLED)
    .option('--reference <table|dataset>', 'known phases to set the predicted formation energy against')
    .addOption(new Option('--device <name>', 'where to compute').choices(DEVICE_NAMES).default('cpu'))
    .option('--atoms', 'add each site’s contribution to the JSON')
    .action(
      async (
        files: string[],
        { model, reference, device, atoms = false }: PredictOptions,
        command: Command,
      ) => {
        const terminal = terminalOf(command);
        const predictor = await openPredictor(await pathOfModel(command, model), device);
        const { description } = predictor.model;
        const hull = reference === undefined ? undefined : await hullOf(command, [reference]);
        for (const note of [noteOn(model, description), reference && scaleWarning(description, reference)])
          if (note) terminal.note(note);
        await forEachStructure(files, terminal, async ({ id, structure, ...record }) => {
          const found = await (atoms ? predictor.explain(structure) : predictOne(predictor, structure));
          const prediction = withStability(found, description.targets, () => structure, { hull });
          const [formula, fields] = [formulaOf(structure), predictionFields(prediction, record.warnings)];
          for (const warning of fields.warnings) terminal.note(`${id}: ${warning}`);
          terminal.result(
            { id, formula, ...fields, similar: similarIds(predictor.model, prediction) },
            `${id}  ${formula}  ${predictionText(prediction, prediction.stability)}`,
          );
        });
      },
    );
}
