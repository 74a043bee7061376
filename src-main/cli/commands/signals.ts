import type { Command } from 'commander';
import { BUNDLED } from '../../base/bundled.ts';
import { BYTE_ORDER_MARK } from '../../base/csv.ts';
import { NotFoundError, quote } from '../../base/errors.ts';
import { formatNumber } from '../../base/text.ts';
import { predictionFields } from '../../learn/model/prediction-fields.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import type { SignalRequest } from '../../workbench/trajectories.ts';
import type { Workbench } from '../../workbench/workbench.ts';
import { terminalOf } from '../global-options.ts';
import { followImport } from '../import-output.ts';
import { predictionText } from '../prediction-output.ts';
import { modelArgument, numberArgument, withWorkbench } from '../session.ts';

interface Which {
  readonly dataset: string;
  readonly id?: string;
}

function findTrajectory({ browsing }: Workbench, { dataset, id }: Which): number {
  const found = browsing
    .everyEntry(dataset)
    .find((entry) => entry.kind === 'trajectory' && entry.id === (id ?? entry.id));
  if (found === undefined)
    throw new NotFoundError(`${quote(dataset)} has no trajectory${id === undefined ? '' : ` ${quote(id)}`}.`);
  return found.entry;
}

export function addSignals(program: Command): void {
  const trajectory = program
    .command('trajectory')
    .description('analyse a trajectory, or make a signal of it');
  const subcommand = (name: string, description: string): Command =>
    trajectory
      .command(name)
      .description(description)
      .requiredOption('--dataset <name>', 'its dataset')
      .option('--id <id>', 'by default the first trajectory');

  subcommand('msd', 'the mean squared displacement of each element, in Å², by the lag in frames').action(
    (which: Which, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const { lags, curves } = await workbench.trajectories.diffusion(findTrajectory(workbench, which));
        for (const [place, lag] of lags.entries()) {
          const msd = curves.map(([name, values]) => [name, values[place]] as const);
          terminalOf(command).result(
            { lag, msd: Object.fromEntries(msd) },
            [lag, ...msd.map(([name, value]) => `${name} ${formatNumber(value)}`)].join('  '),
          );
        }
      }),
  );

  subcommand('predict', 'a model’s prediction along the run')
    .option('--model <file|run>', 'a model file, or the number of a run', modelArgument, BUNDLED)
    .option('--every <frames>', 'how far apart', numberArgument, 1)
    .action(
      ({ model, every, ...which }: Which & { model: string | number; every: number }, command: Command) =>
        withWorkbench(command, async (workbench) => {
          const entry = findTrajectory(workbench, which);
          const { frames } = workbench.trajectories.view(entry);
          for (let frame = 0; frame < frames; frame += Math.max(1, Math.round(every))) {
            const prediction = await workbench.trajectories.predict(entry, frame, model);
            terminalOf(command).result(
              { frame: frame + 1, ...predictionFields({ ...prediction, stability: {} }) },
              `${frame + 1}  ${predictionText(prediction, {})}`,
            );
          }
        }),
    );

  subcommand('signal', 'make a dataset of a quantity on each atom, to forecast')
    .requiredOption('--into <name>', 'a new dataset')
    .option('--quantity <name>', 'displacement, coordination or a column of the file (default: displacement)')
    .option('--element <symbol>', 'only these atoms')
    .option('--cutoff <angstrom>', 'the longest edge (default: 3.5)', numberArgument)
    .option('--bond-length <angstrom>', 'what counts towards the coordination (default: 3)', numberArgument)
    .option('--changing', 'a graph for each frame, instead of the first frame’s')
    .action(({ dataset, id, into, ...order }: Which & SignalRequest & { into: string }, command: Command) =>
      withWorkbench(command, (workbench) => {
        const job = workbench.trajectories.toSignal(findTrajectory(workbench, { dataset, id }), {
          ...order,
          dataset: into,
        });
        return followImport(workbench, terminalOf(command), job, { verb: 'Made' });
      }),
    );

  program
    .command('forecast')
    .description('what a run predicts past the end of its signal, or the signal with its gaps filled')
    .argument('<run>', 'its number', numberArgument)
    .option('--out <file>', 'write a CSV file instead')
    .action((run: number, { out }: { out?: string }, command: Command) =>
      withWorkbench(command, ({ signals }) => {
        const [terminal, { names }] = [terminalOf(command), signals.forecast(run)];
        if (out !== undefined) {
          writeFileAtomically(out, Buffer.from(BYTE_ORDER_MARK + signals.finalTable(run)));
          terminal.result({ out }, `Wrote ${out}.`);
          return;
        }
        for (const { step, values } of signals.finalRows(run))
          terminal.result(
            { step, values: Object.fromEntries(names.map((name, node) => [name, values[node]])) },
            [step, ...values].join('  '),
          );
      }),
    );
}
