import type { StoredPrediction } from '../learn/training/lesson.ts';
import type { Split } from '../learn/evaluation/splits.ts';
import { fromJson } from './catalogue.ts';
import { Tables } from './catalogue.ts';

export interface NamedPrediction extends StoredPrediction {
  readonly id: string;
  readonly formula: string;
  readonly excluded: boolean;
}

const SELECT = `
  SELECT p.target, p.entry_id AS entry, p.part, p.split, p.actual, p.predicted, p.error, p.probabilities, e.name AS id, e.formula, e.excluded
  FROM predictions p JOIN entries e ON e.id = p.entry_id WHERE p.run_id = ?`;

/** What each finished run predicts for the labelled structures of its dataset. */
export class Predictions extends Tables {
  replace(run: number, predictions: Iterable<StoredPrediction>): void {
    this.db.run('DELETE FROM predictions WHERE run_id = ?', run);
    for (const { target, entry, part = '', split, actual, predicted, error, probabilities } of predictions) {
      this.db.run(
        'INSERT INTO predictions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)',
        run,
        target,
        entry,
        part,
        split,
        actual,
        predicted,
        error,
        probabilities === undefined ? null : JSON.stringify(probabilities),
      );
    }
  }

  /** The worst first. */
  list(run: number, target: number, split: Split | undefined, limit: number): NamedPrediction[] {
    const sql = `${SELECT} AND p.target = ? AND p.split = coalesce(?, p.split) ORDER BY p.error DESC LIMIT ?`;
    return this.db
      .all<
        Omit<NamedPrediction, 'excluded' | 'probabilities'> & {
          excluded: number;
          probabilities: string | null;
        }
      >(sql, run, target, split ?? null, limit)
      .map((row) => ({
        ...row,
        excluded: row.excluded !== 0,
        probabilities: (fromJson(row.probabilities) ?? undefined) as number[] | undefined,
      }));
  }

  all(run: number): StoredPrediction[] {
    const targets = this.db.column<number>('SELECT DISTINCT target FROM predictions WHERE run_id = ?', run);
    return targets.flatMap((target) => this.list(run, target, undefined, -1));
  }

  splitOf(run: number, entry: number): Split | undefined {
    return this.db
      .column<Split>('SELECT split FROM predictions WHERE run_id = ? AND entry_id = ? LIMIT 1', run, entry)
      .at(0);
  }
}
