import { type Command, Option } from 'commander';
import { counted } from '../../base/text.ts';
import { countedEntries } from '../../subjects/subjects.ts';
import { SAMPLE_NAMES } from '../../samples/samples.ts';
import { READINGS } from '../../store/jobs.ts';
import type { ExportRequest } from '../../workbench/exporting.ts';
import type { ImportRequest } from '../../workbench/importing.ts';
import { addFormatFlags, dftOptionsOf, type ExportFlags, exportTo } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { followImport } from '../import-output.ts';
import { numberArgument, withWorkbench } from '../session.ts';
import { addReadOptions } from '../read-flags.ts';

export function addImport(program: Command): void {
  addReadOptions(program.command('import'))
    .description('add structures and labels to a dataset')
    .argument('[path...]', 'structure files, tables, folders, archives and web addresses')
    .option('--dataset <name>', 'the dataset, which is created if need be')
    .option('--labels <table>', 'a table of ids and labels: CSV, TSV, xlsx, JSON or MessagePack')
    .addOption(
      new Option('--as <kind>', 'what the files hold, if they are taken for something else').choices(
        READINGS,
      ),
    )
    .option('--preview', 'only show what would be read, and how the labels would match')
    .option('--limit <count>', 'read only the first structures', numberArgument)
    .addOption(new Option('--sample <name>', 'a built-in sample instead of files').choices(SAMPLE_NAMES))
    .action((paths: string[], options: ImportRequest, command: Command) =>
      withWorkbench(command, (workbench) =>
        followImport(workbench, terminalOf(command), workbench.importing.start({ ...options, paths }), {
          verb: options.preview === true ? 'Would import' : 'Imported',
        }),
      ),
    );
}

export function addExport(program: Command): void {
  const exporter = program
    .command('export')
    .description('write a dataset’s structures and labels, or inputs for VASP, Quantum ESPRESSO or LAMMPS')
    .requiredOption('--dataset <name>', 'the dataset')
    .option('--search <text>', 'only what this finds; see list')
    .option('--label <name>', 'only this label');
  addFormatFlags(exporter)
    .requiredOption('--out <path>', 'a file, a folder or a .zip')
    .action(
      (
        flags: Pick<ExportRequest, 'dataset' | 'label'> & ExportFlags & { out: string; search?: string },
        command: Command,
      ) =>
        withWorkbench(command, async (workbench) => {
          const { dataset, label, search, out, format } = flags;
          const { exported, skipped } = await exportTo(
            workbench,
            terminalOf(command),
            { dataset, label, filter: { search }, dft: dftOptionsOf(flags) },
            out,
            format,
          );
          terminalOf(command).result(
            { exported, skipped, out },
            `Wrote ${counted(exported, 'structure')} to ${out}.`,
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
          for (const { name, kind, entries, labels, siteLabels } of browsing.datasets()) {
            const units = Object.fromEntries(
              [...labels, ...siteLabels].map((label) => [label.name, label.unit]),
            );
            terminal.result(
              { dataset: name, kind, entries, units },
              `${name}  ${countedEntries(entries, kind)}  ${Object.keys(units).join(', ')}`,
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
        withWorkbench(command, ({ editing }) => {
          editing.setExcludedByIds(dataset, ids, !undo);
          const terminal = terminalOf(command);
          for (const id of ids)
            terminal.result({ id, excluded: !undo }, `${id} is ${undo ? 'included' : 'excluded'}.`);
        }),
    );
}
