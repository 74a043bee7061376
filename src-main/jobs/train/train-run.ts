import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { formatNumber } from '../../base/text.ts';
import { familyOf, saveModel } from '../../families/models.ts';
import { isExtensive } from '../../learn/model/targets.ts';
import { type CheckpointArrays, restoreCheckpoint, saveCheckpoint } from '../../learn/training/checkpoint.ts';
import { checkTrainable, inSplit, rowsOf, type Task } from '../../learn/training/examples.ts';
import type { Classroom } from '../../learn/training/lesson.ts';
import { freshState, type LoopState } from '../../learn/training/loop-state.ts';
import { createSharedState, roundToWorking, type SharedState } from '../../learn/training/replica.ts';
import type { SizedTask, Team } from '../../learn/training/team.ts';
import { firstPace, type LoopEnd, TrainingLoop } from '../../learn/training/training-loop.ts';
import { totalSize, type Weight } from '../../nn/weights.ts';
import type { Run, RunSetup, RunStatus } from '../../store/runs.ts';
import type { JobContext } from '../job-context.ts';
import { joinMembers } from './join-members.ts';
import { moveToCpu, planRun, type RunPlan } from './plan-run.ts';
import { withReplicaThreads } from './replica-threads.ts';
import { runNotices } from './run-notices.ts';
import { storeResults } from './run-results.ts';

/** A kill loses at most this much work. */
const CHECKPOINT_EVERY_MS = 5000;

/** Leaves the building of graphs when the user stops the job. */
class Stopped extends Error {}

/** Of what a checkpoint has learned from. */
function fingerprintOf({ examples, targets }: Task): string {
  const hash = createHash('sha256');
  for (const example of examples) {
    const labels = rowsOf(example).map((row) => row.labels);
    hash.update(`${example.structure} ${labels.join()} ${example.split}\n`);
  }
  // So that no release takes weights that were learned per atom for others.
  for (const { name } of targets.filter(isExtensive)) hash.update(`total ${name}\n`);
  return hash.digest('hex');
}

/** One stretch of a run's life, from its start or its checkpoint to its end or its next pause. */
class RunSession {
  /** Why the GPU was given up, if it was. The session then halts, so that the next one can take all cores. */
  deviceFailure: string | undefined;
  private readonly context: JobContext;
  private readonly plan: RunPlan;
  private readonly weights: readonly Weight[];
  private readonly shared: SharedState;
  private readonly arrays: CheckpointArrays;

  constructor(context: JobContext, plan: RunPlan) {
    this.context = context;
    this.plan = plan;
    this.weights = familyOf(plan.lesson.description).weights(plan.lesson.description);
    this.shared = createSharedState(this.weights, plan.settings.workers, plan.settings.precision === 'mixed');
    this.arrays = { ...this.shared, best: new Float32Array(this.shared.values.length) };
  }

  run(startedAt: number, until: number): Promise<void> {
    const { context, plan, shared } = this;
    const { run, lesson, settings } = plan;
    const { description, anchor } = lesson;
    return withReplicaThreads(
      context.workspace.folder,
      { description, settings, shared, anchor },
      (cause) => (this.deviceFailure ??= cause),
      async (team) => {
        const { task, setup } = await this.prepare(team);
        const room = { team, shared, task };
        if (settings.ensemble > 1) {
          await storeResults(context, room, plan, joinMembers(context.workspace, run, description));
          context.workspace.runs.setStatus(run.id, 'finished');
          return;
        }
        const fingerprint = fingerprintOf(task);
        const state = this.restore(task, fingerprint, (performance.now() - startedAt) / 1000);
        const loop = new TrainingLoop(team, task, lesson.validation(task), settings, state);
        const end = await this.train(loop, state, fingerprint, until);
        if (end === 'halted' && context.stopRequest() !== 'cancel') return;
        if (settings.minutes !== undefined)
          context.workspace.runs.store(run.id, 'setup', { ...setup, pace: state.pace });
        await this.conclude(room, state, end);
      },
    );
  }

  private async prepare(team: Team): Promise<{ task: SizedTask; setup: RunSetup }> {
    const { context, plan } = this;
    const preparations = await team.prepare(plan.lesson.task.examples, (share) => {
      context.progress('Preparing the data', share, { run: plan.run.id });
      if (context.stopRequest() !== null) throw new Stopped();
    });
    const skipped: string[] = [];
    const examples = plan.lesson.task.examples.flatMap((example, index) => {
      const preparation = preparations[index];
      if ('floats' in preparation) return [{ ...example, ...preparation }];
      skipped.push(`${example.id} (${preparation.reason})`);
      return [];
    });
    const task = { ...plan.lesson.task, examples };
    const [train, val, test] = (['train', 'val', 'test'] as const).map(
      (split) =>
        (familyOf(plan.lesson.description).countsRows === true
          ? inSplit(examples, split).flatMap(rowsOf)
          : inSplit(examples, split)
        ).length,
    );
    const ownNotices = await plan.lesson.notices({ team, shared: this.shared, task });
    const setup = {
      targets: task.targets,
      counts: { train, val, test },
      weights: plan.settings.ensemble * totalSize(this.weights),
      device: plan.deviceReason,
      notices: [...runNotices(task, plan.settings, skipped), ...ownNotices],
    };
    context.workspace.runs.store(plan.run.id, 'setup', setup);
    context.emit({ type: 'run started', run: plan.run.id });
    checkTrainable(task);
    return { task, setup };
  }

  private restore(task: SizedTask, fingerprint: string, seconds: number): LoopState {
    const { workspace } = this.context;
    const { run, settings, lesson } = this.plan;
    let state = restoreCheckpoint(workspace.checkpointPath(run.id), fingerprint, this.arrays);
    if (state === undefined) {
      this.shared.values.set(lesson.firstWeights(task));
      state = freshState(firstPace(task, settings), seconds);
    }
    if (settings.precision === 'mixed')
      for (const weight of this.weights) roundToWorking(this.shared, weight);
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
    const { run, settings } = this.plan;
    const { description } = this.plan.lesson;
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
          return context.stopRequest() !== null || this.deviceFailure !== undefined;
        },
      },
      until,
    );
    if (end === 'halted') save();
    return end;
  }

  private async conclude(room: Classroom, state: LoopState, end: LoopEnd): Promise<void> {
    const { context, arrays } = this;
    const { run, settings } = this.plan;
    const { description } = this.plan.lesson;
    const hasModel = state.history.length > 0;
    if (hasModel) await storeResults(context, room, this.plan, { description, values: arrays.best });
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
    const session = new RunSession(context, await planRun(context.workspace, run));
    await session.run(startedAt, until);
    if (session.deviceFailure !== undefined) {
      const moved = moveToCpu(context.workspace, run.id, session.deviceFailure);
      if (moved.status === 'running' && context.stopRequest() === null) await trainRun(context, moved, until);
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  if (runs.get(run.id).status === 'running') runs.setStatus(run.id, 'queued');
}
