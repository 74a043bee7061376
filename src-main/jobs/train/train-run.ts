import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { formatNumber } from '../../base/text.ts';
import { networkOf, saveModel } from '../../families/models.ts';
import { isExtensive } from '../../learn/model/targets.ts';
import { type CheckpointArrays, restoreCheckpoint, saveCheckpoint } from '../../learn/training/checkpoint.ts';
import { inSplit, rowsOf } from '../../learn/training/examples.ts';
import { firstWeights } from '../../learn/training/first-weights.ts';
import { freshState, type LoopState } from '../../learn/training/loop-state.ts';
import { createSharedState, roundToWorking, type SharedState } from '../../learn/training/replica.ts';
import type { SizedTask, Team } from '../../learn/training/team.ts';
import { firstPace, type LoopEnd, TrainingLoop } from '../../learn/training/training-loop.ts';
import type { Network } from '../../nn/network.ts';
import { totalSize } from '../../nn/weights.ts';
import type { Run, RunSetup, RunStatus } from '../../store/runs.ts';
import type { JobContext } from '../job-context.ts';
import { type BaseOverlap, findBaseOverlap } from './base-overlap.ts';
import { joinMembers } from './join-members.ts';
import { checkTrainable } from './load-task.ts';
import { planRun, type RunPlan } from './plan-run.ts';
import { withReplicaThreads } from './replica-threads.ts';
import { runNotices } from './run-notices.ts';
import { storeResults } from './run-results.ts';

/** A kill loses at most this much work. */
const CHECKPOINT_EVERY_MS = 5000;

/** Leaves the building of graphs when the user stops the job. */
class Stopped extends Error {}

/** One stretch of a run's life, from its start or its checkpoint to its end or its next pause. */
class RunSession {
  private readonly context: JobContext;
  private readonly plan: RunPlan;
  private readonly network: Network;
  private readonly shared: SharedState;
  private readonly arrays: CheckpointArrays;

  constructor(context: JobContext, plan: RunPlan) {
    this.context = context;
    this.plan = plan;
    this.network = networkOf(plan.description);
    this.shared = createSharedState(this.network, plan.settings.workers, plan.settings.precision === 'mixed');
    this.arrays = { ...this.shared, best: new Float32Array(this.shared.values.length) };
  }

  run(startedAt: number, until: number): Promise<void> {
    const { description, settings } = this.plan;
    return withReplicaThreads(
      this.context.workspace.folder,
      { description, settings, shared: this.shared },
      async (team) => {
        const { task, setup, seen } = await this.prepare(team);
        if (settings.ensemble > 1) {
          const { context, shared, plan } = this;
          await storeResults(
            context,
            { team, shared, task, seen },
            plan,
            joinMembers(context.workspace, plan.run, description),
          );
          context.workspace.runs.setStatus(plan.run.id, 'finished');
          return;
        }
        const hash = createHash('sha256');
        for (const example of task.examples)
          hash.update(
            `${example.structure} ${rowsOf(example)
              .map(({ labels }) => labels)
              .join()} ${example.split}\n`,
          );
        // So that no release takes weights that were learned per atom for others.
        for (const { name } of task.targets.filter(isExtensive)) hash.update(`total ${name}\n`);
        const fingerprint = hash.digest('hex');
        const state = this.restore(task, fingerprint, (performance.now() - startedAt) / 1000);
        const end = await this.train(
          new TrainingLoop(team, task, this.plan.family.objective(description, settings), settings, state),
          state,
          fingerprint,
          until,
        );
        if (end === 'halted' && this.context.stopRequest() !== 'cancel') return;
        if (settings.minutes !== undefined)
          this.context.workspace.runs.store(this.plan.run.id, 'setup', { ...setup, pace: state.pace });
        await this.conclude({ team, task, seen }, state, end);
      },
    );
  }

  private async prepare(
    team: Team,
  ): Promise<{ task: SizedTask; setup: RunSetup; seen: BaseOverlap['seen'] }> {
    const { context, plan } = this;
    const preparations = await team.prepare(plan.task.examples, (share) => {
      context.progress('Building graphs', share, { run: plan.run.id });
      if (context.stopRequest() !== null) throw new Stopped();
    });
    const skipped: string[] = [];
    const examples = plan.task.examples.flatMap((example, index) => {
      const preparation = preparations[index];
      if ('floats' in preparation) return [{ ...example, ...preparation }];
      skipped.push(`${example.id} (${preparation.reason})`);
      return [];
    });
    const task = { ...plan.task, examples };
    const [train, val, test] = (['train', 'val', 'test'] as const).map(
      (split) =>
        (plan.family.countsRows === true
          ? inSplit(examples, split).flatMap(rowsOf)
          : inSplit(examples, split)
        ).length,
    );
    const { seen, notice } = await findBaseOverlap({ team, shared: this.shared, task }, plan);
    const setup = {
      targets: task.targets,
      counts: { train, val, test },
      weights: plan.settings.ensemble * totalSize(this.network.weights),
      device: plan.deviceReason,
      notices: runNotices(task, plan, skipped).concat(notice ?? []),
    };
    context.workspace.runs.store(plan.run.id, 'setup', setup);
    context.emit({ type: 'run started', run: plan.run.id });
    checkTrainable(task);
    return { task, setup, seen };
  }

