import { rmSync } from 'node:fs';
import type { ClusterWork } from '../../store/clusters.ts';
import type { Screen } from '../../store/screens.ts';
import type { JobContext } from '../job-context.ts';
import { followArray } from './follow-array.ts';
import { readScreened } from './task-files.ts';

/** Enough to outweigh a task's wait in the queue. */
const ENTRIES_PER_TASK = 10_000;

export function screeningTasks(entries: number): number {
  return Math.min(100, Math.max(1, Math.ceil(entries / ENTRIES_PER_TASK)));
}

export async function screenOnCluster(context: JobContext, screen: Screen, work: ClusterWork): Promise<void> {
  const { workspace } = context;
  const { tasks = 1, folder } = work;
  const reference = /^dataset-(\d+)$/.exec(screen.reference?.key ?? '')?.[1];
  await followArray(context, {
    work,
    excerpt: {
      datasets: [screen.dataset, ...(reference === undefined ? [] : [Number(reference)])],
      screen: screen.id,
    },
    name: 'end',
    stage: { kind: 'screen', screen: screen.id, tasks },
    tasks: Array.from({ length: tasks }, (_, task) => task),
    collect(task, isDone) {
      if (isDone) workspace.screens.addAll(screen.id, readScreened(folder, task));
    },
  });
  if (context.stopRequest() !== 'pause') rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
