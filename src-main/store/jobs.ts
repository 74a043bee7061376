import { NotFoundError } from '../base/errors.ts';
import type { SubjectKind } from '../subjects/subjects.ts';
import type { InputPath } from '../formats/containers/walk-inputs.ts';
import type { FileFailure } from '../formats/records.ts';
import type { BlockModel } from '../samples/block-models.ts';
import type { SampleName } from '../samples/samples.ts';
import type { Search } from '../sources/open-source.ts';
import type { Cursor } from '../sources/source.ts';
import { fromJson } from './catalogue.ts';
import { Tables } from './catalogue.ts';
import type { EntryFilter } from './dataset-index.ts';
import type { ReadOptions } from '../formats/read-options.ts';
import type { SimulationSpec } from './simulation-specs.ts';

export const READINGS = ['structures', 'trajectory', 'network', 'signal'] as const;

export interface ImportSpec {
  readonly kind: 'import';
  readonly dataset: string;
  readonly paths: readonly InputPath[];
  /** Applied after any tables among the paths, whatever its name ends in. */
  readonly labels?: InputPath;
  readonly sample?: SampleName;
  readonly limit?: number;
  /** What the files hold, where that is not left to be recognised. */
  readonly as?: (typeof READINGS)[number];
  readonly options?: ReadOptions;
  /** Downloaded into `scratch`. */
  readonly urls?: readonly string[];
  /** Only report what would happen. */
  readonly preview?: boolean;
  /** A folder of uploads and downloads, removed when the job ends. */
  readonly scratch?: string;
}

export interface FetchSpec {
  readonly kind: 'fetch';
  readonly dataset: string;
  readonly search: Search;
  readonly limit?: number;
  /** Where to go on; kept current while the job runs. */
  readonly cursor: Cursor;
  /** Structures that have come before the cursor. */
  readonly received: number;
}

/** Makes candidates from entries by replacing their elements. */
export interface SubstitutionSpec {
  readonly kind: 'substitute';
  readonly dataset: string;
  readonly parents: readonly number[];
  /** An element, and those that may take its place, as atomic numbers. */
  readonly options: readonly (readonly [number, readonly number[]])[];
  readonly chargeBalanced: boolean;
}

/** Copies the frames on which an ensemble's members disagree most. */
export interface PickSpec {
  readonly kind: 'pick';
  /** The ensemble's run. */
  readonly run: number;
  readonly from: number;
  readonly count: number;
  readonly dataset: string;
}

export interface CopySpec {
  readonly kind: 'copy';
  readonly from: number;
  readonly filter: EntryFilter;
  readonly dataset: string;
}

/** A quantity on the atoms of a trajectory. Lengths are in Å. */
export interface SignalOfAtoms {
  readonly entry: number;
  /** "displacement", "coordination", or a column of the file. */
  readonly quantity: string;
  readonly element?: string;
  /** Of the graph's edges. */
  readonly cutoff: number;
  /** What counts towards the coordination. */
  readonly bondLength: number;
  /** Whether each frame has a graph of its own, or all have the first's. */
  readonly changing: boolean;
}

export interface DeriveSpec {
  readonly kind: 'derive';
  readonly dataset: string;
  readonly from: BlockModel | SignalOfAtoms;
}

export type JobSpec =
  | DeriveSpec
  | ImportSpec
  | FetchSpec
  | CopySpec
  | { readonly kind: 'symmetry'; readonly dataset: number }
  | SubstitutionSpec
  | PickSpec
  | SimulationSpec
  | { readonly kind: 'download'; readonly name: string }
  | { readonly kind: 'add-cuda' }
  | { readonly kind: 'train'; readonly experiment: number }
  | { readonly kind: 'screen'; readonly screen: number };

export type JobStatus = 'queued' | 'running' | 'done' | 'paused' | 'cancelled' | 'failed';

export function isUnderWay(status: JobStatus): boolean {
  return status === 'queued' || status === 'running';
}

/** A paused training can be resumed; a cancelled one is scored as it stands. */
export type StopRequest = 'pause' | 'cancel';

export interface Progress {
  readonly phase: string;
  /** Of the phase, from 0 to 1. */
  readonly share: number;
  readonly secondsLeft: number | null;
  readonly run?: number;
}

/** The first of many names, and how many there are. */
export interface Sample {
  readonly count: number;
  readonly first: readonly string[];
}

/** How a table of labels fits the structures. */
export interface TableMatch {
  readonly file: string;
  readonly columns: readonly { readonly name: string; readonly unit: string | null }[];
  readonly matched: number;
  /** Ids of rows. */
  readonly unmatched: Sample;
  readonly ambiguous: Sample;
}

