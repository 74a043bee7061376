import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';
import { UserError } from '../base/errors.ts';
import { cancelTasks, queuedTasks } from '../jobs/cluster/slurm.ts';
import type { ClusterWork } from '../store/clusters.ts';
import type { Workspace } from '../store/workspace.ts';
import { Part } from './part.ts';

export interface ClusterStatus {
  readonly run?: number;
  readonly screen?: number;
  readonly title: string;
  /** Slurm's words for the tasks, each with its count. Empty once none is in the queue: resuming then fetches the results. */
  readonly tasks: Readonly<Record<string, number>>;
  readonly folder: string;
}

/** Gives the work a folder of its own. */
export function placeOnCluster(
  { folder }: Workspace,
  asked: Omit<ClusterWork, 'folder'> & { folder?: string },
): ClusterWork {
  const shared = asked.folder ?? process.env.LATTICEWORK_CLUSTER_FOLDER ?? join(folder, 'cluster');
  return { ...asked, folder: join(resolve(shared), randomBytes(6).toString('hex')) };
}

/** Work that has gone to a cluster and has not all come back. */
export class Clusters extends Part {
  async status(): Promise<ClusterStatus[]> {
    const { runs, screenings } = this.workspace;
    const unfinished = runs.list().filter(({ status }) => ['queued', 'running', 'paused'].includes(status));
    const all = [
      ...[...Map.groupBy(unfinished.toReversed(), ({ experiment }) => experiment)].map(
        ([experiment, [first]]) => ({
          run: first.id,
          title: `Run ${String(first.id)} and its experiment`,
          work: runs.experiment(experiment).cluster,
        }),
      ),
      ...screenings
        .list()
        .filter(({ done, total }) => done < total)
        .map(({ id, cluster }) => ({ screen: id, title: `Screening ${String(id)}`, work: cluster })),
    ];
    const statuses: ClusterStatus[] = [];
    for (const { work, ...which } of all) {
      if (!work) continue;
      const states = Map.groupBy((await queuedTasks(work)).values(), String);
      statuses.push({
        ...which,
        folder: work.folder,
        tasks: Object.fromEntries([...states].map(([state, { length }]) => [state, length])),
      });
    }
    return statuses;
  }

  /** Runs that have come back stay as they are. */
  async cancel({ run, screen }: Pick<ClusterStatus, 'run' | 'screen'>): Promise<void> {
    const { runs, screenings, jobs } = this.workspace;
    const experiment = run === undefined ? undefined : runs.experiment(runs.get(run).experiment);
    const work = experiment?.cluster ?? (screen === undefined ? undefined : screenings.get(screen).cluster);
    if (!work) throw new UserError('Name a run or a screening that was sent to a cluster.');
    for (const { id, spec } of jobs.active())
      if (
        (spec.kind === 'train' && spec.experiment === experiment?.id) ||
        (spec.kind === 'screen' && spec.screen === screen)
      )
        this.queue.stop(id, 'cancel');
    await cancelTasks(work);
    if (experiment !== undefined) runs.setStatusOfUnfinished(experiment.id, 'cancelled');
  }
}
