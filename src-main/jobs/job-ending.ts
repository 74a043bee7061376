import { rmSync } from 'node:fs';
import { isUnderWay, type JobSpec, type StopRequest } from '../store/jobs.ts';
import type { Workspace } from '../store/workspace.ts';
import { isProcessAlive } from '../system/processes.ts';

const STILL_ON_CLUSTER = 'Its tasks go on in the cluster; resuming fetches their results.';

/** Any other job is cancelled by a wish to pause. */
export function canPause({ kind }: JobSpec): boolean {
  return ['train', 'screen', 'fetch', 'download', 'dynamics'].includes(kind);
}

/** Records how a job ended, and leaves none of its runs looking busy. Does nothing to a job that has ended. */
export function endJob(
  workspace: Workspace,
  id: number,
  how: StopRequest | 'done' | 'fail',
  error: string | null = null,
): void {
  const { jobs, runs } = workspace;
  const { spec } = jobs.get(id);
  workspace.transaction(() => {
    if (!isUnderWay(jobs.get(id).status)) return;
    if (spec.kind === 'train') {
      const isAway = how === 'pause' && runs.experiment(spec.experiment).cluster !== null;
      runs.setStatusOfUnfinished(
        spec.experiment,
        how === 'cancel' ? 'cancelled' : 'paused',
        isAway ? STILL_ON_CLUSTER : error,
      );
    }
    const paused = canPause(spec) ? 'paused' : 'cancelled';
    jobs.end(id, ({ done: 'done', fail: 'failed', cancel: 'cancelled', pause: paused } as const)[how], error);
  });
  if (spec.kind === 'import' && spec.scratch !== undefined)
    rmSync(spec.scratch, { recursive: true, force: true });
}

/** Closes the books on jobs whose process was killed, or lost to a power cut. */
export function endAbandonedJobs(workspace: Workspace): void {
  for (const { id, pid, pidSince } of workspace.jobs.active()) {
    if (!isProcessAlive(pid, pidSince))
      endJob(workspace, id, 'fail', 'It was interrupted; what it had saved is kept.');
  }
}