export interface ImportReport {
  /** Null if nothing was imported and the dataset did not exist before. */
  readonly dataset: number | null;
  readonly imported: number;
  readonly alreadyPresent: number;
  /** What the imported entries are, if all are of one kind. */
  readonly kind?: SubjectKind;
  /** Entries that a table gave labels to. */
  readonly labelled: number;
  readonly tables?: readonly TableMatch[];
  /** Structures of this import that no table has a row for. */
  readonly unlabelled?: Sample;
  readonly failed: readonly FileFailure[];
  readonly warnings: readonly string[];
}

export interface Job {
  readonly id: number;
  readonly title: string;
  readonly spec: JobSpec;
  readonly status: JobStatus;
  readonly pid: number;
  readonly pidSince: number;
  readonly stopRequest: StopRequest | null;
  readonly progress: Progress | null;
  readonly error: string | null;
}

type JobRow = Omit<Job, 'spec' | 'progress'> & { spec: string; progress: string | null };

const SELECT_JOBS = `
  SELECT id, title, spec, status, pid, pid_since AS pidSince, stop_request AS stopRequest, progress, error FROM jobs`;

function fromRow(row: JobRow): Job {
  return { ...row, spec: fromJson(row.spec) as JobSpec, progress: fromJson(row.progress) as Progress | null };
}

/** Jobs live in the catalogue, so that the app can show and stop one that the command line started. */
export class Jobs extends Tables {
  create(title: string, spec: JobSpec): number {
    const sql = `INSERT INTO jobs (title, spec, status, pid, pid_since) VALUES (?, ?, 'queued', ?, ?)`;
    return this.db.run(sql, title, JSON.stringify(spec), process.pid, Date.now());
  }

  get(id: number): Job {
    const row = this.db.all<JobRow>(`${SELECT_JOBS} WHERE id = ?`, id).at(0);
    if (row === undefined) throw new NotFoundError(`There is no job ${String(id)}.`);
    return fromRow(row);
  }

  active(): Job[] {
    return this.db
      .all<JobRow>(`${SELECT_JOBS} WHERE status IN ('queued', 'running') ORDER BY id`)
      .map(fromRow);
  }

  /** The active ones, downloads that can be resumed, and the last few that ended, oldest first. */
  recent(): Job[] {
    const sql = `${SELECT_JOBS} WHERE status IN ('queued', 'running') OR (status IN ('paused', 'failed') AND spec ->> 'kind' IN ('fetch', 'download')) OR id > (SELECT max(id) FROM jobs) - 20 ORDER BY id`;
    return this.db.all<JobRow>(sql).map(fromRow);
  }

  /** The newest first. With a `key`, only those whose spec has it. */
  ofKind(kind: JobSpec['kind'], key?: string): Job[] {
    const sql = `${SELECT_JOBS} WHERE spec ->> 'kind' = ? AND spec ->> 'key' IS ? ORDER BY id DESC`;
    return this.db.all<JobRow>(sql, kind, key ?? null).map(fromRow);
  }

  /** For the process that runs the job. False if the job was stopped while it waited. */
  claim(id: number): boolean {
    const sql = `UPDATE jobs SET status = 'running', pid = ?, pid_since = ? WHERE id = ? AND status = 'queued' RETURNING id`;
    return this.db.column(sql, process.pid, Date.now(), id).length > 0;
  }

  setSpec(id: number, spec: JobSpec): void {
    this.db.run('UPDATE jobs SET spec = ? WHERE id = ?', JSON.stringify(spec), id);
  }

  setProgress(id: number, progress: Progress): void {
    this.db.run('UPDATE jobs SET progress = ? WHERE id = ?', JSON.stringify(progress), id);
  }

  requestStop(id: number, request: StopRequest): void {
    this.db.run('UPDATE jobs SET stop_request = ? WHERE id = ?', request, id);
  }

  stopRequest(id: number): StopRequest | null {
    return this.db.column<StopRequest | null>('SELECT stop_request FROM jobs WHERE id = ?', id)[0];
  }

  end(id: number, status: JobStatus, error: string | null = null): void {
    this.db.run('UPDATE jobs SET status = ?, error = ?, progress = NULL WHERE id = ?', status, error, id);
  }

  remove(id: number): void {
    this.db.run('DELETE FROM jobs WHERE id = ?', id);
  }

  /** What a job has found, in plain JSON. */
  setResult(id: number, result: object): void {
    this.db.run('UPDATE jobs SET report = ? WHERE id = ?', JSON.stringify(result), id);
  }

  /** Null until there is one, and for a job of another `kind`. */
  result(id: number, kind?: JobSpec['kind']): unknown {
    const sql = `SELECT report FROM jobs WHERE id = ? AND spec ->> 'kind' = coalesce(?, spec ->> 'kind')`;
    return fromJson(this.db.column<string | null>(sql, id, kind ?? null).at(0) ?? null);
  }

  setReport(id: number, report: ImportReport): void {
    this.setResult(id, report);
  }

  report(id: number): ImportReport | null {
    return this.result(id) as ImportReport | null;
  }
}
