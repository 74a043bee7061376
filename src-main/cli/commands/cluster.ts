import type { Command } from 'commander';
import { terminalOf } from '../global-options.ts';
import { numberArgument, withWorkbench } from '../session.ts';

export function addCluster(program: Command): void {
  const cluster = program.command('cluster').description('see or cancel what is on Slurm');
  cluster
    .command('status', { isDefault: true })
    .description('list the work that has not come back, with the states of its tasks')
    .action((_: object, command: Command) =>
      withWorkbench(command, async ({ clusters }) => {
        const statuses = await clusters.status();
        if (statuses.length === 0) terminalOf(command).note('Nothing is on a cluster.');
        for (const status of statuses) {
          const states = Object.entries(status.tasks).map(([state, count]) => `${String(count)} ${state}`);
          const next =
            status.run === undefined ? `screen ${String(status.screen)}` : `resume ${String(status.run)}`;
          terminalOf(command).result(
            status,
            `${status.title}: ${states.join(', ') || 'no task is queued'}; "latticework ${next}" fetches the results`,
          );
        }
      }),
    );
  cluster
    .command('cancel')
    .description('cancel the tasks of an experiment or a screening')
    .option('--run <number>', 'any run of the experiment', numberArgument)
    .option('--screen <number>', 'the screening', numberArgument)
    .action((which: { run?: number; screen?: number }, command: Command) =>
      withWorkbench(command, async ({ clusters }) => {
        await clusters.cancel(which);
        terminalOf(command).result({ ...which, cancelled: true }, 'Cancelled.');
      }),
    );

  program
    .command('task', { hidden: true })
    .description('what each task of a job array runs')
    .argument('<folder>')
    .argument('<stage>')
    .argument('<task>', 'its index in the array', numberArgument)
    .action(async (folder: string, stage: string, task: number) => {
      await (await import('../../jobs/cluster/task.ts')).runTask(folder, stage, task);
    });
}
