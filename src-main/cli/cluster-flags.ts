import { type Command, Option } from 'commander';
import { UserError } from '../base/errors.ts';
import { ON_SLURM } from '../jobs/cluster/follow-array.ts';
import type { ClusterRequest } from '../store/clusters.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { numberArgument } from './session.ts';

export interface ClusterFlags extends Omit<ClusterRequest, 'folder'> {
  readonly slurm?: boolean;
  readonly clusterFolder?: string;
  readonly detach?: boolean;
}

export function addClusterFlags(command: Command): Command {
  for (const option of [
    new Option('--slurm', 'send the work to Slurm as a job array'),
    new Option('--partition <name>', 'by default the cluster’s'),
    new Option('--account <name>', 'by default yours'),
    new Option('--time <limit>', 'for each task: minutes, or hours:minutes:seconds'),
    new Option('--gpus <n>', 'for each task (default: 0)').argParser(numberArgument),
    new Option('--cpus <n>', 'for each task (default: 2)').argParser(numberArgument),
    new Option('--cluster-folder <dir>', 'a folder that the nodes see (default: cluster/ in the workspace)'),
    new Option('--detach', 'return once the tasks are queued'),
  ])
    command.addOption(option.helpGroup('Cluster:'));
  return command;
}

export function clusterFromFlags(flags: ClusterFlags): ClusterRequest | undefined {
  const { slurm, partition, account, time, gpus, cpus, tasks, clusterFolder: folder, detach } = flags;
  const cluster = { partition, account, time, gpus, cpus, tasks, folder };
  if (slurm === true) return cluster;
  if ([...Object.values(cluster), detach].some((value) => value !== undefined))
    throw new UserError('The options for a cluster need --slurm.');
  return undefined;
}

/** Stops following a job once its tasks are in Slurm's queue. */
export function detachWhenQueued({ jobs }: Workbench): void {
  jobs.events.on('event', (job, event) => {
    if (event.type === 'progress' && event.progress.phase.startsWith(ON_SLURM)) jobs.stop(job, 'pause');
  });
}
