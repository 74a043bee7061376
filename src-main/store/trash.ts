import { NotFoundError, quote, UserError } from '../base/errors.ts';
import { type Catalogue, Tables } from './catalogue.ts';
import type { Dataset, Datasets } from './datasets.ts';

export interface Trashed {
  readonly id: number;
  /** Of the dataset, or of the one that the entries came from. */
  readonly name: string;
  readonly entries: number;
  readonly isWhole: boolean;
}

/** Deleted datasets and entries, kept with their labels and predictions until the trash is emptied. */
export class Trash extends Tables {
  private readonly datasets: Datasets;

  constructor(db: Catalogue, datasets: Datasets) {
    super(db);
    this.datasets = datasets;
  }

  list(): Trashed[] {
    return this.db
      .all<Omit<Trashed, 'isWhole'> & { home: number | null }>(
        `SELECT id, name, taken_from AS home, (SELECT count(*) FROM entries WHERE dataset_id = d.id) AS entries
         FROM datasets d WHERE state = 'trashed' ORDER BY id DESC`,
      )
      .map(({ home, ...row }) => ({ ...row, isWhole: home === null }));
  }

  /** Without `entries`, the whole dataset. Returns the number to restore it by. */
  add(dataset: Dataset, entries?: readonly number[]): number {
    return this.db.transaction(() => {
      if (entries === undefined) {
        this.db.run(`UPDATE datasets SET state = 'trashed' WHERE id = ?`, dataset.id);
        return dataset.id;
      }
      const holder = this.db.run(
        `INSERT INTO datasets (name, state, taken_from) VALUES (?, 'trashed', ?)`,
        dataset.name,
        dataset.id,
      );
      this.db.run(
        'UPDATE entries SET dataset_id = ? WHERE dataset_id = ? AND id IN (SELECT value FROM json_each(?))',
        holder,
        dataset.id,
        JSON.stringify(entries),
      );
      this.datasets.touch(dataset.id);
      return holder;
    });
  }

  /** A name that has been taken meanwhile gets a suffix. Returns the dataset that has it again. */
  restore(id: number): number {
    return this.db.transaction(() => {
      const found = this.db
        .all<{ name: string; home: number | null }>(
          `SELECT name, taken_from AS home FROM datasets WHERE id = ? AND state = 'trashed'`,
          id,
        )
        .at(0);
      if (found === undefined) throw new NotFoundError('The trash has no such item.');
      const { name, home } = found;
      if (home === null) {
        const free = this.datasets.idOf(name) === undefined ? name : `${name} (restored ${String(id)})`;
        this.db.run(`UPDATE datasets SET state = 'live', name = ? WHERE id = ?`, free, id);
        this.datasets.rename(id, free);
        return id;
      }
      if (!this.datasets.list().some((dataset) => dataset.id === home))
        throw new UserError(`Restore the dataset ${quote(name)} first.`);
      this.db.run('UPDATE OR IGNORE entries SET dataset_id = ? WHERE dataset_id = ?', home, id);
      this.db.run(
        `UPDATE entries SET dataset_id = ?, name = name || '~restored-' || id WHERE dataset_id = ?`,
        home,
        id,
      );
      this.db.run('DELETE FROM datasets WHERE id = ?', id);
      this.datasets.touch(home);
      return home;
    });
  }

  /** Runs and their models stay. Returns the screenings that went with their datasets. */
  empty(): number[] {
    const trashed = `(SELECT id FROM datasets WHERE state = 'trashed')`;
    return this.db.transaction(() => {
      const screenings = this.db.column<number>(
        `DELETE FROM screens WHERE dataset_id IN ${trashed} RETURNING id`,
      );
      for (const table of ['label_columns', 'site_columns', 'entries'])
        this.db.run(`DELETE FROM ${table} WHERE dataset_id IN ${trashed}`);
      this.db.run(
        `UPDATE datasets SET state = 'purged', taken_from = NULL, revision = revision + 1 WHERE state = 'trashed'`,
      );
      return screenings;
    });
  }
}
