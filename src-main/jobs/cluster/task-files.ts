// What the tasks and the workspace exchange through the cluster's file system: plain files, each with one writer.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { EpochReport } from '../../learn/training/loop-state.ts';
import type { StoredPrediction } from '../../learn/training/lesson.ts';
import type { Run } from '../../store/runs.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import type { Screened } from '../screening-results.ts';

export const [INPUT_FILE, BASE_MODEL_FILE] = ['input.tar.gz', 'base.safetensors'];

/** What each task of an array is to do. Task k takes the k-th run, or the entries whose number leaves k. */
export type Stage =
  | { readonly kind: 'train'; readonly runs: readonly number[]; readonly until: number | null }
  | { readonly kind: 'screen'; readonly screen: number; readonly tasks: number };

/** A run as its task last saw it. */
export interface RunState extends Pick<Run, 'status' | 'message' | 'settings' | 'setup' | 'scores'> {
  readonly reports: readonly EpochReport[];
  readonly predictions: readonly StoredPrediction[];
}

export function taskFolder(folder: string, task: number): string {
  return join(folder, `task-${String(task)}`);
}

export function writeJson(path: string, value: object): void {
  writeFileAtomically(path, Buffer.from(JSON.stringify(value)));
}

function readJson(path: string): unknown {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

export function stagePath(folder: string, stage: string): string {
  return join(folder, `stage-${stage}.json`);
}

export function readStage(folder: string, stage: string): Stage | undefined {
  return readJson(stagePath(folder, stage)) as Stage | undefined;
}

/** A task writes this last. */
export function donePath(folder: string, task: number, stage: string): string {
  return join(taskFolder(folder, task), `done-${stage}.json`);
}

/** NFS remembers for up to a minute that a name was absent. Opening its folder makes it ask the server again. */
function isListed(path: string): boolean {
  return readdirSync(dirname(path)).includes(basename(path));
}

export function isTaskDone(folder: string, task: number, stage: string): boolean {
  return isListed(taskFolder(folder, task)) && isListed(donePath(folder, task, stage));
}

export function runStatePath(folder: string, task: number): string {
  return join(taskFolder(folder, task), 'run.json');
}

export function readRunState(folder: string, task: number): RunState | undefined {
  return readJson(runStatePath(folder, task)) as RunState | undefined;
}

export function screenedPath(folder: string, task: number): string {
  return join(taskFolder(folder, task), 'screened.jsonl');
}

/** A line for each batch. One that a kill cut short is passed over, and its entries are predicted again. */
export function readScreened(folder: string, task: number): Screened[] {
  const path = screenedPath(folder, task);
  return (existsSync(path) ? readFileSync(path, 'utf8').split('\n') : []).flatMap((line) => {
    try {
      return JSON.parse(line) as Screened[];
    } catch {
      return [];
    }
  });
}

export function lastWords(folder: string, task: number): string {
  const path = `${taskFolder(folder, task)}.log`;
  const last = existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n').at(-1) : undefined;
  return last
    ? `${path} ends with: ${last.replace(/\.$/, '')}`
    : `it wrote nothing to ${path}; can the nodes see that folder and this installation?`;
}
