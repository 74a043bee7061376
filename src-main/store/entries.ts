import { NotFoundError } from '../base/errors.ts';
import { type Composition, compositionOf, formulaOf } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import { siteCount } from '../chem/structure.ts';
import type { LabelValue, StructureRecord } from '../formats/records.ts';
import { type Catalogue, fromJson } from './catalogue.ts';
import { elementsKey, searchCondition } from './entry-search.ts';

export interface Entry {
  readonly entry: number;
  readonly dataset: number;
  readonly id: string;
  readonly structure: string;
  readonly formula: string;
  readonly sites: number;
  readonly source: string;
  readonly excluded: boolean;
  readonly warnings: readonly string[];
  /** As [name, value] pairs, in the order of the dataset's columns. */
  readonly labels: readonly (readonly [string, LabelValue])[];
}

export interface EntryQuery {
  readonly search?: string;
  /** A field, or the number of a label column. In the order of import if absent. */
  readonly sort?: 'id' | 'formula' | 'sites' | number;
  readonly descending?: boolean;
  readonly offset: number;
  readonly limit: number;
}

export interface EntryOutline {
  readonly entry: number;
  readonly id: string;
  readonly structure: string;
  readonly composition: Composition;
}

const SORT_FIELDS = { id: 'e.name', formula: 'e.formula', sites: 'e.sites' };

/** The structures of the datasets. */
export class Entries {
  private readonly db: Catalogue;

  constructor(db: Catalogue) {
    this.db = db;
  }

  /** The same id with the same structure is the same entry. With another structure it gets a suffix, and both stay. */
  add(
    dataset: number,
    record: StructureRecord,
    structure: string,
    source: string,
  ): { entry: number; name: string; isNew: boolean } {
    const namesakes = this.db.all<{ entry: number; name: string; structure: string }>(
      'SELECT id AS entry, name, structure FROM entries WHERE dataset_id = ? AND given_name = ? AND structure = ?',
      dataset,
      record.id,
      structure,
    );
    if (namesakes.length > 0) return { ...namesakes[0], isNew: false };
    const name = this.freeName(dataset, record.id, structure);
    const composition = compositionOf(record.structure);
    const entry = this.db.run(
      `INSERT INTO entries (dataset_id, name, given_name, structure, formula, elements, composition, sites, source, warnings)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      dataset,
      name,
      record.id,
      structure,
      formulaOf(record.structure),
      elementsKey([...composition.keys()].map((number) => element(number).symbol)),
      JSON.stringify([...composition]),
      siteCount(record.structure),
      source,
      JSON.stringify(record.warnings),
    );
    return { entry, name, isNew: true };
  }

  names(dataset: number): { entry: number; name: string; givenName: string; source: string }[] {
    return this.db.all(
      'SELECT id AS entry, name, given_name AS givenName, source FROM entries WHERE dataset_id = ?',
      dataset,
    );
  }

  get(entry: number): Entry {
    const row = this.db
      .all<Omit<Entry, 'excluded' | 'warnings' | 'labels'> & { excluded: number; warnings: string }>(
        `SELECT id AS entry, dataset_id AS dataset, name AS id, structure, formula, sites, source, excluded, warnings
         FROM entries WHERE entries.id = ?`,
        entry,
      )
      .at(0);
    if (row === undefined) throw new NotFoundError('There is no such structure in this workspace.');
    const labels = this.db.all<{ name: string; value: LabelValue }>(
      'SELECT c.name, l.value FROM labels l JOIN label_columns c ON c.id = l.column_id WHERE l.entry_id = ? ORDER BY c.id',
      entry,
    );
    return {
      ...row,
      excluded: row.excluded !== 0,
      warnings: fromJson(row.warnings) as string[],
      labels: labels.map(({ name, value }) => [name, value]),
    };
  }

  count(dataset: number, search = ''): number {
    const { sql, values } = searchCondition(dataset, search);
    return this.db.column<number>(`SELECT count(*) FROM entries e WHERE ${sql}`, ...values)[0];
  }

  /** Entries without the label that is sorted by come last in either direction. */
  find(dataset: number, { search = '', sort, descending = false, offset, limit }: EntryQuery): number[] {
    const { sql, values } = searchCondition(dataset, search);
    const isLabel = typeof sort === 'number';
    const key = isLabel ? 'l.value' : sort === undefined ? 'e.id' : SORT_FIELDS[sort];
    return this.db.column<number>(
      `SELECT e.id FROM entries e ${isLabel ? 'LEFT JOIN labels l ON l.entry_id = e.id AND l.column_id = ?' : ''}
       WHERE ${sql} ORDER BY ${key} ${descending ? 'DESC' : 'ASC'} ${isLabel ? 'NULLS LAST' : ''}, e.id LIMIT ? OFFSET ?`,
      ...(isLabel ? [sort] : []),
      ...values,
      limit,
      offset,
    );
  }

  /** The values of a label, or the numbers of sites, over the entries that a search finds. */
  values(dataset: number, of: 'sites' | number, search = ''): LabelValue[] {
    const { sql, values } = searchCondition(dataset, search);
    if (of === 'sites')
      return this.db.column<number>(`SELECT e.sites FROM entries e WHERE ${sql}`, ...values);
    return this.db.column<LabelValue>(
      `SELECT l.value FROM entries e JOIN labels l ON l.entry_id = e.id AND l.column_id = ? WHERE ${sql}`,
      of,
      ...values,
    );
  }

  outlines(dataset: number): EntryOutline[] {
    return this.db
      .all<Omit<EntryOutline, 'composition'> & { composition: string }>(
        'SELECT id AS entry, name AS id, structure, composition FROM entries WHERE dataset_id = ? ORDER BY entries.id',
        dataset,
      )
      .map((row) => ({ ...row, composition: new Map(fromJson(row.composition) as [number, number][]) }));
  }

  excludedIds(dataset: number): string[] {
    return this.db.column<string>(
      'SELECT name FROM entries WHERE dataset_id = ? AND excluded ORDER BY id',
      dataset,
    );
  }

  setExcluded(entry: number, excluded: boolean): void {
    this.db.run('UPDATE entries SET excluded = ? WHERE id = ?', Number(excluded), entry);
  }

  withId(dataset: number, id: string): number | undefined {
    return this.db
      .column<number>('SELECT id FROM entries WHERE dataset_id = ? AND name = ?', dataset, id)
      .at(0);
  }

  /** The suffix comes from the structure, so a trajectory of frames with one name costs no search for a free number. */
  private freeName(dataset: number, id: string, structure: string): string {
    const names = [id, `${id}~${structure.slice(0, 6)}`];
    return names.find((name) => this.withId(dataset, name) === undefined) ?? `${id}~${structure}`;
  }
}
