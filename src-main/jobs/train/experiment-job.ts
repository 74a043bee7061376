import { rmSync } from 'node:fs';
import { UserError } from '../../base/errors.ts';
import type { Run } from '../../store/runs.ts';
import type { JobContext } from '../job-context.ts';
import { trainRun } from './train-run.ts';

/** Successive halving (Jamieson and Talwalkar 2016): the shares of the way at which a sweep drops its worse half. */
const RUNGS = [0.25, 0.5];

/** Each step can be done twice without harm, so resuming an experiment is running it again. */
export async function runExperiment(context: JobContext, experiment: number): Promise<void> {
  const { workspace } = context;
  const { runs } = workspace;
  const waiting = (): Run[] => runs.ofExperiment(experiment).filter(({ status }) => status === 'queued');

  const advance = async (until?: number): Promise<void> => {
    for (const run of waiting()) {
      if (context.stopRequest() !== null) return;
      try {
        await trainRun(context, run, until);
      } catch (error) {
        // Settings that cannot work fail their own run only. Anything else pauses them all, to be resumed.
        if (!(error instanceof UserError) || run.epochs > 0) throw error;
        runs.setStatus(run.id, 'failed', error.message);
      }
    }
  };

  const total = runs.ofExperiment(experiment).length;
  for (const [rung, until] of runs.experiment(experiment).prune ? RUNGS.entries() : []) {
    const keep = Math.ceil(total / 2 ** (rung + 1));
    if (waiting().length <= keep) continue;
    await advance(until);
    if (context.stopRequest() !== null) return;
    const ranked = waiting().sort((a, b) => (a.best?.error ?? Infinity) - (b.best?.error ?? Infinity));
    for (const { id } of ranked.slice(keep)) {
      runs.setStatus(
        id,
        'dropped',
        `Dropped after ${String(100 * until)}% of its way: other trials had a lower validation error.`,
      );
      rmSync(workspace.checkpointPath(id), { force: true });
    }
  }
  await advance();
}
