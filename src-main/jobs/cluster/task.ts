// What runs on a node. Its stores lie on the node's own disk; only plain files go to the shared folder.
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { restoreBackup } from '../../store/backup.ts';
import { Workspace } from '../../store/workspace.ts';
import { JobContext } from '../job-context.ts';
import { runScreening } from '../screening-job.ts';
import { advanceRun } from '../train/advance-run.ts';
import {
  BASE_MODEL_FILE,
  donePath,
  INPUT_FILE,
  readScreened,
  readStage,
  type RunState,
  runStatePath,
  screenedPath,
  type Stage,
  taskFolder,
  writeJson,
} from './task-files.ts';

const PUBLISH_EVERY_MS = 2000;

function openContext(
  workspace: Workspace,
  spec: Parameters<Workspace['jobs']['create']>[1],
  onEpoch?: () => void,
): JobContext {
  const context = new JobContext(workspace, workspace.jobs.create('A task', spec), ({ type }) => {
    if (type !== 'progress') onEpoch?.();
  });
  // Slurm's warning before it pre-empts, cancels or times out.
  process.on('SIGTERM', () => {
    context.requestStop('pause');
  });
  return context;
}

async function train(
  workspace: Workspace,
  folder: string,
  task: number,
  stage: Extract<Stage, { kind: 'train' }>,
): Promise<JobContext> {
  const { runs, predictions } = workspace;
  const { id, experiment, settings } = runs.get(stage.runs[task]);
  // The checkpoint must outlive this node.
  rmSync(workspace.runFolder(id), { recursive: true, force: true });
  mkdirSync(dirname(workspace.runFolder(id)), { recursive: true });
  symlinkSync(taskFolder(folder, task), workspace.runFolder(id));
  if (settings.from !== undefined)
    runs.store(id, 'settings', { ...settings, from: join(folder, BASE_MODEL_FILE) });

  let publishedAt = -Infinity;
  const publish = (): void => {
    const state: RunState = { ...runs.get(id), reports: runs.epochs(id), predictions: predictions.all(id) };
    writeJson(runStatePath(folder, task), state);
    publishedAt = performance.now();
  };
  const context = openContext(workspace, { kind: 'train', experiment }, () => {
    if (performance.now() - publishedAt > PUBLISH_EVERY_MS) publish();
  });
  await advanceRun(context, runs.get(id), stage.until ?? undefined);
  publish();
  return context;
}

async function screen(
  workspace: Workspace,
  folder: string,
  task: number,
  stage: Extract<Stage, { kind: 'screen' }>,
): Promise<JobContext> {
  const done = new Set(readScreened(folder, task).map(([entry]) => entry));
  const context = openContext(workspace, { kind: 'screen', screen: stage.screen });
  await runScreening(context, stage.screen, {
    takes: (entry) => entry % stage.tasks === task && !done.has(entry),
    store: (batch) => {
      appendFileSync(screenedPath(folder, task), `\n${JSON.stringify(batch)}`, { flush: true });
    },
  });
  return context;
}

/** Running it again goes on from where it stopped. */
export async function runTask(folder: string, stageName: string, task: number): Promise<void> {
  const stage = readStage(folder, stageName);
  if (stage === undefined) throw new UserError(`${folder} has no stage "${stageName}".`);
  if (existsSync(donePath(folder, task, stageName))) return;
  mkdirSync(taskFolder(folder, task), { recursive: true });
  const local = mkdtempSync(join(process.env.SLURM_TMPDIR ?? tmpdir(), 'latticework-task-'));
  let workspace: Workspace | undefined;
  try {
    await restoreBackup(join(folder, INPUT_FILE), join(local, 'workspace'));
    workspace = new Workspace(join(local, 'workspace'));
    const context = await (stage.kind === 'train'
      ? train(workspace, folder, task, stage)
      : screen(workspace, folder, task, stage));
    if (context.stopRequest() !== null)
      throw new UserError('Slurm stopped this task; its work so far is saved.');
    writeJson(donePath(folder, task, stageName), {});
  } finally {
    await workspace?.close();
    rmSync(local, { recursive: true, force: true });
  }
}
