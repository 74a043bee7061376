import { NotFoundError } from '../base/errors.ts';
import type { RunScores } from '../learn/evaluation/final-scores.ts';
import type { Split } from '../learn/evaluation/splits.ts';
import type { Target } from '../learn/model/targets.ts';
import type { ExperimentKind } from '../learn/settings/experiment.ts';
import type { TrainingSettings } from '../learn/settings/settings.ts';
import type { EpochReport } from '../learn/training/loop-state.ts';
import type { Pace } from '../learn/training/schedule.ts';
import { fromJson } from './catalogue.ts';
import { Tables } from './catalogue.ts';
import type { ClusterWork } from './clusters.ts';

/** `dropped` is by a sweep. A run that is cancelled or diverges keeps its best epoch, if it finished one. */
export type RunStatus =
  'queued' | 'running' | 'paused' | 'finished' | 'cancelled' | 'diverged' | 'dropped' | 'failed';

/** One run, the folds of a cross-validation, the trials of a sweep, or an ensemble's members and last their union. */
export interface Experiment {
  readonly id: number;
  readonly kind: ExperimentKind;
  readonly prune: boolean;
  readonly cluster: ClusterWork | null;
}

/** What a run found out when it started. */
export interface RunSetup {
  readonly targets: readonly Target[];
  readonly counts: Readonly<Record<Split, number>>;
  readonly weights: number;
  /** What it runs on, and why. */
  readonly device: string;
  readonly notices: readonly string[];
  /** Of a run with a time budget, once it has ended. */
  readonly pace?: Pace;
}

export interface Run {
  readonly id: number;
  readonly experiment: number;
  readonly dataset: number;
  readonly variant: string;
  readonly status: RunStatus;
  readonly settings: TrainingSettings;
  readonly setup: RunSetup | null;
  /** Of the best epoch, once the run has ended. */
  readonly scores: RunScores | null;
  /** Why it ended, if not by reaching its end. */
  readonly message: string | null;
  readonly createdAt: number;
  readonly epochs: number;
  readonly best: EpochReport | null;
}

type JsonField = 'settings' | 'setup' | 'scores' | 'best';
type RunRow = Omit<Run, JsonField> & Record<JsonField, string | null>;

const SELECT_RUNS = `
  SELECT id, experiment_id AS experiment, dataset_id AS dataset, variant, status, settings, setup, scores, message,
    created_at AS createdAt,
    (SELECT count(*) FROM epochs WHERE run_id = runs.id) AS epochs,
    (SELECT report FROM epochs WHERE run_id = runs.id ORDER BY error, epoch LIMIT 1) AS best
  FROM runs`;

function fromRow(row: RunRow): Run {
  const { settings, setup, scores, best } = row;
  return {
    ...row,
    settings: fromJson(settings),
    setup: fromJson(setup),
    scores: fromJson(scores),
    best: fromJson(best),
  } as Run;
}

/** Experiments, their runs, and the runs' epochs. */
export class Runs extends Tables {
  createExperiment(
    { kind, prune, cluster }: Omit<Experiment, 'id'>,
    dataset: number,
    runs: readonly Pick<Run, 'variant' | 'settings'>[],
  ): number {
    return this.db.transaction(() => {
      const experiment = this.db.run(
        'INSERT INTO experiments (kind, prune, cluster) VALUES (?, ?, ?)',
        kind,
        Number(prune),
        cluster && JSON.stringify(cluster),
      );
      for (const { variant, settings } of runs) {
        this.db.run(
          `INSERT INTO runs (experiment_id, dataset_id, variant, status, settings, created_at) VALUES (?, ?, ?, 'queued', ?, ?)`,
          experiment,
          dataset,
          variant,
          JSON.stringify(settings),
          Date.now(),
        );
      }
      return experiment;
    });
  }

  experiment(id: number): Experiment {
    const [row] = this.db.all<
      Omit<Experiment, 'prune' | 'cluster'> & { prune: number; cluster: string | null }
    >('SELECT * FROM experiments WHERE id = ?', id);
    return { ...row, prune: row.prune !== 0, cluster: fromJson(row.cluster) as ClusterWork | null };
  }

  /** The newest first. */
  list(): Run[] {
    return this.db.all<RunRow>(`${SELECT_RUNS} ORDER BY id DESC`).map(fromRow);
  }

  ofExperiment(experiment: number): Run[] {
    return this.db.all<RunRow>(`${SELECT_RUNS} WHERE experiment_id = ? ORDER BY id`, experiment).map(fromRow);
  }

  get(id: number): Run {
    const row = this.db.all<RunRow>(`${SELECT_RUNS} WHERE id = ?`, id).at(0);
    if (row === undefined) throw new NotFoundError(`There is no run ${String(id)} in this workspace.`);
    return fromRow(row);
  }

  setStatus(id: number, status: RunStatus, message: string | null = null): void {
    this.db.run('UPDATE runs SET status = ?, message = ? WHERE id = ?', status, message, id);
  }

  /** For the runs of an experiment that have not ended. */
  setStatusOfUnfinished(experiment: number, status: RunStatus, message: string | null = null): void {
    this.db.run(
      `UPDATE runs SET status = ?, message = ? WHERE experiment_id = ? AND status IN ('queued', 'running', 'paused')`,
      status,
      message,
      experiment,
    );
  }

  store<Field extends 'settings' | 'setup' | 'scores'>(
    id: number,
    field: Field,
    value: NonNullable<Run[Field]>,
  ): void {
    this.db.run(`UPDATE runs SET ${field} = ? WHERE id = ?`, JSON.stringify(value), id);
  }

  epochs(id: number): EpochReport[] {
    const reports = this.db.column<string>('SELECT report FROM epochs WHERE run_id = ? ORDER BY epoch', id);
    return reports.map((report) => fromJson(report) as EpochReport);
  }

  addEpoch(id: number, report: EpochReport): void {
    this.db.run(
      'INSERT OR REPLACE INTO epochs VALUES (?, ?, ?, ?)',
      id,
      report.epoch,
      report.error,
      JSON.stringify(report),
    );
  }

  /** To those of a checkpoint: later ones are run again. */
  setEpochs(id: number, reports: readonly EpochReport[]): void {
    this.db.transaction(() => {
      this.db.run('DELETE FROM epochs WHERE run_id = ?', id);
      for (const report of reports) this.addEpoch(id, report);
    });
  }
}
