import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { type Excerpt, writeBackup } from '../../store/backup.ts';
import type { ClusterWork } from '../../store/clusters.ts';
import type { JobContext } from '../job-context.ts';
import { type Attempt, cancelTasks, queuedTasks, recentAttempts, submitArray } from './slurm.ts';
import { INPUT_FILE, isTaskDone, lastWords, type Stage, stagePath, writeJson } from './task-files.ts';

export const ON_SLURM = 'On Slurm';

const TICK_MS = 500;

/** A controller serves a whole cluster, so it is asked less and less often, down to this. */
const LONGEST_WAIT_MS = 30_000;

/** A network file system may show a task's last file a minute after Slurm has seen the task end. */
const SETTLING_MS = 90_000;

/** Tasks that Slurm saw fail will write no more, so only their logs are waited for. */
const SETTLING_AFTER_FAILURE_MS = 3000;

export interface ArrayOrder {
  readonly work: ClusterWork;
  readonly excerpt: Excerpt;
  readonly name: string;
  readonly stage: Stage;
  readonly tasks: readonly number[];
  /** Takes in what a task has written so far. It is called many times. */
  readonly collect: (task: number, isDone: boolean) => void;
}

/**
 * Submits the tasks that are neither done nor queued, and waits for all. Pausing only stops the waiting, so the
 * cluster goes on when the app is closed; following the same order again picks it up.
 */
export async function followArray(context: JobContext, order: ArrayOrder): Promise<void> {
  const { work, name, tasks, collect } = order;
  const { folder } = work;
  context.progress('Sending to the cluster', 0);
  if (!existsSync(join(folder, INPUT_FILE)))
    await writeBackup(context.workspace, join(folder, INPUT_FILE), order.excerpt);
  writeJson(stagePath(folder, name), order.stage);
  const open = new Set(tasks);
  const gather = (): void => {
    for (const task of open) {
      const isDone = isTaskDone(folder, task, name);
      collect(task, isDone);
      if (isDone) open.delete(task);
    }
  };
  // A task of the stage before may still be leaving the queue, and would be taken for this stage's.
  let queue = await queuedTasks(work);
  while (queue.values().some((state) => state === 'completing') && context.stopRequest() === null) {
    await sleep(TICK_MS);
    context.progress('Sending to the cluster', 0);
    queue = await queuedTasks(work);
  }
  gather();
  const unsent = [...open].filter((task) => !queue.has(task));
  if (unsent.length > 0) await submitArray(work, name, unsent);

  const startedAt = performance.now();
  let [askAt, emptySince] = [0, Infinity];
  let ended = new Map<number, Attempt>();
  while (open.size > 0 || queue.size > 0) {
    const now = performance.now();
    if (now >= askAt || open.size === 0) {
      // A busy controller times out now and then.
      queue = await queuedTasks(work).catch(() => queue);
      askAt = now + Math.min(LONGEST_WAIT_MS, (now - startedAt) / 20);
      gather();
      if (queue.size === 0 && open.size > 0) {
        ended = await recentAttempts(work).catch(() => new Map<number, Attempt>());
        // Some sites cancel a pre-empted task instead of queueing it again.
        const preempted = [...open].filter((task) => ended.get(task)?.state === 'preempted');
        if (preempted.length > 0) await submitArray(work, name, preempted);
        for (const task of preempted) queue.set(task, 'pending');
      }
      emptySince = queue.size > 0 ? Infinity : Math.min(emptySince, now);
    } else if (queue.size === 0) gather();
    const states = [...Map.groupBy(queue.values(), String)].map(
      ([state, all]) => `${String(all.length)} ${state}`,
    );
    const done = tasks.length - open.size;
    context.progress(ON_SLURM, done / tasks.length, {
      phase: `${ON_SLURM}: ${[`${String(done)} done`, ...states].join(', ')}`,
    });
    if (context.stopRequest() === 'cancel') await cancelTasks(work);
    if (context.stopRequest() !== null) return;
    const mayBeLate = open.values().some((task) => (ended.get(task)?.state ?? 'completed') === 'completed');
    if (open.size > 0 && now - emptySince > (mayBeLate ? SETTLING_MS : SETTLING_AFTER_FAILURE_MS)) {
      const [first] = open;
      const state = ended.get(first)?.state;
      throw new UserError(
        `${counted(open.size, 'task')} left the queue unfinished; resuming sends them again, from their checkpoints. Of the first${state === undefined ? '' : ` (${state})`}, ${lastWords(folder, first)}.`,
      );
    }
    await sleep(TICK_MS);
  }
}
