import { EventEmitter, once } from 'node:events';
import { describeError } from '../base/errors.ts';
import { systemProxy } from '../sources/proxy.ts';
import type { Job, JobSpec, StopRequest } from '../store/jobs.ts';
import type { Workspace } from '../store/workspace.ts';
import { answerChild } from '../system/remote-calls.ts';
import { forkWorker } from './fork-worker.ts';
import type { JobEvent } from './job-context.ts';
import { endAbandonedJobs, endJob } from './job-ending.ts';

/** What a job's process sends if it cannot write its failure to the catalogue. */
export interface UnrecordedFailure {
  readonly type: 'unrecorded';
  readonly error: string;
}

/** What a job's process may ask of the process that started it. */
const JOB_HOST = { systemProxy };

export type JobHost = typeof JOB_HOST;

/** Runs jobs in processes of their own: one of each kind at a time. */
export class JobQueue {
  readonly events = new EventEmitter<{
    /** A job was submitted, or asked to stop. */
    changed: [];
    event: [job: number, event: JobEvent];
    ended: [job: Job, seconds: number];
  }>();
  private readonly workspace: Workspace;
  private readonly lastInLane = new Map<JobSpec['kind'], Promise<void>>();
  private readonly unfinished = new Map<number, Promise<void>>();
  /** Why these jobs failed, until the catalogue has room to say so. */
  private readonly unrecorded = new Map<number, string>();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    endAbandonedJobs(workspace);
  }

  /** `env` is for what must not be stored, such as a key. */
  submit(title: string, spec: JobSpec, env: NodeJS.ProcessEnv = {}): number {
    const id = this.workspace.jobs.create(title, spec);
    const ended = (this.lastInLane.get(spec.kind) ?? Promise.resolve()).then(() =>
      this.runInProcess(id, env),
    );
    this.lastInLane.set(spec.kind, ended);
    this.unfinished.set(id, ended);
    this.events.emit('changed');
    return id;
  }

  /** For a job that was submitted here. */
  async ended(id: number): Promise<Job> {
    await this.unfinished.get(id);
    return this.withFailure(this.workspace.jobs.get(id));
  }

  stop(id: number, request: StopRequest): void {
    this.workspace.transaction(() => {
      if (this.workspace.jobs.get(id).status === 'queued') endJob(this.workspace, id, request);
      else this.workspace.jobs.requestStop(id, request);
    });
    this.events.emit('changed');
  }

  recent(): Job[] {
    this.recordFailures();
    if (this.unrecorded.size === 0) endAbandonedJobs(this.workspace);
    return this.workspace.jobs.recent().map((job) => this.withFailure(job));
  }

  /** Of the jobs that closing this queue would stop. */
  ownTitles(): string[] {
    return this.workspace.jobs
      .active()
      .filter(({ id }) => this.unfinished.has(id))
      .map(({ title }) => title);
  }

  /** Pauses this queue's jobs and waits until they have saved their work. */
  async close(): Promise<void> {
    for (const id of this.unfinished.keys()) this.stop(id, 'pause');
    await Promise.all(this.unfinished.values());
  }

  private withFailure(job: Job): Job {
    const error = this.unrecorded.get(job.id);
    return error === undefined ? job : { ...job, status: 'failed', error };
  }

  private recordFailures(): void {
    for (const [id, error] of this.unrecorded) {
      try {
        if (this.workspace.jobs.active().some((job) => job.id === id))
          endJob(this.workspace, id, 'fail', error);
        this.unrecorded.delete(id);
      } catch {
        // The disk is still full.
      }
    }
  }

  private async runInProcess(id: number, env: NodeJS.ProcessEnv): Promise<void> {
    const startedAt = performance.now();
    let cause: string;
    let reported: string | undefined;
    try {
      if (this.workspace.jobs.get(id).status !== 'queued') return;
      const child = forkWorker('job-process', [this.workspace.folder, String(id)], { env });
      answerChild(child, JOB_HOST);
      child.on('message', (event: JobEvent | UnrecordedFailure | { method: string }) => {
        if ('method' in event) return;
        if (event.type === 'unrecorded') reported = event.error;
        else this.events.emit('event', id, event);
      });
      const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
      cause = signal ?? `exit code ${String(code)}`;
    } catch (error) {
      cause = describeError(error);
    } finally {
      this.unfinished.delete(id);
    }
    // This does nothing to a job that has recorded its own end.
    this.unrecorded.set(
      id,
      reported ?? `Its process stopped unexpectedly (${cause}); what it had saved is kept.`,
    );
    this.recordFailures();
    this.events.emit(
      'ended',
      this.withFailure(this.workspace.jobs.get(id)),
      (performance.now() - startedAt) / 1000,
    );
  }
}
