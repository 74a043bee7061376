import { z } from 'zod';
import type { LabelValue } from '../formats/records.ts';
import type { Catalogue } from './catalogue.ts';
import { parseSearch, type Search, symbolsOfKey } from './entry-search.ts';

/** The number of sites, or the number of a label column. */
export const fieldSchema = z.union([z.literal('sites'), z.int()]);
export type Field = z.output<typeof fieldSchema>;

/** All of its conditions hold at once. */
export const entryFilterSchema = z.strictObject({
  /** See `parseSearch`. */
  search: z.string().max(500).optional(),
  /** Symbols. */
  with: z.array(z.string()).optional(),
  without: z.array(z.string()).optional(),
  ranges: z
    .array(z.strictObject({ of: fieldSchema, min: z.number().optional(), max: z.number().optional() }))
    .optional(),
  /** Labels that must have this text. */
  texts: z.array(z.strictObject({ of: z.int(), text: z.string() })).optional(),
});

export type EntryFilter = z.output<typeof entryFilterSchema>;

export interface Ordering {
  /** In the order of import if absent. */
  readonly sort?: 'id' | 'formula' | Field;
  readonly descending?: boolean;
}

/** One field of every entry. */
export interface Column {
  /** NaN for a text or no value. */
  readonly numbers: Float64Array;
  /** Index into `texts`, or −1. */
  readonly codes: Int32Array;
  readonly texts: readonly string[];
  /** The rows that have a value, by rising value, numbers before texts. */
  readonly order: Int32Array;
}

/** Their numbers, by entry. */
export type SpaceGroups = ReadonlyMap<number, number | undefined>;

const OWN_FIELDS = { id: 'name', formula: 'formula', sites: 'sites', elements: 'elements' };

/**
 * A dataset's fields as arrays, a row for each entry in the order of import. SQLite needs half a second to sort
 * 300,000 entries by a label; here that is one pass. Each field is read when it is first needed.
 */
export class DatasetIndex {
  readonly entries: Int32Array;
  private readonly db: Catalogue;
  private readonly dataset: number;
  private readonly rowOfEntry: Int32Array;
  private readonly columns = new Map<keyof typeof OWN_FIELDS | number, Column>();
  private readonly derived: { lowerIds?: string[]; systems?: string[][]; groups?: SpaceGroups } = {};
  private readonly findGroups: () => SpaceGroups;
  private last: { filter: string; mask: Uint8Array } | undefined;

  constructor(db: Catalogue, dataset: number, findGroups: () => SpaceGroups) {
    this.findGroups = findGroups;
    this.db = db;
    this.dataset = dataset;
    this.entries = new Int32Array(
      db.column<number>('SELECT id FROM entries WHERE dataset_id = ? ORDER BY id', dataset),
    );
    this.rowOfEntry = new Int32Array((this.entries.at(-1) ?? 0) + 1).fill(-1);
    this.entries.forEach((entry, row) => (this.rowOfEntry[entry] = row));
  }

  /** −1 for an entry of another dataset. */
  rowOf(entry: number): number {
    return this.rowOfEntry.at(entry) ?? -1;
  }

  column(field: keyof typeof OWN_FIELDS | number): Column {
    const column = this.columns.get(field) ?? this.readColumn(field);
    this.columns.set(field, column);
    return column;
  }

  /** The symbols of each text of the column "elements". */
  systems(): readonly (readonly string[])[] {
    return (this.derived.systems ??= this.column('elements').texts.map(symbolsOfKey));
  }

