import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { BUNDLED } from '../base/bundled.ts';
import { parseNumber } from '../formats/numbers.ts';
import type { JobEvent } from '../jobs/job-context.ts';
import type { Job } from '../store/jobs.ts';
import { bundledModelPath } from '../system/installation.ts';
import { Workbench } from '../workbench/workbench.ts';
import { type GlobalOptions, workspaceOf } from './global-options.ts';
import type { Terminal } from './terminal.ts';
import { needsScratchWorkspace } from './workspace-need.ts';

export function numberArgument(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new InvalidArgumentError('It must be a number.');
  return value;
}

/** The number of a run, or else "bundled" or a file. */
export function modelArgument(text: string): string | number {
  return /^\d+$/.test(text) ? Number(text) : text;
}

export async function withWorkbench<T>(
  command: Command,
  work: (workbench: Workbench) => T | Promise<T>,
): Promise<T> {
  const named = command.optsWithGlobals<GlobalOptions>().workspace;
  const scratch =
    named !== undefined && needsScratchWorkspace(command, named)
      ? mkdtempSync(join(tmpdir(), 'latticework-'))
      : undefined;
  const workbench = new Workbench(scratch ?? workspaceOf(command));
  try {
    return await work(workbench);
  } finally {
    await workbench.close();
    if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
  }
}

/** Only a run's model needs the workspace. */
export async function pathOfModel(command: Command, model: string | number): Promise<string> {
  if (typeof model === 'number') return withWorkbench(command, ({ results }) => results.modelPath(model));
  return model === BUNDLED ? bundledModelPath : model;
}

/** Calls `react` on the first Ctrl-C or request to end; a second one ends the process at once. Returns a way to stop listening. */
export function onInterrupt(react: () => void): () => void {
  const stopListening = (): void => {
    process.off('SIGINT', listener).off('SIGTERM', listener);
  };
  // The launcher and npm pass on a Ctrl-C that the terminal has already delivered, so one press can arrive thrice.
  const listener = (): void => {
    react();
    setTimeout(stopListening, 500).unref();
  };
  process.on('SIGINT', listener).on('SIGTERM', listener);
  return stopListening;
}

/** Shows a job's progress until it ends. Ctrl-C pauses it. */
export async function followJob(
  { jobs }: Workbench,
  terminal: Terminal,
  job: number,
  onEvent?: (event: JobEvent) => void,
): Promise<Job> {
  jobs.events.on('event', (_, event) => {
    if (event.type === 'progress') terminal.progress(event.progress);
    onEvent?.(event);
  });
  const stopListening = onInterrupt(() => {
    jobs.stop(job, 'pause');
  });
  try {
    return await jobs.ended(job);
  } finally {
    stopListening();
    terminal.clearProgress();
  }
}
