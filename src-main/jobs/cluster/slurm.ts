import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describeError, errorCode, UserError } from '../../base/errors.ts';
import type { ClusterWork } from '../../store/clusters.ts';
import { builtPaths } from '../../system/installation.ts';

/** The command comes as arguments, so no path is ever read by a shell. Under Electron the executable is the app. */
const SCRIPT = '#!/bin/sh\nexport ELECTRON_RUN_AS_NODE=1\nexec "$@" "$SLURM_ARRAY_TASK_ID"\n';

async function slurm(program: string, args: readonly string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { timeout: 120_000 })).stdout;
  } catch (error) {
    if (errorCode(error) === 'ENOENT')
      throw new UserError(
        `Slurm’s ${program} is not on the PATH; run Latticework on the cluster’s login node.`,
      );
    const said = (error as { stderr?: string }).stderr?.trim().replaceAll('\n', '; ') ?? '';
    throw new UserError(`Slurm refused: ${said || describeError(error)}.`);
  }
}

/** One array for all the tasks of a stage, named after the work's folder. */
function jobName({ folder }: ClusterWork): string {
  return `latticework-${folder.slice(-12)}`;
}

export async function submitArray(work: ClusterWork, stage: string, tasks: readonly number[]): Promise<void> {
  const { folder, partition, account, time, gpus, cpus } = work;
  writeFileSync(join(folder, 'task.sh'), SCRIPT);
  const optional = Object.entries({
    partition,
    account,
    time,
    gres: gpus > 0 ? `gpu:${String(gpus)}` : undefined,
  });
  await slurm('sbatch', [
    `--job-name=${jobName(work)}`,
    `--array=${tasks.join()}`,
    `--cpus-per-task=${String(cpus)}`,
    `--chdir=${folder}`,
    '--output=task-%a.log',
    '--open-mode=append',
    '--requeue',
    ...optional.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`])),
    join(folder, 'task.sh'),
    ...[process.execPath, builtPaths.cli, 'task', folder, stage],
  ]);
}

/** Slurm's word for each task that has not ended, such as "pending" or "running". By name, so no job number can be lost. */
export async function queuedTasks(work: ClusterWork): Promise<Map<number, string>> {
  const table = await slurm('squeue', ['--noheader', '--array', `--name=${jobName(work)}`, '--format=%K %T']);
  return new Map(
    [...table.matchAll(/^(\d+) (\w+)/gm)].map(([, task, state]) => [Number(task), state.toLowerCase()]),
  );
}

export async function cancelTasks(work: ClusterWork): Promise<void> {
  await slurm('scancel', [`--name=${jobName(work)}`]);
}
