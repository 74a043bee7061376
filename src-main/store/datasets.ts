import { NotFoundError, quote, UserError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import type { SubjectKind } from '../subjects/subjects.ts';
import { conventionalUnit } from '../formats/labels.ts';
import type { LabelValue } from '../formats/records.ts';
import { Tables } from './catalogue.ts';

export interface Dataset {
  readonly id: number;
  readonly name: string;
  /** What a user must know about its labels. */
  readonly note: string | null;
  /** That of its entries; "structure" if they differ. */
  readonly kind: SubjectKind;
  readonly entries: number;
  readonly excluded: number;
}

export interface LabelColumn {
  readonly id: number;
  readonly name: string;
  readonly unit: string | null;
  /** Entries that have a value, and those whose value is a number. */
  readonly count: number;
  readonly numbers: number;
}

/** Datasets and their columns of labels. */
export class Datasets extends Tables {
  private readonly counts = new Map<number, { revision: number; entries: number; columns?: LabelColumn[] }>();

  list(): Dataset[] {
    return this.db
      .all<Omit<Dataset, 'entries' | 'kind'>>(
        `SELECT id, name, note, (SELECT count(*) FROM entries WHERE dataset_id = d.id AND excluded) AS excluded
         FROM datasets d WHERE state = 'live' ORDER BY id`,
      )
      .map((row) => ({
        ...row,
        entries: this.counted(row.id).entries,
        kind: this.kind(row.id) ?? 'structure',
      }));
  }

  /** Undefined while it is empty. */
  kind(dataset: number): SubjectKind | undefined {
    const [first, last] = ['min', 'max'].map(
      (end) =>
        this.db.column<SubjectKind | null>(
          `SELECT ${end}(kind) FROM entries WHERE dataset_id = ?`,
          dataset,
        )[0],
    );
    return first === last ? (first ?? undefined) : 'structure';
  }

  revision(dataset: number): number {
    return this.db.column<number>('SELECT revision FROM datasets WHERE id = ?', dataset).at(0) ?? -1;
  }

  /** Whoever changes a dataset's entries or labels calls this last, so that every process drops what it has cached. */
  touch(dataset: number): void {
    this.db.run('UPDATE datasets SET revision = revision + 1 WHERE id = ?', dataset);
  }

  rename(dataset: number, name: string): void {
    if ((this.idOf(name) ?? dataset) !== dataset)
      throw new UserError(`There is a dataset ${quote(name)} already.`);
    this.db.run('UPDATE datasets SET name = ? WHERE id = ?', name, dataset);
    this.db.run(
      `UPDATE runs SET settings = json_set(settings, '$.dataset', ?) WHERE dataset_id = ?`,
      name,
      dataset,
    );
  }

  /** By number or by name. */
  get(which: number | string): Dataset {
    const all = this.list();
    const found = all.find(({ id, name }) => id === which || name === which);
    if (found !== undefined) return found;
    const known =
      all.length === 0
        ? 'the workspace has none yet'
        : `there are ${listed(all.map(({ name }) => quote(name)))}`;
    throw new NotFoundError(`There is no dataset ${quote(String(which))}; ${known}.`);
  }

  idOf(name: string): number | undefined {
    return this.db.column<number>(`SELECT id FROM datasets WHERE name = ? AND state = 'live'`, name).at(0);
  }

  ensure(name: string, note: string | null = null): number {
    return this.idOf(name) ?? this.db.run('INSERT INTO datasets (name, note) VALUES (?, ?)', name, note);
  }

  labelColumns(dataset: number): LabelColumn[] {
    // SQLite sorts every number before every text, so the counts come from the index, less the few deleted entries.
    const countOf = (
      condition: string,
    ): string => `(SELECT count(*) FROM labels WHERE column_id = c.id AND ${condition}) -
      (SELECT count(*) FROM datasets d CROSS JOIN entries e ON e.dataset_id = d.id CROSS JOIN labels ON entry_id = e.id
       WHERE d.taken_from = c.dataset_id AND column_id = c.id AND ${condition})`;
    const known = this.counted(dataset);
    known.columns ??= this.db.all<LabelColumn>(
      `SELECT id, name, unit, ${countOf('TRUE')} AS count, ${countOf(`value < ''`)} AS numbers FROM label_columns c WHERE dataset_id = ? ORDER BY id`,
      dataset,
    );
    return known.columns.filter(({ count }) => count > 0);
  }

  /** By its exact name, else in any letter case. */
  findLabelColumn(dataset: number, name: string): LabelColumn | undefined {
    const columns = this.labelColumns(dataset);
    return (
      columns.find((column) => column.name === name) ??
      columns.find((column) => column.name.toLowerCase() === name.toLowerCase())
    );
  }

  labelColumn(dataset: Dataset, name: string): LabelColumn {
    const found = this.findLabelColumn(dataset.id, name);
    if (found !== undefined) return found;
    const names = this.labelColumns(dataset.id).map((column) => quote(column.name));
    const known = names.length === 0 ? 'import a table of labels into it' : `it has ${listed(names, 12)}`;
    throw new NotFoundError(`The dataset ${quote(dataset.name)} has no label ${quote(name)}; ${known}.`);
  }

  /** A stated `unit` must agree with the column's, or numbers in two units would be mixed. */
  ensureLabelColumn(dataset: number, name: string, unit: string | null = null): number {
    const known = this.db
      .all<Pick<LabelColumn, 'id' | 'unit'>>(
        'SELECT id, unit FROM label_columns WHERE dataset_id = ? AND name = ?',
        dataset,
        name,
      )
      .at(0);
    if (known === undefined) {
      const sql = 'INSERT INTO label_columns (dataset_id, name, unit) VALUES (?, ?, ?)';
      return this.db.run(sql, dataset, name, unit ?? conventionalUnit(name));
    }
    if (unit !== null && known.unit !== null && unit.toLowerCase() !== known.unit.toLowerCase()) {
      throw new UserError(`${quote(name)} is in ${unit} here, but in ${known.unit} in the dataset`);
    }
    if (known.unit === null) this.db.run('UPDATE label_columns SET unit = ? WHERE id = ?', unit, known.id);
    return known.id;
  }

  describeLabelColumn(dataset: number, column: number, name: string, unit: string | null): void {
    const columns = this.labelColumns(dataset);
    if (!columns.some(({ id }) => id === column)) throw new NotFoundError('The dataset has no such label.');
    if (
      this.db.column(
        'SELECT 1 FROM label_columns WHERE dataset_id = ? AND name = ? AND id != ?',
        dataset,
        name,
        column,
      ).length > 0
    ) {
      throw new UserError(`The dataset already has a label ${quote(name)}.`);
    }
    this.db.run(
      'UPDATE label_columns SET name = ?, unit = ? WHERE id = ?',
      name,
      unit ?? conventionalUnit(name),
      column,
    );
    this.touch(dataset);
  }

  removeLabel(entry: number, column: number): void {
    this.db.run('DELETE FROM labels WHERE entry_id = ? AND column_id = ?', entry, column);
  }

  /** Returns whether this replaced another value. */
  setLabel(entry: number, column: number, value: LabelValue, isNewEntry = false): boolean {
    const sql = 'SELECT value FROM labels WHERE entry_id = ? AND column_id = ?';
    const before = isNewEntry ? undefined : this.db.column<LabelValue>(sql, entry, column).at(0);
    if (before !== value) this.db.run('INSERT OR REPLACE INTO labels VALUES (?, ?, ?)', entry, column, value);
    return before !== undefined && before !== value;
  }

  labelValues(column: number): Map<number, LabelValue> {
    const sql = 'SELECT entry_id AS entry, value FROM labels WHERE column_id = ?';
    return new Map(
      this.db
        .all<{ entry: number; value: LabelValue }>(sql, column)
        .map(({ entry, value }) => [entry, value]),
    );
  }

  /** Counting takes a tenth of a second in a large dataset, and is asked for with every request. */
  private counted(dataset: number): { entries: number; columns?: LabelColumn[] } {
    const revision = this.revision(dataset);
    const known = this.counts.get(dataset);
    if (known?.revision === revision) return known;
    const fresh = {
      revision,
      entries: this.db.column<number>('SELECT count(*) FROM entries WHERE dataset_id = ?', dataset)[0],
    };
    this.counts.set(dataset, fresh);
    return fresh;
  }
}
