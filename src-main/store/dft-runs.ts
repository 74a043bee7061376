import { fromJson, Tables } from './catalogue.ts';
import type { ScreeningResult, ScreeningSetup } from './screenings.ts';

export interface EntryName {
  readonly entry: number;
  readonly dataset: number;
  readonly id: string;
  readonly formula: string;
}

/** An entry that a simulation code's output gave. */
export interface StoredRun extends EntryName {
  /** As it was imported: the name of its folder or its file. */
  readonly givenName: string;
  readonly title: string | null;
}

export interface Candidate extends EntryName {
  readonly structure: string;
  /** The newest screening that has it. */
  readonly screen: number | null;
}

const LIVE_DATASETS = `(SELECT id FROM datasets WHERE state = 'live')`;

const SELECT_CANDIDATES = `
  SELECT id AS entry, dataset_id AS dataset, name AS id, formula, structure,
    (SELECT max(screen_id) FROM screened WHERE entry_id = e.id) AS screen
  FROM entries e`;

/** Runs are entries like any other, and nothing is stored about where they came from. These queries find both ends. */
export class DftRuns extends Tables {
  /** Changes whenever an answer of `runs` or a list of candidates might. */
  version(): string {
    return this.db
      .column<string>(
        `SELECT id || ':' || revision FROM datasets WHERE state = 'live'
         UNION ALL SELECT 'screen ' || id FROM screens`,
      )
      .join();
  }

  /** Those with an energy and the name of a code, the oldest first. */
  runs(): StoredRun[] {
    const label = (name: string): string => `(SELECT value FROM labels WHERE entry_id = e.id AND column_id =
      (SELECT id FROM label_columns WHERE dataset_id = e.dataset_id AND name = '${name}'))`;
    return this.db.all(
      `SELECT e.id AS entry, e.dataset_id AS dataset, e.name AS id, formula, given_name AS givenName,
         CAST(${label('run_title')} AS TEXT) AS title
       FROM label_columns c CROSS JOIN labels l ON l.column_id = c.id CROSS JOIN entries e ON e.id = l.entry_id
       WHERE c.name = 'code' AND e.dataset_id IN ${LIVE_DATASETS} AND formula != '' AND ${label('energy')} < ''
       ORDER BY e.id`,
    );
  }

  /** Those whose structure has a key that begins so. */
  withKey(beginning: string, exceptOrigin: string): Candidate[] {
    return this.db.all(
      `${SELECT_CANDIDATES} INDEXED BY entries_by_structure
       WHERE structure BETWEEN ? AND ? AND dataset_id IN ${LIVE_DATASETS} AND origin != ? ORDER BY e.id`,
      beginning,
      `${beginning}~`,
      exceptOrigin,
    );
  }

  withFormula(formula: string, exceptOrigin: string): Candidate[] {
    return this.db.all(
      `${SELECT_CANDIDATES} WHERE dataset_id IN ${LIVE_DATASETS} AND formula = ? AND origin != ? ORDER BY e.id`,
      formula,
      exceptOrigin,
    );
  }

  /** What the screenings say of an entry, the newest first. */
  screeningsOf(entry: number): { screen: number; setup: ScreeningSetup; result: ScreeningResult }[] {
    return this.db
      .all<{ screen: number; setup: string; result: string }>(
        `SELECT s.id AS screen, setup, result FROM screened JOIN screens s ON s.id = screen_id
         WHERE entry_id = ? AND result IS NOT NULL ORDER BY s.id DESC`,
        entry,
      )
      .map(({ screen, setup, result }) => ({
        screen,
        setup: fromJson(setup) as ScreeningSetup,
        result: fromJson(result) as ScreeningResult,
      }));
  }

  /** Whether the dataset has an entry of this name with this value of the label. */
  hasLabelled(dataset: number, givenName: string, label: string, value: number): boolean {
    const sql = `SELECT 1 FROM entries e JOIN labels l ON l.entry_id = e.id JOIN label_columns c ON c.id = l.column_id
      WHERE e.dataset_id = ? AND given_name = ? AND c.name = ? AND l.value = ?`;
    return this.db.column(sql, dataset, givenName, label, value).length > 0;
  }
}
