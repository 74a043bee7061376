import { NotFoundError, quote } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { type Composition, parseFormula, storedSpellings } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import { kindOf, type SubjectKind, summaryOf } from '../subjects/subjects.ts';
import type { EntryRecord, LabelValue } from '../formats/records.ts';
import { fromJson } from './catalogue.ts';
import { Tables } from './catalogue.ts';
import type { Dataset } from './datasets.ts';
import { elementsKey } from './entry-search.ts';

export interface Entry extends Provenance {
  readonly entry: number;
  readonly dataset: number;
  readonly id: string;
  readonly structure: string;
  readonly kind: SubjectKind;
  readonly formula: string;
  readonly sites: number;
  readonly excluded: boolean;
  readonly warnings: readonly string[];
  /** As [name, value] pairs, in the order of the dataset's columns. */
  readonly labels: readonly (readonly [string, LabelValue])[];
}

export interface Provenance {
  /** Its file. */
  readonly source: string;
  /** The import or the service that brought it. */
  readonly origin: string;
}

export interface EntryOutline {
  readonly entry: number;
  readonly id: string;
  readonly structure: string;
  readonly composition: Composition;
}

/** As JSON, since older entries spell a formula in another way. */
function spellingsOf(formula: string): string {
  const composition = parseFormula(formula);
  return JSON.stringify([formula, ...(composition ? storedSpellings(composition) : [])]);
}

/** The structures of the datasets. */
export class Entries extends Tables {
  /** The same id with the same structure is the same entry. With another structure it gets a suffix, and both stay. */
  add(
    dataset: number,
    record: EntryRecord,
    structure: string,
    { source, origin }: Provenance,
  ): { entry: number; name: string; formula: string; isNew: boolean } {
    const namesakes = this.db.all<{ entry: number; name: string; formula: string }>(
      'SELECT id AS entry, name, formula FROM entries WHERE dataset_id = ? AND given_name = ? AND structure = ?',
      dataset,
      record.id,
      structure,
    );
    if (namesakes.length > 0) return { ...namesakes[0], isNew: false };
    const name = this.freeName(dataset, record.id, structure);
    const { composition, formula, sites, volume } = summaryOf(record.structure);
    const entry = this.db.run(
      `INSERT INTO entries (dataset_id, name, given_name, structure, kind, formula, elements, composition, sites, volume, source, origin, warnings)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      dataset,
      name,
      record.id,
      structure,
      kindOf(record.structure),
      formula,
      elementsKey([...composition.keys()].map((number) => element(number).symbol)),
      JSON.stringify([...composition]),
      sites,
      volume,
      source,
      origin,
      JSON.stringify(record.warnings),
    );
    return { entry, name, formula, isNew: true };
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
        `SELECT id AS entry, dataset_id AS dataset, name AS id, structure, kind, formula, sites, source, origin, excluded, warnings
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

  meanSites(dataset: number): number {
    return (
      this.db.column<number | null>('SELECT avg(sites) FROM entries WHERE dataset_id = ?', dataset)[0] ?? 0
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

  crystals(dataset: number, mostSites: number): Pick<EntryOutline, 'entry' | 'structure'>[] {
    const sql =
      'SELECT id AS entry, structure FROM entries WHERE dataset_id = ? AND volume IS NOT NULL AND sites <= ?';
    return this.db.all(sql, dataset, mostSites);
  }

  excludedIds(dataset: number): string[] {
    return this.db.column<string>(
      'SELECT name FROM entries WHERE dataset_id = ? AND excluded ORDER BY id',
      dataset,
    );
  }

  /** For a trajectory that has grown. */
  setStructure(entry: number, structure: string): void {
    this.db.run('UPDATE entries SET structure = ? WHERE id = ?', structure, entry);
  }

  setExcluded(entry: number, excluded: boolean): void {
    this.db.run('UPDATE entries SET excluded = ? WHERE id = ?', Number(excluded), entry);
  }

  withIds(dataset: Dataset, ids: readonly string[]): number[] {
    const unknown = ids.filter((id) => this.withId(dataset.id, id) === undefined);
    if (unknown.length > 0)
      throw new NotFoundError(`${quote(dataset.name)} has no structure ${listed(unknown.map(quote))}.`);
    return ids.flatMap((id) => this.withId(dataset.id, id) ?? []);
  }

  private withId(dataset: number, id: string): number | undefined {
    return this.db
      .column<number>('SELECT id FROM entries WHERE dataset_id = ? AND name = ?', dataset, id)
      .at(0);
  }

  /** In any dataset. */
  withGivenName(name: string): (EntryOutline & { formula: string })[] {
    return this.db
      .all<Omit<EntryOutline, 'composition'> & { composition: string; formula: string }>(
        `SELECT id AS entry, name AS id, structure, composition, formula FROM entries
         WHERE dataset_id IN (SELECT id FROM datasets WHERE state = 'live') AND given_name = ? ORDER BY entries.id`,
        name,
      )
      .map((row) => ({ ...row, composition: new Map(fromJson(row.composition) as [number, number][]) }));
  }

  /** Earlier entries of its dataset with the very same structure, then crystals of its formula and nearly its volume. */
  lookalikes(
    entry: number,
    formula: string,
    tolerance: number,
    limit: number,
  ): { id: string; structure: string; isCrystal: number }[] {
    const others =
      'SELECT o.name AS id, o.structure, o.volume IS NOT NULL AS isCrystal FROM entries e JOIN entries o';
    return this.db.all(
      `${others} INDEXED BY entries_by_structure ON o.structure = e.structure WHERE e.id = ? AND o.dataset_id = e.dataset_id AND o.id < e.id
       UNION ALL ${others} INDEXED BY entries_by_formula ON o.dataset_id = e.dataset_id
         AND o.formula IN (SELECT value FROM json_each(?)) AND o.volume BETWEEN e.volume * ? AND e.volume * ? WHERE e.id = ? AND o.id < e.id LIMIT ${String(limit)}`,
      entry,
      spellingsOf(formula),
      1 - tolerance,
      1 + tolerance,
      entry,
    );
  }

  addWarning(entry: number, warning: string): void {
    this.db.run(
      `UPDATE entries SET warnings = json_insert(warnings, '$[#]', ?) WHERE id = ?`,
      warning,
      entry,
    );
  }

  /** The keys of the structures with this formula. */
  structuresOf(dataset: number, formula: string): string[] {
    return this.db.column<string>(
      'SELECT structure FROM entries WHERE dataset_id = ? AND formula IN (SELECT value FROM json_each(?))',
      dataset,
      spellingsOf(formula),
    );
  }

  /** The suffix comes from the structure, so a trajectory of frames with one name costs no search for a free number. */
  private freeName(dataset: number, id: string, structure: string): string {
    const names = [id, `${id}~${structure.slice(0, 6)}`];
    return names.find((name) => this.withId(dataset, name) === undefined) ?? `${id}~${structure}`;
  }
}
