import { existsSync } from 'node:fs';
import { NotFoundError } from '../base/errors.ts';
import { deviation, mean } from '../base/statistics.ts';
import type { SplitScores } from '../learn/evaluation/final-scores.ts';
import type { Metrics } from '../learn/evaluation/metrics.ts';
import type { Split } from '../learn/evaluation/splits.ts';
import type { TrainingRequest } from '../learn/settings/settings.ts';
import type { EpochReport } from '../learn/training/loop-state.ts';
import type { NamedPrediction } from '../store/predictions.ts';
import type { Experiment, Run } from '../store/runs.ts';
import type { Workspace } from '../store/workspace.ts';

export interface RunView extends Run {
  readonly kind: Experiment['kind'];
  readonly hasModel: boolean;
}

/** The test metrics of a cross-validation, for each target: their means over the folds, and the model's spread. */
export interface FoldScores extends SplitScores {
  readonly folds: number;
  readonly spread: readonly Metrics[];
}

export interface ExperimentView {
  readonly runs: readonly RunView[];
  /** The scored run with the lowest validation error. The test set has no say. */
  readonly best: number | null;
  readonly folds: FoldScores | null;
}

function acrossFolds(
  folds: readonly (readonly Metrics[])[],
  combine: (values: number[]) => number,
): Metrics[] {
  return folds[0].map((first, target) =>
    Object.fromEntries(
      Object.keys(first).map((name) => {
        const values = folds.flatMap((fold) => fold[target][name] ?? []);
        return [name, values.length === 0 ? null : combine(values)];
      }),
    ),
  );
}

function foldScores(tests: readonly SplitScores[]): FoldScores | null {
  if (tests.length < 2) return null;
  const of = (kind: keyof SplitScores): (readonly Metrics[])[] => tests.map((test) => test[kind]);
  return {
    folds: tests.length,
    model: acrossFolds(of('model'), mean),
    mean: acrossFolds(of('mean'), mean),
    composition: acrossFolds(of('composition'), mean),
    spread: acrossFolds(
      of('model'),
      (values) => deviation(values) * Math.sqrt(values.length / Math.max(1, values.length - 1)),
    ),
  };
}

/** Reading what runs have produced. */
export class Results {
  private readonly workspace: Workspace;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  runs(): RunView[] {
    return this.workspace.runs.list().map((run) => this.view(run));
  }

  run(id: number): RunView {
    return this.view(this.workspace.runs.get(id));
  }

  epochs(id: number): EpochReport[] {
    return this.workspace.runs.epochs(this.run(id).id);
  }

  experimentOf(id: number): ExperimentView {
    const { experiment, kind } = this.run(id);
    const runs = this.workspace.runs.ofExperiment(experiment).map((run) => this.view(run));
    const scored = runs.filter(({ scores }) => scores !== null);
    const tests = scored.flatMap(({ scores, status }) =>
      scores !== null && status === 'finished' ? [scores.test] : [],
    );
    return {
      runs,
      best: scored.sort((a, b) => (a.best?.error ?? 0) - (b.best?.error ?? 0)).at(0)?.id ?? null,
      folds: kind === 'folds' ? foldScores(tests) : null,
    };
  }

  /** The worst first. */
  predictions(id: number, target: number, split: Split | undefined, limit: number): NamedPrediction[] {
    return this.workspace.predictions.list(this.run(id).id, target, split, limit);
  }

  /** A request that repeats the run. On the CPU it gives the same numbers, even for a run with a time budget. */
  settingsFile(id: number): TrainingRequest {
    const { settings, setup } = this.run(id);
    const from = settings.from === undefined ? undefined : this.workspace.pathOfModel(settings.from);
    return { ...settings, from, pace: setup?.pace?.map(([step, total]) => [step, total]) };
  }

  modelPath(id: number): string {
    if (!this.run(id).hasModel)
      throw new NotFoundError(`Run ${String(id)} has no model: it has not finished an epoch.`);
    return this.workspace.modelPath(id);
  }

  private view(run: Run): RunView {
    const { kind } = this.workspace.runs.experiment(run.experiment);
    return { ...run, kind, hasModel: existsSync(this.workspace.modelPath(run.id)) };
  }
}
