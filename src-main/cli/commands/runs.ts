import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { formatNumber } from '../../base/text.ts';
import { terminalOf } from '../global-options.ts';
import { printRun } from '../run-output.ts';
import { numberArgument, withWorkbench } from '../session.ts';

export function addRuns(program: Command): void {
  program
    .command('runs')
    .description('list the runs with their scores, the newest first')
    .action((_: object, command: Command) =>
      withWorkbench(command, ({ results }) => {
        for (const run of results.runs()) printRun(terminalOf(command), run);
      }),
    );

  program
    .command('settings')
    .description('print the settings that repeat a run, for train --settings')
    .argument('<run>', 'its number', numberArgument)
    .action((run: number, _: object, command: Command) =>
      withWorkbench(command, ({ results }) => {
        const settings = results.settingsFile(run);
        terminalOf(command).result(settings, JSON.stringify(settings, null, 2));
      }),
    );

  program
    .command('worst')
    .description('list the structures that a run predicts worst; wrong labels show up here')
    .argument('<run>', 'its number', numberArgument)
    .option('--target <name>', 'by default the run’s first')
    .option('--limit <count>', 'how many', numberArgument, 20)
    .action((run: number, options: { target?: string; limit: number }, command: Command) =>
      withWorkbench(command, ({ results }) => {
        const { setup, scores } = results.run(run);
        if (setup === null || scores === null) throw new UserError(`Run ${String(run)} has not been scored.`);
        const index = setup.targets.findIndex(({ name }) => name === (options.target ?? name));
        if (index < 0) throw new UserError(`Run ${String(run)} has no target "${options.target ?? ''}".`);
        const target = setup.targets[index];
        const named = (value: number): number | string =>
          target.kind === 'regression' ? value : target.classes[value];
        const shown = (value: number | string): string =>
          typeof value === 'number' ? formatNumber(value) : value;
        for (const { id, part, formula, split, error, ...row } of results.predictions(
          run,
          index,
          undefined,
          Math.ceil(options.limit),
        )) {
          const [actual, predicted] = [named(row.actual), named(row.predicted)];
          terminalOf(command).result(
            { id, part: part === '' ? undefined : part, formula, split, actual, predicted, error },
            `${id}  ${formula}${part ?? ''}  ${split}  label ${shown(actual)}  predicted ${shown(predicted)} ${target.unit ?? ''}`,
          );
        }
      }),
    );
}
