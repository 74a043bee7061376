import { rmSync } from 'node:fs';
import type { Run } from '../../store/runs.ts';
import { advanceOnCluster } from '../cluster/cluster-runs.ts';
import type { JobContext } from '../job-context.ts';
import { advanceRun } from './advance-run.ts';

/** Successive halving (Jamieson and Talwalkar 2016): the shares of the way at which a sweep drops its worse half. */
const RUNGS = [0.25, 0.5];

/** Each step can be done twice without harm, so resuming an experiment is running it again. */
export async function runExperiment(context: JobContext, experiment: number): Promise<void> {
  const { workspace } = context;
  const { runs } = workspace;
  const waiting = (): Run[] => runs.ofExperiment(experiment).filter(({ status }) => status === 'queued');

  const { cluster, prune } = runs.experiment(experiment);

  const advance = async (until?: number): Promise<void> => {
    // An ensemble's last run trains nothing, and needs the others' models, which are here.
    if (cluster !== null)
      await advanceOnCluster(
        context,
        cluster,
        waiting().filter(({ settings }) => settings.ensemble === 1),
        until,
      );
    for (const run of waiting().filter(({ settings }) => cluster === null || settings.ensemble > 1))
      if (context.stopRequest() === null) await advanceRun(context, run, until);
  };

  const total = runs.ofExperiment(experiment).length;
  for (const [rung, until] of prune ? RUNGS.entries() : []) {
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
  if (cluster !== null && context.stopRequest() === null)
    rmSync(cluster.folder, { recursive: true, force: true, maxRetries: 5 });
}
