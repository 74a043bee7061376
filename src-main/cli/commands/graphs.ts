import { type Command, Option } from 'commander';
import { counted } from '../../base/text.ts';
import { liftingSchema, transformSchema } from '../../families/molecules/transforms.ts';
import { describeFields } from '../../learn/settings/fields.ts';
import { parseOrExplain } from '../../learn/settings/settings.ts';
import { withGeometry } from '../../molecules/conformer.ts';
import { blockModelSchema } from '../../samples/block-models.ts';
import { surveyStructure } from '../../topology/survey.ts';
import { forEachStructure } from '../each-structure.ts';
import { addFieldFlags } from '../field-flags.ts';
import { terminalOf } from '../global-options.ts';
import { followImport } from '../import-output.ts';
import { withWorkbench } from '../session.ts';

const surveySchema = liftingSchema
  .omit({ curvature: true, neighborhoods: true })
  .extend({ nearest: transformSchema.shape.nearest });

export function addGraphs(program: Command): void {
  const topology = program
    .command('topology')
    .description('count the rings, simplices or hyperedges of structures and molecules')
    .argument('<file...>', 'structure files, tables of SMILES, folders or archives')
    .addOption(
      new Option(
        '--skip-oxygen',
        'as for zeolites: an oxygen between two other atoms is a link, not a member',
      ),
    );
  addFieldFlags(topology, describeFields(surveySchema)).action(
    async (files: string[], { skipOxygen = false, ...flags }: { skipOxygen?: boolean }, command: Command) => {
      const { nearest, ...lifting } = parseOrExplain(surveySchema, flags);
      await forEachStructure(files, terminalOf(command), ({ id, structure }) => {
        const { cells, sizes, curvature, homophilyByLabel, groupHomophily } = surveyStructure(
          withGeometry(structure),
          { ...lifting, neighbors: nearest, skipsOxygen: skipOxygen },
        ).survey;
        const words = sizes.map(({ size, count }) => `${count} of ${counted(size, 'atom')}`);
        terminalOf(command).result(
          { id, cells, sizes, curvature, homophily: homophilyByLabel, groupHomophily },
          `${id}  ${words.join(', ') || 'none'}`,
        );
      });
    },
  );

  const generate = program
    .command('generate')
    .description('make a network with planted groups')
    .requiredOption('--dataset <name>', 'a new dataset');
  addFieldFlags(generate, describeFields(blockModelSchema)).action((flags: object, command: Command) =>
    withWorkbench(command, (workbench) =>
      followImport(workbench, terminalOf(command), workbench.graphs.generate(flags), { verb: 'Made' }),
    ),
  );
}