  private restore(task: SizedTask, fingerprint: string, seconds: number): LoopState {
    const { workspace } = this.context;
    const { run, settings, description, base } = this.plan;
    let state = restoreCheckpoint(workspace.checkpointPath(run.id), fingerprint, this.arrays);
    if (state === undefined) {
      this.shared.values.set(
        firstWeights(networkOf, description, inSplit(task.examples, 'train'), settings.seed, base),
      );
      state = freshState(firstPace(task, settings), seconds);
    }
    if (settings.precision === 'mixed')
      for (const weight of this.network.weights) roundToWorking(this.shared, weight);
    workspace.runs.setEpochs(run.id, state.history);
    return state;
  }

  private async train(
    loop: TrainingLoop,
    state: LoopState,
    fingerprint: string,
    until: number,
  ): Promise<LoopEnd> {
    const { context, arrays } = this;
    const { workspace } = context;
    const { run, description, settings } = this.plan;
    let savedAt = performance.now();
    let hasUnsavedBest = false;
    const save = (): void => {
      if (hasUnsavedBest)
        saveModel(
          workspace.modelPath(run.id),
          { description, values: arrays.best },
          settings.precision === 'mixed',
        );
      saveCheckpoint(workspace.checkpointPath(run.id), { fingerprint, state }, arrays);
      [savedAt, hasUnsavedBest] = [performance.now(), false];
    };
    const end = await loop.run(
      {
        afterEpoch: (report, isBest) => {
          if (isBest) arrays.best.set(this.shared.working);
          hasUnsavedBest ||= isBest;
          if (report.epoch === 1) save();
          workspace.runs.addEpoch(run.id, report);
          context.emit({ type: 'epoch', run: run.id, report });
        },
        afterSteps: ({ share, epoch }) => {
          const phase = `Epoch ${String(epoch)}${settings.epochs === undefined ? '' : ` of ${String(settings.epochs)}`}`;
          context.progress('Training', share, { phase, run: run.id });
          if (performance.now() - savedAt > CHECKPOINT_EVERY_MS) save();
          return context.stopRequest() !== null;
        },
      },
      until,
    );
    if (end === 'halted') save();
    return end;
  }

  private async conclude(
    trained: { team: Team; task: SizedTask; seen: BaseOverlap['seen'] },
    state: LoopState,
    end: LoopEnd,
  ): Promise<void> {
    const { context, arrays } = this;
    const { run, description, settings } = this.plan;
    const hasModel = state.history.length > 0;
    if (hasModel)
      await storeResults(context, { ...trained, shared: this.shared }, this.plan, {
        description,
        values: arrays.best,
      });
    const kept = hasModel ? 'The best epoch is kept.' : 'No epoch had finished, so there is no model.';
    const advice = `Try a learning rate of ${formatNumber(settings.learningRate / 10)} or less, gradient clipping, or the l1 loss.`;
    const outcomes: Record<LoopEnd, [RunStatus, string | null]> = {
      finished: ['finished', null],
      'no gain': ['finished', `Stopped early: no gain in ${String(settings.patience)} epochs.`],
      halted: ['cancelled', kept],
      diverged: [
        'diverged',
        `The loss blew up in epoch ${String(state.history.length + 1)}. ${kept} ${advice}`,
      ],
    };
    context.workspace.runs.setStatus(run.id, ...outcomes[end]);
    rmSync(context.workspace.checkpointPath(run.id), { force: true });
  }
}

/** Trains until the run ends, the job is stopped, or the share `until` of its way is done; then it waits in the queue. */
export async function trainRun(context: JobContext, run: Run, until = Infinity): Promise<void> {
  const startedAt = performance.now();
  const { runs } = context.workspace;
  runs.setStatus(run.id, 'running');
  context.progress('Starting', 0, { run: run.id });
  try {
    await new RunSession(context, await planRun(context.workspace, run)).run(startedAt, until);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  if (runs.get(run.id).status === 'running') runs.setStatus(run.id, 'queued');
}
