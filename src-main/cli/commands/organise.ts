import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { terminalOf } from '../global-options.ts';
import { followImport } from '../import-output.ts';
import { followJob, numberArgument, withWorkbench } from '../session.ts';

interface Choice {
  readonly dataset: string;
  readonly search?: string;
}

export function addOrganise(program: Command): void {
  const onDataset = (name: string, description: string): Command =>
    program.command(name).description(description).requiredOption('--dataset <name>', 'the dataset');

  onDataset('copy', 'make a subset of a dataset, or merge it into another')
    .option('--search <text>', 'only what this finds; see list')
    .requiredOption('--into <name>', 'the other dataset, which is created if need be')
    .action(({ dataset, search, into }: Choice & { into: string }, command: Command) =>
      withWorkbench(command, (workbench) =>
        followImport(workbench, terminalOf(command), workbench.editing.copy(dataset, { search }, into), {
          verb: 'Copied',
        }),
      ),
    );

  onDataset('symmetry', 'label each crystal with its space group and crystal system').action(
    ({ dataset }: Choice, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const { status, error } = await followJob(
          workbench,
          terminalOf(command),
          workbench.editing.findSymmetry(dataset),
        );
        if (status !== 'done') throw new UserError(error ?? 'It was stopped; run it again for the rest.');
        terminalOf(command).result({ dataset }, `${dataset} has the labels space_group and crystal_system.`);
      }),
  );

  onDataset('delete', 'move a dataset, or some of its structures, to the trash')
    .option('--search <text>', 'only what this finds; see list')
    .action(({ dataset, search }: Choice, command: Command) =>
      withWorkbench(command, ({ editing }) => {
        const item = editing.remove(dataset, search === undefined ? undefined : { search });
        terminalOf(command).result(
          { item },
          `Moved to the trash. To undo it: latticework trash --restore ${String(item)}`,
        );
      }),
    );

  program
    .command('trash')
    .description('list what was deleted')
    .option('--restore <item>', 'bring this back', numberArgument)
    .option('--empty', 'delete it all for good; runs and their models stay')
    .action(({ restore, empty }: { restore?: number; empty?: boolean }, command: Command) =>
      withWorkbench(command, ({ editing }) => {
        if (restore !== undefined) editing.restore(restore);
        if (empty === true) editing.emptyTrash();
        for (const { id, name, entries, isWhole } of editing.trash())
          terminalOf(command).result(
            { item: id, dataset: name, entries, isWhole },
            `${String(id)}  ${counted(entries, 'structure')} ${isWhole ? 'with' : 'from'} the dataset ${name}`,
          );
      }),
    );
}