  /** 1 for each row that passes. A screen asks for the same filter several times at once. */
  mask(filter: EntryFilter): Uint8Array {
    const [key, search] = [JSON.stringify(filter), parseSearch(filter.search ?? '')];
    if (this.last?.filter === key && search?.excluded === undefined) return this.last.mask;
    const mask = search === undefined ? new Uint8Array(this.entries.length).fill(1) : this.found(search);
    const keep = (passes: (row: number) => boolean): void => {
      for (let row = 0; row < mask.length; row++) if (mask[row] === 1 && !passes(row)) mask[row] = 0;
    };
    const { with: wanted = [], without = [], ranges = [], texts = [] } = filter;
    if (wanted.length + without.length > 0) {
      const suits = this.systems().map(
        (own) =>
          wanted.every((symbol) => own.includes(symbol)) && !without.some((symbol) => own.includes(symbol)),
      );
      const { codes } = this.column('elements');
      keep((row) => suits[codes[row]]);
    }
    for (const { of, min = -Infinity, max = Infinity } of ranges) {
      const { numbers } = this.column(of);
      keep((row) => numbers[row] >= min && numbers[row] <= max);
    }
    for (const { of, text } of texts) {
      const { codes, texts: all } = this.column(of);
      const code = all.indexOf(text);
      keep((row) => code >= 0 && codes[row] === code);
    }
    this.last = { filter: key, mask };
    return mask;
  }

  /** The entries that pass. Those without the label that is sorted by come last in either direction. */
  select(filter: EntryFilter, { sort, descending = false }: Ordering = {}): Int32Array {
    const left = this.mask(filter).slice();
    const order = sort === undefined ? undefined : this.column(sort).order;
    const chosen = new Int32Array(left.length);
    let count = 0;
    const take = (row: number): void => {
      if (left[row] === 1) chosen[count++] = this.entries[row];
      left[row] = 0;
    };
    const length = (order ?? left).length;
    for (let step = 0; step < length; step++) {
      const place = descending ? length - 1 - step : step;
      take(order === undefined ? place : order[place]);
    }
    if (length < left.length) for (let row = 0; row < left.length; row++) take(row);
    return chosen.subarray(0, count);
  }

  private found({ excluded, system, formula, id, spaceGroup }: Search): Uint8Array {
    const mask = new Uint8Array(this.entries.length);
    const add = (field: keyof typeof OWN_FIELDS, accepts: (code: number) => boolean): void => {
      const { codes, texts } = this.column(field);
      const accepted = new Uint8Array(texts.length);
      for (let code = 0; code < accepted.length; code++) if (accepts(code)) accepted[code] = 1;
      if (accepted.includes(1)) for (let row = 0; row < mask.length; row++) mask[row] |= accepted[codes[row]];
    };
    if (system) add('elements', (code) => system(this.systems()[code]));
    if (formula) {
      const { texts } = this.column('formula');
      add('formula', (code) => formula(texts[code]));
    }
    if (id) {
      const ids = (this.derived.lowerIds ??= this.column('id').texts.map((text) => text.toLowerCase()));
      add('id', (code) => id(ids[code]));
    }
    if (spaceGroup !== undefined)
      for (const [entry, group] of (this.derived.groups ??= this.findGroups()))
        if (group === spaceGroup && this.rowOf(entry) >= 0) mask[this.rowOf(entry)] = 1;
    if (excluded)
      for (const entry of this.db.column<number>(
        'SELECT id FROM entries WHERE dataset_id = ? AND excluded',
        this.dataset,
      ))
        mask[this.rowOf(entry)] = 1;
    return mask;
  }

  private readColumn(field: keyof typeof OWN_FIELDS | number): Column {
    const [sql, owner] =
      typeof field === 'number'
        ? ['SELECT entry_id AS entry, value FROM labels WHERE column_id = ? ORDER BY value, entry_id', field]
        : [
            `SELECT id AS entry, ${OWN_FIELDS[field]} AS value FROM entries WHERE dataset_id = ? ORDER BY value`,
            this.dataset,
          ];
    const size = this.entries.length;
    const [numbers, codes, order] = [
      new Float64Array(size).fill(NaN),
      new Int32Array(size).fill(-1),
      new Int32Array(size),
    ];
    const texts: string[] = [];
    let count = 0;
    for (const [entry, value] of this.db.rows<[number, LabelValue]>(sql, owner)) {
      const row = this.rowOf(entry);
      if (row < 0) continue;
      order[count++] = row;
      if (typeof value === 'number') numbers[row] = value;
      else codes[row] = (value === texts.at(-1) ? texts.length : texts.push(value)) - 1;
    }
    return { numbers, codes, texts, order: order.subarray(0, count) };
  }
}
