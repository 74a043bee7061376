import { type Command, Option } from 'commander';
import { resolve } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { isFile } from '../../jobs/potential/known-phases.ts';
import { ENSEMBLES } from '../../simulate/dynamics.ts';
import { onlyStructure } from '../each-structure.ts';
import { addFormatFlags, type ExportFlags, exportTo } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { potentialOption } from '../reference-flags.ts';
import { followJob, numberArgument, withWorkbench } from '../session.ts';

interface DynamicsFlags extends ExportFlags {
  readonly resume?: string;
  readonly dataset: string;
  readonly picoseconds?: number;
  readonly potential?: string;
}

const KEPT_BY_A_RUN = [
  'ensemble',
  'temperature',
  'pressure',
  'timeStep',
  'every',
  'width',
  'seed',
  'potential',
];

export function addDynamics(program: Command): void {
  const command = program
    .command('dynamics')
    .description('run molecular dynamics, and keep the trajectory in the workspace')
    .argument('[file]', 'the structure to start from')
    .addOption(
      new Option('--ensemble <kind>', 'constant energy, temperature or pressure (default: nvt)').choices(
        ENSEMBLES,
      ),
    )
    .option('--temperature <K>', 'default: 300', numberArgument)
    .option('--pressure <GPa>', 'for npt (default: 0)', numberArgument)
    .option('--picoseconds <ps>', 'how long, or with --resume how much longer (default: 2)', numberArgument)
    .option('--time-step <fs>', 'default: 1', numberArgument)
    .option('--every <steps>', 'from one frame to the next (default: 10)', numberArgument)
    .option('--width <Å>', 'repeat the cell until it is this wide', numberArgument)
    .option('--seed <number>', 'of the first velocities', numberArgument)
    .addOption(potentialOption())
    .option('--dataset <name>', 'where the run is kept', 'Dynamics')
    .addOption(new Option('--resume <id>', 'go on with this run of the dataset').conflicts(KEPT_BY_A_RUN))
    .option('--out <path>', 'also write its frames here');
  addFormatFlags(command).action((file: string | undefined, flags: DynamicsFlags) =>
    withWorkbench(command, async (workbench) => {
      const [terminal, { dynamicsRuns, trajectories, browsing }] = [terminalOf(command), workbench];
      const { resume, dataset, picoseconds, out } = flags;
      const begin = async (): Promise<{ entry: number; job: number }> => {
        if (file !== undefined && resume === undefined) {
          const { id, structure } = await onlyStructure(file, terminal);
          // The run may be resumed from another folder.
          const potential =
            flags.potential !== undefined && isFile(flags.potential)
              ? resolve(flags.potential)
              : flags.potential;
          return dynamicsRuns.start(structure, { ...flags, id, potential });
        }
        if (file !== undefined || resume === undefined)
          throw new UserError('Name either a file to start from, or a run with --resume.');
        const entry = dynamicsRuns.entryOf(dataset, resume);
        return { entry, job: dynamicsRuns.resume(entry, picoseconds) };
      };
      const { entry, job } = await begin();
      const { status, error } = await followJob(workbench, terminal, job);
      const [{ id }, { frames, dynamics }] = [browsing.entry(entry), trajectories.view(entry)];
      if (status !== 'done')
        throw new UserError(
          `${error?.replace(/\.?$/, '.') ?? 'The run was paused.'} Its frames are kept as ${id}, and --resume goes on with it.`,
        );
      const { coefficients } = await trajectories.diffusion(entry);
      terminal.result(
        {
          id,
          dataset,
          frames,
          picoseconds: dynamics?.picoseconds,
          diffusion: Object.fromEntries(coefficients),
        },
        `${id} in ${dataset} has ${counted(frames, 'frame')}, over ${String(dynamics?.picoseconds)} ps.`,
      );
      if (out !== undefined) await exportTo(workbench, terminal, { entries: [entry] }, out, flags.format);
    }),
  );
}
