import { rmSync } from 'node:fs';
import type { ClusterWork } from '../../store/clusters.ts';
import type { ScreeningRun } from '../../store/screenings.ts';
import type { JobContext } from '../job-context.ts';
import { openResultStore } from '../screening-results.ts';
import { followArray } from './follow-array.ts';
import { readScreened } from './task-files.ts';

/** Enough to outweigh a task's wait in the queue. */
const ENTRIES_PER_TASK = { predicted: 10_000, relaxed: 2000 };

export function screeningTasks(entries: number, relaxes: boolean): number {
  return Math.min(100, Math.max(1, Math.ceil(entries / ENTRIES_PER_TASK[relaxes ? 'relaxed' : 'predicted'])));
}

export async function screenOnCluster(
  context: JobContext,
  screen: ScreeningRun,
  work: ClusterWork,
): Promise<void> {
  const { workspace } = context;
  const { tasks = 1, folder } = work;
  const store = await openResultStore(workspace, screen);
  await followArray(context, {
    work,
    excerpt: {
      datasets: [screen.dataset],
      screen: screen.id,
    },
    name: 'end',
    stage: { kind: 'screen', screen: screen.id, tasks },
    tasks: Array.from({ length: tasks }, (_, task) => task),
    collect(task, isDone) {
      if (isDone) store(readScreened(folder, task));
    },
  });
  if (context.stopRequest() !== 'pause') rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
