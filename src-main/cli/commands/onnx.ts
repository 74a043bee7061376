import type { Command } from 'commander';
import { BUNDLED } from '../../base/bundled.ts';
import { describeError, UserError } from '../../base/errors.ts';
import { graphSettingsOf } from '../../families/crystals/graphs.ts';
import { onnxInputs } from '../../families/crystals/onnx/onnx-inputs.ts';
import { loadModel } from '../../families/models.ts';
import { batchGraphs } from '../../graph/batch.ts';
import { buildGraph } from '../../graph/build-graph.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import { forEachStructure } from '../each-structure.ts';
import { terminalOf } from '../global-options.ts';
import { modelArgument, pathOfModel } from '../session.ts';

export function addOnnx(program: Command): void {
  program
    .command('onnx')
    .description('export a crystal model to ONNX, with its scalers and calibration inside')
    .option('--model <file|run>', 'a model file, or the number of a run', modelArgument, BUNDLED)
    .requiredOption('--out <file>', 'such as model.onnx')
    .action(async ({ model, out }: { model: string | number; out: string }, command: Command) => {
      const { exportOnnx } = await import('../../families/crystals/onnx/export-onnx.ts');
      const bytes = exportOnnx(loadModel(await pathOfModel(command, model)));
      try {
        writeFileAtomically(out, bytes);
      } catch (error) {
        throw new UserError(`Cannot write ${out}: ${describeError(error)}.`);
      }
      terminalOf(command).result({ out, bytes: bytes.length }, `Wrote ${out}.`);
    });

  program
    .command('onnx-inputs')
    .description('print what a model’s ONNX export takes for each structure, as JSON')
    .argument('<file...>', 'structure files, folders or archives')
    .option('--model <file|run>', 'a model file, or the number of a run', modelArgument, BUNDLED)
    .action(async (files: string[], { model }: { model: string | number }, command: Command) => {
      const settings = graphSettingsOf(loadModel(await pathOfModel(command, model)).description);
      await forEachStructure(files, terminalOf(command), ({ id, structure }) => {
        const graph = buildGraph(structure, settings);
        const line = { id, inputs: onnxInputs(batchGraphs([graph])), nodeOfSite: [...graph.nodeOfSite] };
        terminalOf(command).result(line, JSON.stringify(line));
      });
    });
}
