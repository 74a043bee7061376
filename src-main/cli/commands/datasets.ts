import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { SAMPLE_NAMES } from '../../samples/samples.ts';
import type { ImportRequest } from '../../workbench/importing.ts';
import { followJob, numberArgument, terminalOf, withWorkbench } from '../session.ts';

export function addImport(program: Command): void {
  program
    .command('import')
    .description('add structures and labels to a dataset')
    .argument('[path...]', 'CIF, XYZ and CSV files, folders, zip and tar.gz archives')
    .option('--dataset <name>', 'the dataset, which is created if need be')
    .option('--labels <table>', 'a CSV or TSV of ids and labels')
    .option('--limit <count>', 'read only the first structures', numberArgument)
    .addOption(new Option('--sample <name>', 'a built-in sample instead of files').choices(SAMPLE_NAMES))
    .action((paths: string[], options: ImportRequest, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const terminal = terminalOf(command);
        const job = await followJob(workbench, terminal, workbench.importing.start({ ...options, paths }));
        const report = workbench.importing.report(job.id);
        if (report === null) throw new UserError(job.error ?? 'The import was stopped before it began.');
        const { imported, alreadyPresent, labelled, failed, warnings } = report;
        const isFruitless = imported + alreadyPresent + labelled === 0;
        const failures = failed.map(({ file, reason }) => `${file}: ${reason}`);
        for (const line of [...warnings, ...failures.slice(Number(isFruitless))]) terminal.note(line);
        const parts = [
          `Imported ${counted(imported, 'structure')}`,
          alreadyPresent > 0 && `${alreadyPresent.toLocaleString('en-US')} already there`,
          labelled > 0 && `${labelled.toLocaleString('en-US')} labelled from tables`,
          failed.length > 0 && counted(failed.length, 'failure'),
        ];
        terminal.result(
          { imported, alreadyPresent, labelled, failed, warnings },
          `${parts.filter(Boolean).join('; ')}.`,
        );
        if (job.status !== 'done') throw new UserError('The import was stopped; what it had read is kept.');
        if (isFruitless)
          throw new UserError(
            `Nothing was imported: ${failures.at(0) ?? 'no structure was found or matched'}.`,
          );
      }),
    );
}

export function addList(program: Command): void {
  program
    .command('list')
    .description('list the entries of a dataset, or the datasets')
    .option('--dataset <name>', 'the dataset')
    .option('--search <text>', 'an id, a formula, elements ("Li O") or a chemical system ("Li-O")')
    .action(({ dataset, search }: { dataset?: string; search?: string }, command: Command) =>
      withWorkbench(command, ({ browsing }) => {
        const terminal = terminalOf(command);
        if (dataset === undefined) {
          for (const { name, entries, labels } of browsing.datasets()) {
            const units = Object.fromEntries(labels.map((label) => [label.name, label.unit]));
            terminal.result(
              { dataset: name, entries, units },
              `${name}  ${counted(entries, 'structure')}  ${Object.keys(units).join(', ')}`,
            );
          }
          return;
        }
        for (const { id, formula, sites, excluded, labels } of browsing.everyEntry(dataset, search)) {
          const words = [
            id,
            formula,
            ...labels.map((pair) => pair.join('=')),
            ...(excluded ? ['(excluded)'] : []),
          ];
          terminal.result(
            { id, formula, sites, excluded, labels: Object.fromEntries(labels) },
            words.join('  '),
          );
        }
      }),
    );
}

export function addExclude(program: Command): void {
  program
    .command('exclude')
    .description('leave structures out of later runs; they stay in the dataset')
    .argument('<id...>', 'their ids')
    .requiredOption('--dataset <name>', 'the dataset')
    .option('--undo', 'include them again')
    .action(
      (ids: string[], { dataset, undo = false }: { dataset: string; undo?: boolean }, command: Command) =>
        withWorkbench(command, ({ browsing }) => {
          browsing.setExcludedByIds(dataset, ids, !undo);
          const terminal = terminalOf(command);
          for (const id of ids)
            terminal.result({ id, excluded: !undo }, `${id} is ${undo ? 'included' : 'excluded'}.`);
        }),
    );
}
