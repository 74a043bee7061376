import type { Command } from 'commander';
import type { PickRequest } from '../../workbench/potential-runs.ts';
import { addFormatFlags, dftOptionsOf, type ExportFlags, exportTo, formatOf } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { followImport } from '../import-output.ts';
import { numberArgument, withWorkbench } from '../session.ts';

export function addPick(program: Command): void {
  const pick = program
    .command('pick')
    .description('choose the frames on which an ensemble of potentials disagrees most, to compute them next')
    .argument('<run>', 'the number of the ensemble', numberArgument)
    .requiredOption('--dataset <name>', 'the structures and trajectories to choose among')
    .option('--count <n>', 'how many', numberArgument, 20)
    .requiredOption('--into <name>', 'the dataset for the picked frames')
    .option('--out <path>', 'also write that dataset here, by default as VASP inputs that move no atom');
  addFormatFlags(pick).action(
    (run: number, flags: Omit<PickRequest, 'run'> & ExportFlags, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const { dataset, count, into, out } = flags;
        const format = formatOf(out ?? '', flags.format, 'vasp');
        const [terminal, dft] = [terminalOf(command), dftOptionsOf({ ...flags, format })];
        await followImport(workbench, terminal, workbench.potentialRuns.pick({ run, dataset, count, into }), {
          verb: 'Picked',
        });
        if (out !== undefined)
          await exportTo(
            workbench,
            terminal,
            { dataset: into, dft: { ...dft, calculation: dft.calculation ?? 'scf' } },
            out,
            format,
          );
      }),
  );
}
