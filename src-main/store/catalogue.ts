import Sqlite, { type Database, type Statement } from 'better-sqlite3';
import { migrate } from './migrations.ts';

export type SqlValue = string | number | Uint8Array | null;

/** The workspace's SQLite database. Users' text reaches it only as bound parameters. */
export class Catalogue {
  private readonly db: Database;
  private readonly statements = new Map<string, Statement<SqlValue[]>>();

  constructor(path: string) {
    this.db = new Sqlite(path, { timeout: 60_000 });
    this.db.pragma('journal_mode = WAL');
    this.db.pragma('synchronous = NORMAL');
    // 64 MB. A large import writes all over its indexes, and slows down once they no longer fit.
    this.db.pragma('cache_size = -64000');
    this.db.pragma('wal_autocheckpoint = 16000');
    this.db.pragma('foreign_keys = ON');
    migrate(this.db);
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.prepare(sql).all(...values) as Row[];
  }

  /** The first column of every row. */
  column<Value extends SqlValue>(sql: string, ...values: SqlValue[]): Value[] {
    return this.prepare(sql)
      .pluck()
      .all(...values) as Value[];
  }

  /** Rows as arrays, one at a time. Nothing may be written until the last has been taken. */
  rows<Row extends SqlValue[]>(sql: string, ...values: SqlValue[]): Iterable<Row> {
    return this.prepare(sql)
      .raw()
      .iterate(...values) as Iterable<Row>;
  }

  /** Returns the id of the row that it inserted, if it did. */
  run(sql: string, ...values: SqlValue[]): number {
    return Number(this.prepare(sql).run(...values).lastInsertRowid);
  }

  /** Takes the write lock first, so that it waits for another process instead of failing half-way. */
  transaction<T>(work: () => T): T {
    return this.db.transaction(work).immediate();
  }

  close(): void {
    this.db.close();
  }

  private prepare(sql: string): Statement<SqlValue[]> {
    const statement = this.statements.get(sql) ?? this.db.prepare<SqlValue[]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}

/** For columns that this store itself wrote as JSON. */
export function fromJson(text: string | null): unknown {
  return text === null ? null : JSON.parse(text);
}

/** The queries of one topic, such as runs or jobs. */
export abstract class Tables {
  protected readonly db: Catalogue;

  constructor(db: Catalogue) {
    this.db = db;
  }
}
