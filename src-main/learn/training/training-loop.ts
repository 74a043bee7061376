import type { TrainingSettings } from '../settings/settings.ts';
import { inSplit, type Task } from './examples.ts';
import {
  bestEpoch,
  type EpochReport,
  epochsWithoutGain,
  type LoopState,
  plateauShare,
} from './loop-state.ts';
import type { Validation } from './objective.ts';
import { cosineShare, type Pace, Pacer, plannedSteps, progressAt } from './schedule.ts';
import { batchesOfEpoch, type SizedExample, type SizedTask, type Team } from './team.ts';

/** `halted` is at the observer's wish; the others are the loop's own decisions. */
export type LoopEnd = 'finished' | 'no gain' | 'diverged' | 'halted';

export interface LoopObserver {
  /** Called a few times a second, when the state is fit for a checkpoint. True halts the loop. */
  afterSteps(progress: { share: number; epoch: number }): boolean;
  afterEpoch(report: EpochReport, isBest: boolean): void;
}

/** Steps go to the replicas in bursts of about this many seconds, between which the run can report and stop. */
const BURST_SECONDS = 0.25;

/** Adam's steps are bounded, so a run can blow up without ever overflowing. */
const [WILD_FACTOR, WILD_STEPS] = [1000, 5];

/** Predicting a structure takes about this share of the time of training on it. */
const PREDICTION_COST = 0.5;

export function firstPace(task: Task, { pace, minutes, epochs = 1, batchSize }: TrainingSettings): Pace {
  if (minutes !== undefined) return pace ?? Pacer.firstPace(60 * minutes);
  return [[0, epochs * Math.ceil(inSplit(task.examples, 'train').length / batchSize)]];
}

/** Takes a run from wherever `state` stands to its end, changing `state` as it goes. */
export class TrainingLoop {
  private readonly team: Team;
  private readonly task: SizedTask;
  private readonly settings: TrainingSettings;
  private readonly state: LoopState;
  private readonly training: readonly SizedExample[];
  private readonly stepsPerEpoch: number;
  private readonly validation: Validation;
  private readonly clockStart: number;
  private burstSteps = 1;

  constructor(
    team: Team,
    task: SizedTask,
    validation: Validation,
    settings: TrainingSettings,
    state: LoopState,
  ) {
    this.team = team;
    this.task = task;
    this.settings = settings;
    this.state = state;
    this.training = inSplit(task.examples, 'train');
    this.stepsPerEpoch = Math.ceil(this.training.length / settings.batchSize);
    this.validation = validation;
    this.clockStart = performance.now() / 1000 - state.seconds;
  }

  /** Halts at the end of the first epoch that reaches the share `until` of the way. */
  async run(observer: LoopObserver, until = Infinity): Promise<LoopEnd> {
    const { state, settings } = this;
    const pacer = this.createPacer();
    while (state.step < plannedSteps(state.pace)) {
      const errors = state.history.map(({ error }) => error);
      if (settings.patience > 0 && epochsWithoutGain(errors, settings.minGain) >= settings.patience)
        return 'no gain';
      if (state.running.examples === 0 && progressAt(state.pace, state.step) >= until - 1e-9) return 'halted';
      const epoch = state.history.length + 1;
      const batches = batchesOfEpoch(this.training, settings.batchSize, settings.seed, epoch);
      while (state.history.length < epoch) {
        const learningRate = await this.runSteps(batches, plateauShare(errors));
        if (state.wildSteps >= WILD_STEPS) return 'diverged';
        if (state.step % this.stepsPerEpoch === 0 || state.step === plannedSteps(state.pace)) {
          const report = await this.validate(epoch, learningRate);
          if (!Number.isFinite(report.error)) return 'diverged';
          state.history.push(report);
          state.running = { loss: 0, examples: 0, seconds: 0 };
          observer.afterEpoch(report, bestEpoch(state.history) === report);
        }
        state.seconds = this.now();
        state.pace = pacer?.revise(state.pace, state.step, state.seconds) ?? state.pace;
        const share = pacer
          ? state.seconds / (60 * (settings.minutes ?? 1))
          : state.step / plannedSteps(state.pace);
        if (
          observer.afterSteps({ share: Math.min(1, share), epoch }) &&
          state.step < plannedSteps(state.pace)
        )
          return 'halted';
      }
    }
    return 'finished';
  }

  private now(): number {
    return performance.now() / 1000 - this.clockStart;
  }

  private createPacer(): Pacer | undefined {
    const { minutes, pace, batchSize } = this.settings;
    if (minutes === undefined || pace !== undefined) return undefined;
    const closingSteps = (PREDICTION_COST * this.task.examples.length) / batchSize;
    return new Pacer(60 * minutes, closingSteps, this.state.step, this.now());
  }

  /** Returns the last learning rate. */
  private async runSteps(batches: readonly SizedExample[][], plateau: number): Promise<number> {
    const { state, settings } = this;
    const first = state.step % this.stepsPerEpoch;
    const count = Math.min(this.burstSteps, plannedSteps(state.pace) - state.step);
    const steps = batches.slice(first, first + count).map((batch, index) => {
      const share = settings.schedule === 'cosine' ? cosineShare(state.pace, state.step + index) : plateau;
      return { step: state.step + index + 1, learningRate: settings.learningRate * share, batch };
    });
    const start = this.now();
    const losses = await this.team.train(steps);
    const seconds = this.now() - start;
    this.burstSteps = Math.max(1, Math.min(100, Math.floor((BURST_SECONDS * steps.length) / seconds)));
    state.running.seconds += seconds;
    for (const [index, loss] of losses.entries()) {
      state.firstLoss ??= loss;
      if (Number.isNaN(loss)) state.wildSteps = WILD_STEPS;
      else state.wildSteps = loss > WILD_FACTOR * Math.max(1, state.firstLoss) ? state.wildSteps + 1 : 0;
      if (state.wildSteps >= WILD_STEPS) break;
      state.step++;
      state.running.loss += loss * steps[index].batch.length;
      state.running.examples += steps[index].batch.length;
    }
    return steps[steps.length - 1].learningRate;
  }

  private async validate(epoch: number, learningRate: number): Promise<EpochReport> {
    const examples = inSplit(this.task.examples, 'val');
    const start = this.now();
    const { outputs } = await this.team.predict(examples);
    const seconds = this.now();
    const { running } = this.state;
    const loss = running.loss / running.examples;
    return {
      epoch,
      loss,
      learningRate,
      ...this.validation(examples, outputs, loss),
      trainPerSecond: running.examples / running.seconds,
      predictPerSecond: examples.length / (seconds - start),
      seconds,
      memoryMb: process.memoryUsage.rss() / 2 ** 20,
    };
  }
}
