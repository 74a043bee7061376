import { mean } from '../../base/statistics.ts';
import { type Calibration, type Forecast, forecast, rawForecast } from '../model/calibration.ts';
import type { ModelReading } from '../model/ensemble.ts';
import { type Estimate, isExtensive, sizeFactor, type Target } from '../model/targets.ts';
import {
  inSplit,
  labelsOf,
  learnedLabelsOf,
  type Row,
  rowsOf,
  type SignalBaseline,
  type Task,
} from '../training/examples.ts';
import { type Baselines, fitBaselines } from './baselines.ts';
import { calibrate, type Case, type Coverage, coverageCurve } from './calibrate.ts';
import { type Metrics, scoreTarget } from './metrics.ts';
import type { Split } from './splits.ts';

/** For each target: the model's metrics, and those of its baselines on the same structures. */
export type SplitScores = Record<'model' | 'mean', readonly Metrics[]> &
  Partial<Record<'composition' | 'untuned' | SignalBaseline, readonly Metrics[]>>;

export interface RunScores extends Record<Split, SplitScores> {
  /** For each target, on the test set. */
  readonly coverage: readonly (readonly Coverage[])[];
  /** For each target, the composition model's share of the value. */
  readonly compositionShare: readonly number[];
  /** For each target, on the test structures that are new to the base model, if it trained on any of the others. */
  readonly unseen?: readonly Metrics[];
}

function intervalMetrics(labels: readonly number[], forecasts: readonly Forecast[]): Metrics {
  const held = forecasts.flatMap(({ interval }, row) =>
    interval === undefined || Number.isNaN(labels[row]) ? [] : [{ interval, label: labels[row] }],
  );
  if (held.length === 0) return {};
  return {
    coverage: mean(held.map(({ interval: [low, high], label }) => Number(low <= label && label <= high))),
    intervalWidth: mean(held.map(({ interval: [low, high] }) => high - low)),
  };
}

/** A total is scored as it is predicted, for whole structures. `maePerAtom` compares better between datasets. */
function scoreRows(
  target: Target,
  index: number,
  rows: readonly Row[],
  estimates: readonly Estimate[],
): Metrics {
  const labels = rows.map((row) => row.labels[index]);
  const metrics = scoreTarget(target.kind, labels, estimates);
  if (!isExtensive(target) || metrics.count === 0) return metrics;
  const errors = rows.map(
    ({ composition }, row) => Math.abs(estimates[row][0] - labels[row]) / sizeFactor(target, composition),
  );
  return { ...metrics, maePerAtom: mean(errors.filter((error) => !Number.isNaN(error))) };
}

/** Calibrates a finished model on its validation set, and scores it on every split. */
export class Assessment {
  /** For each target. */
  readonly calibrations: readonly Calibration[];
  private readonly task: Task;
  private readonly readings: Record<Split, ModelReading>;
  private readonly baselines: readonly Baselines[];

  constructor(task: Task, readings: Record<Split, ModelReading>, withComposition: boolean) {
    this.task = task;
    this.readings = readings;
    const training = inSplit(task.examples, 'train');
    const compositions = this.rows('train').map(({ composition }) => composition);
    this.baselines = task.targets.map((target, index) =>
      fitBaselines(target, compositions, learnedLabelsOf(training, target, index)),
    );
    this.calibrations = task.targets.map((target, index) =>
      calibrate(target, this.cases('val', index), withComposition ? this.baselines[index] : undefined),
    );
  }

  /** One for each row of the split. */
  forecasts(split: Split, index: number): Forecast[] {
    const { targets } = this.task;
    return this.rows(split).map(({ composition }, row) =>
      forecast(
        targets[index],
        rawForecast(targets, index, this.readings[split], row),
        composition,
        this.calibrations[index],
      ),
    );
  }

  scores(): RunScores {
    return {
      train: this.scoresOf('train'),
      val: this.scoresOf('val'),
      test: this.scoresOf('test'),
      coverage: this.task.targets.map((target, index) =>
        coverageCurve(target, this.calibrations[index], this.cases('val', index), this.cases('test', index)),
      ),
      compositionShare: this.calibrations.map(({ blend }) => blend?.share ?? 0),
    };
  }

  /** For each target, the model's metrics on a part of the test set. */
  testScoresWithout(entries: ReadonlySet<number>): Metrics[] {
    const isKept = inSplit(this.task.examples, 'test').flatMap((example) =>
      rowsOf(example).map(() => !entries.has(example.entry)),
    );
    const kept = <T>(all: T[]): T[] => all.filter((_, row) => isKept[row]);
    return this.task.targets.map((target, index) =>
      scoreRows(
        target,
        index,
        kept(this.rows('test')),
        kept(this.forecasts('test', index)).map(({ estimate }) => estimate),
      ),
    );
  }

  private rows(split: Split): Row[] {
    return inSplit(this.task.examples, split).flatMap(rowsOf);
  }

  private cases(split: Split, index: number): Case[] {
    return this.rows(split)
      .map(({ composition, labels }, row) => ({
        ...rawForecast(this.task.targets, index, this.readings[split], row),
        composition,
        label: labels[index] / sizeFactor(this.task.targets[index], composition),
      }))
      .filter(({ label }) => !Number.isNaN(label));
  }

  private scoresOf(split: Split): SplitScores {
    const rows = this.rows(split);
    const hasElements = rows.some(({ composition }) => composition.size > 0);
    const byTarget = this.task.targets.map((target, index) => {
      const labels = rows.map((row) => row.labels[index]);
      const forecasts = this.forecasts(split, index);
      const ofBaseline = (baseline: keyof Baselines): Metrics =>
        scoreRows(
          target,
          index,
          rows,
          rows.map(({ composition }) =>
            this.baselines[index][baseline](composition).map(
              (value) => value * sizeFactor(target, composition),
            ),
          ),
        );
      const own = scoreRows(
        target,
        index,
        rows,
        forecasts.map(({ estimate }) => estimate),
      );
      return {
        // The training set gets no dropout samples, so its intervals would mean nothing.
        model: split === 'train' ? own : { ...own, ...intervalMetrics(labels, forecasts) },
        mean: ofBaseline('mean'),
        composition: hasElements ? ofBaseline('composition') : {},
      };
    });
    const of = (kind: 'model' | keyof Baselines): Metrics[] => byTarget.map((scores) => scores[kind]);
    const examples = inSplit(this.task.examples, split);
    const own = Object.entries(this.task.baselines ?? {}).map(
      ([name, guess]) =>
        [
          name,
          this.task.targets.map((_, index) =>
            scoreTarget(
              'regression',
              labelsOf(examples, index),
              examples.flatMap((example) => guess(example, index)).map((value) => [value]),
            ),
          ),
        ] as const,
    );
    return {
      model: of('model'),
      mean: of('mean'),
      ...(hasElements && { composition: of('composition') }),
      ...Object.fromEntries(own),
    };
  }
}
