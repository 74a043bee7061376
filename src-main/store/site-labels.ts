import { conventionalUnit } from '../formats/labels.ts';
import type { SiteLabels } from '../formats/records.ts';
import { Tables } from './catalogue.ts';

export interface SiteColumn {
  readonly id: number;
  readonly name: string;
  readonly unit: string | null;
  /** Entries that have it. */
  readonly count: number;
}

/** Copies, since typed arrays must be aligned. */
function floatsOf(bytes: Uint8Array): Float64Array {
  return new Float64Array(new Uint8Array(bytes).buffer);
}

/** Labels that have a value on each site of a structure. */
export class SiteLabelStore extends Tables {
  columns(dataset: number): SiteColumn[] {
    return this.db
      .all<Omit<SiteColumn, 'unit'>>(
        `SELECT id, name, (SELECT count(*) FROM site_labels WHERE column_id = c.id) AS count
         FROM site_columns c WHERE dataset_id = ? ORDER BY id`,
        dataset,
      )
      .map((column) => ({ ...column, unit: conventionalUnit(column.name) }));
  }

  set(dataset: number, entry: number, labels: SiteLabels): void {
    for (const [name, values] of labels) {
      const column =
        this.db
          .column<number>('SELECT id FROM site_columns WHERE dataset_id = ? AND name = ?', dataset, name)
          .at(0) ?? this.db.run('INSERT INTO site_columns (dataset_id, name) VALUES (?, ?)', dataset, name);
      const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
      this.db.run('INSERT OR REPLACE INTO site_labels VALUES (?, ?, ?)', entry, column, bytes);
    }
  }

  ofEntry(entry: number): SiteLabels {
    const rows = this.db.all<{ name: string; numbers: Uint8Array }>(
      'SELECT name, numbers FROM site_labels JOIN site_columns c ON c.id = column_id WHERE entry_id = ? ORDER BY c.id',
      entry,
    );
    return new Map(rows.map(({ name, numbers }) => [name, floatsOf(numbers)]));
  }
}
