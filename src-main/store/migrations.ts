import { existsSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { UserError } from '../base/errors.ts';

/** Step n takes a workspace from version n to n + 1. A released step never changes; add another. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE datasets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    note TEXT,
    revision INTEGER NOT NULL DEFAULT 0, -- rises when its entries or labels change
    state TEXT NOT NULL DEFAULT 'live',  -- or 'trashed'; or 'purged', when only its runs still need it
    taken_from INTEGER REFERENCES datasets -- for one that holds the entries deleted from another
  ) STRICT;
  CREATE UNIQUE INDEX datasets_by_name ON datasets (name) WHERE state = 'live';

  CREATE TABLE entries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    name TEXT NOT NULL,        -- unique in the dataset
    given_name TEXT NOT NULL,  -- as the file had it, which tables of labels refer to
    structure TEXT NOT NULL,   -- its key in the structure store
    kind TEXT NOT NULL,        -- structure, molecule, trajectory, graph, network or signal
    formula TEXT NOT NULL,
    elements TEXT NOT NULL,    -- '-Fe-O-', in the order of the alphabet
    composition TEXT NOT NULL, -- JSON: [atomic number, amount] pairs
    sites INTEGER NOT NULL,
    volume REAL,               -- Å³ per site, of a crystal
    source TEXT NOT NULL,      -- its file
    origin TEXT NOT NULL,      -- the import or the service that brought it
    warnings TEXT NOT NULL,    -- JSON
    excluded INTEGER NOT NULL DEFAULT 0,
    UNIQUE (dataset_id, name)
  ) STRICT;
  CREATE INDEX entries_by_dataset ON entries (dataset_id);
  CREATE INDEX entries_by_kind ON entries (dataset_id, kind);
  CREATE INDEX excluded_entries ON entries (dataset_id) WHERE excluded;
  CREATE INDEX entries_by_formula ON entries (dataset_id, formula, volume);
  CREATE INDEX entries_by_structure ON entries (structure, dataset_id);
  CREATE INDEX entries_by_given_name ON entries (dataset_id, given_name, structure);

  CREATE TABLE label_columns (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    name TEXT NOT NULL,
    unit TEXT,
    UNIQUE (dataset_id, name)
  ) STRICT;

  CREATE TABLE labels (
    entry_id INTEGER NOT NULL REFERENCES entries ON DELETE CASCADE,
    column_id INTEGER NOT NULL REFERENCES label_columns ON DELETE CASCADE,
    value ANY NOT NULL,
    PRIMARY KEY (entry_id, column_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX labels_by_value ON labels (column_id, value);

  CREATE TABLE site_columns (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    name TEXT NOT NULL,
    UNIQUE (dataset_id, name)
  ) STRICT;

  CREATE TABLE site_labels (
    entry_id INTEGER NOT NULL REFERENCES entries ON DELETE CASCADE,
    column_id INTEGER NOT NULL REFERENCES site_columns ON DELETE CASCADE,
    numbers BLOB NOT NULL,     -- a 64-bit float for each site, NaN where missing
    UNIQUE (entry_id, column_id)
  ) STRICT;
  CREATE INDEX site_labels_by_column ON site_labels (column_id);

  CREATE TABLE experiments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    prune INTEGER NOT NULL,
    cluster TEXT               -- JSON
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    experiment_id INTEGER NOT NULL REFERENCES experiments,
    dataset_id INTEGER NOT NULL REFERENCES datasets,
    variant TEXT NOT NULL,     -- what sets it apart in its experiment
    status TEXT NOT NULL,
    settings TEXT NOT NULL,    -- JSON, as are setup and scores
    setup TEXT,
    scores TEXT,
    message TEXT,
    created_at INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE epochs (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    epoch INTEGER NOT NULL,
    error REAL NOT NULL,
    report TEXT NOT NULL,      -- JSON
    PRIMARY KEY (run_id, epoch)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE predictions (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    target INTEGER NOT NULL,
    entry_id INTEGER NOT NULL REFERENCES entries ON DELETE CASCADE,
    part TEXT NOT NULL,        -- the node or link of a network; else empty
    split TEXT NOT NULL,
    actual REAL NOT NULL,
    predicted REAL NOT NULL,
    error REAL NOT NULL,
    probabilities TEXT,        -- JSON, of classes
    PRIMARY KEY (run_id, target, entry_id, part)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX predictions_by_entry ON predictions (entry_id);

  CREATE TABLE phase_tables (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    count INTEGER NOT NULL,
    phases TEXT NOT NULL       -- JSON
  ) STRICT;

  CREATE TABLE screens (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    setup TEXT NOT NULL,       -- JSON
    created_at INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE screened (
    screen_id INTEGER NOT NULL REFERENCES screens ON DELETE CASCADE,
    entry_id INTEGER NOT NULL REFERENCES entries ON DELETE CASCADE,
    hull REAL,                 -- these are copies from the result, to sort and filter by
    probability REAL,
    formation REAL,
    gap REAL,
    value REAL,
    uncertainty REAL,
    x REAL,                    -- its place on the model's map
    y REAL,
    doubts INTEGER NOT NULL,
    failure TEXT,
    result TEXT,               -- JSON
    UNIQUE (screen_id, entry_id)
  ) STRICT;
  CREATE INDEX screened_by_entry ON screened (entry_id);
  CREATE INDEX screened_failures ON screened (screen_id) WHERE failure IS NOT NULL;

  CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    title TEXT NOT NULL,
    spec TEXT NOT NULL,        -- JSON, as are progress and report
    status TEXT NOT NULL,
    pid INTEGER NOT NULL,      -- of the process that runs it, or whose queue it waits in
    pid_since INTEGER NOT NULL,
    stop_request TEXT,
    progress TEXT,
    report TEXT,
    error TEXT
  ) STRICT;
  `,
];

/** All steps or none. The catalogue as it was is kept beside it, for the version that wrote it. */
export function migrate(db: Database, steps = MIGRATIONS): void {
  const version = (): number => db.pragma('user_version', { simple: true }) as number;
  if (version() > steps.length) throw new UserError('a newer Latticework wrote it; upgrade to open it');
  if (version() === steps.length) return;
  const earlier = `${db.name}.version-${String(version())}`;
  if (version() > 0 && !existsSync(earlier)) db.prepare('VACUUM INTO ?').run(earlier);
  db.transaction(() => {
    // Read again under the lock: another process may have been first.
    for (const step of steps.slice(version())) db.exec(step);
    db.pragma(`user_version = ${String(steps.length)}`);
  }).immediate();
}
