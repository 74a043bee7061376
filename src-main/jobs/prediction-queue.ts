import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { describeError, NotFoundError, UserError } from '../base/errors.ts';
import { Remote } from '../system/remote-calls.ts';
import { forkWorker } from './fork-worker.ts';

export const [MOST_STRUCTURES, MOST_SITES] = [100, 5000];

/** A structure's prediction, or why it has none. */
export interface Outcome {
  readonly id?: string;
  readonly formula?: string;
  readonly error?: string;
}

export interface PredictionService {
  /** For each request's body, an outcome for each of its structures. */
  predict(bodies: readonly Uint8Array[]): Promise<Outcome[][]>;
}

export interface PredictionJob {
  readonly id: string;
  readonly status: 'queued' | 'running' | 'done' | 'failed';
  readonly results?: readonly Outcome[];
  readonly error?: string;
}

export class QueueFullError extends UserError {}

interface Worker {
  readonly child: ChildProcess;
  readonly remote: Pick<Remote<PredictionService>, 'call'>;
}

interface Waiting {
  readonly id: string;
  readonly body: Uint8Array;
  readonly ended: PromiseWithResolvers<PredictionJob>;
}

const [BATCH_REQUESTS, BATCH_BYTES] = [32, 2 ** 18];
const BATCH_TIMEOUT_MS = 120_000;

/** Results are kept for an hour. When this many are kept, those that have been fetched make room first. */
const [KEPT_RESULTS, KEPT_MS] = [1000, 3_600_000];

/** Requests for one model or potential. Those that arrive while it works go through it together next. */
export class PredictionQueue {
  private readonly startWorker: () => Worker;
  private readonly limit: number;
  private readonly waiting: Waiting[] = [];
  private readonly jobs = new Map<string, { job: PredictionJob; since: number; isFetched: boolean }>();
  private worker: Worker | undefined;
  private isBusy = false;
  private isClosed = false;

  /** `limit` is how many requests may wait. */
  constructor(limit: number, startWorker: () => Worker) {
    this.startWorker = startWorker;
    this.limit = limit;
  }

  get length(): number {
    return this.waiting.length;
  }

  checkRoom(): void {
    if (this.waiting.length >= this.limit)
      throw new QueueFullError('The queue is full; try again in a second.');
  }

  /** Nothing is kept of it. */
  run(body: Uint8Array, id: string = randomUUID()): Promise<PredictionJob> {
    this.checkRoom();
    const ended = Promise.withResolvers<PredictionJob>();
    this.waiting.push({ id, body, ended });
    if (!this.isBusy) void this.drain();
    return ended.promise;
  }

  submit(body: Uint8Array): PredictionJob {
    this.checkRoom();
    this.makeRoom();
    const job = { id: randomUUID(), status: 'queued' } as const;
    this.jobs.set(job.id, { job, since: Date.now(), isFetched: false });
    void this.run(body, job.id);
    return job;
  }

  get(id: string): PredictionJob {
    const kept = this.jobs.get(id);
    if (kept === undefined) throw new NotFoundError('There is no such job, or its results have expired.');
    kept.isFetched = kept.job.status === 'done' || kept.job.status === 'failed';
    return kept.job;
  }

  close(): void {
    this.isClosed = true;
    for (const { id, ended } of this.waiting.splice(0))
      ended.resolve({ id, status: 'failed', error: 'The service is stopping.' });
    this.worker?.child.kill('SIGKILL');
  }

  private makeRoom(): void {
    for (const [id, { since, isFetched }] of this.jobs) {
      if (since < Date.now() - KEPT_MS || (isFetched && this.jobs.size >= KEPT_RESULTS)) this.jobs.delete(id);
      else if (this.jobs.size < KEPT_RESULTS) return;
    }
    if (this.jobs.size >= KEPT_RESULTS)
      throw new QueueFullError('Too many results wait to be fetched; fetch some first.');
  }

  private update(job: PredictionJob): void {
    const kept = this.jobs.get(job.id);
    if (kept !== undefined) kept.job = job;
  }

  private async drain(): Promise<void> {
    this.isBusy = true;
    while (this.waiting.length > 0) {
      let bytes = 0;
      const end = this.waiting.findIndex(
        ({ body }, place) => (bytes += body.length) > BATCH_BYTES || place === BATCH_REQUESTS,
      );
      await this.answer(this.waiting.splice(0, end < 0 ? Infinity : Math.max(1, end)));
    }
    this.isBusy = false;
  }

  private async answer(batch: readonly Waiting[]): Promise<void> {
    for (const { id } of batch) this.update({ id, status: 'running' });
    const { child, remote } = (this.worker ??= this.startWorker());
    const timer = setTimeout(() => child.kill('SIGKILL'), BATCH_TIMEOUT_MS);
    const outcome = await remote
      .call(
        'predict',
        batch.map(({ body }) => body),
      )
      .catch(describeError);
    clearTimeout(timer);
    if (typeof outcome === 'string') {
      child.kill('SIGKILL');
      this.worker = undefined;
    }
    for (const [place, one] of batch.entries()) {
      // One bad request must not fail the others of its batch.
      if (typeof outcome === 'string' && batch.length > 1 && !this.isClosed) await this.answer([one]);
      else
        this.end(
          one,
          typeof outcome === 'string'
            ? { status: 'failed', error: outcome }
            : { status: 'done', results: outcome[place] },
        );
    }
  }

  private end({ id, ended }: Waiting, how: Omit<PredictionJob, 'id'>): void {
    this.update({ id, ...how });
    ended.resolve({ id, ...how });
  }
}

export function modelQueue(modelPath: string, limit: number): PredictionQueue {
  return new PredictionQueue(limit, () => {
    const child = forkWorker('prediction-process', [modelPath]);
    return { child, remote: new Remote<PredictionService>(child, 'The prediction process') };
  });
}
