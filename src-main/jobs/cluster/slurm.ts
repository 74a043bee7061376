import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describeError, errorCode, UserError } from '../../base/errors.ts';
import type { ClusterWork } from '../../store/clusters.ts';
import { copyAppInto } from '../../system/app-copy.ts';
import { carriedNode, cliScript, isInstalledApp } from '../../system/installation.ts';

/** The command comes as arguments, so no path is ever read by a shell. */
const SCRIPT = '#!/bin/sh\nexec "$@" "$SLURM_ARRAY_TASK_ID"\n';

/** A user's own defaults for these commands would hide some of our tasks, or make `scancel` ask questions. */
const NARROWING = /^S(?:QUEUE|CANCEL)_/;

async function slurm(program: string, args: readonly string[]): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !NARROWING.test(name)));
  try {
    return (await promisify(execFile)(program, args, { env, timeout: 120_000 })).stdout;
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

/** A clone is taken to lie where the nodes see it. An installed app does not, so they get a copy in the shared folder. */
async function commandForNodes({ folder }: ClusterWork): Promise<string[]> {
  if (!isInstalledApp()) return [process.execPath, cliScript()];
  const copy = await copyAppInto(dirname(folder));
  return [carriedNode(copy), cliScript(copy)];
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
    ...(await commandForNodes(work)),
    ...['task', folder, stage],
  ]);
}

export interface Attempt {
  /** The array's job number. */
  readonly job: number;
  /** Slurm's word, such as "pending" or "running". */
  readonly state: string;
}

/** The latest of each task. By name, so no job number can be lost, and in hidden partitions too. */
async function attempts(work: ClusterWork, ...flags: string[]): Promise<Map<number, Attempt>> {
  const table = await slurm('squeue', [
    '--noheader',
    '--all',
    '--array',
    `--name=${jobName(work)}`,
    '--format=%K %F %T',
    ...flags,
  ]);
  const rows = [...table.matchAll(/^(\d+) (\d+) (\w+)/gm)].map(
    ([, task, job, state]) => [Number(task), { job: Number(job), state: state.toLowerCase() }] as const,
  );
  return new Map(rows.sort(([, a], [, b]) => a.job - b.job));
}

/** The state of each task that has not ended. */
export async function queuedTasks(work: ClusterWork): Promise<Map<number, string>> {
  return new Map([...(await attempts(work))].map(([task, { state }]) => [task, state]));
}

/** With those that have ended, which Slurm remembers for some minutes. */
export function recentAttempts(work: ClusterWork): Promise<Map<number, Attempt>> {
  return attempts(work, '--states=all');
}

export async function cancelTasks(work: ClusterWork): Promise<void> {
  await slurm('scancel', [`--name=${jobName(work)}`]);
}
