import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../base/errors.ts';
import { siteCount, type Structure } from '../../chem/structure.ts';
import type { Evaluation } from '../../simulate/potential.ts';
import type { RelaxStep } from '../../simulate/relax.ts';
import type { Settled } from '../../stability/assessment.ts';
import { workerScript } from '../../system/installation.ts';
import { Remote } from '../../system/remote-calls.ts';
import type { Controls, RelaxerService } from './relaxer-thread.ts';
import type { Relaxed, RelaxRequest } from './relaxer.ts';

export interface Watch {
  readonly onStep?: (step: RelaxStep) => void;
  /** Stops the relaxation, which then ends as `stopped`. */
  readonly signal?: AbortSignal;
}

interface Member {
  readonly worker: Worker;
  readonly remote: Remote<RelaxerService>;
  readonly controls: Controls;
  isBusy: boolean;
}

/** A thread keeps the memory of its largest structure, so those of more atoms than this all go to the first. */
const LARGE = 1000;

/** What a thread may come to hold. */
const BYTES_PER_THREAD = 400e6;

/**
 * Relaxers in threads of their own, so that the caller never stalls. A lone structure is computed on all cores; several
 * get a core each, which wastes less. Idle threads do not keep the process alive.
 */
export class RelaxerPool {
  readonly size: number;
  private readonly path: string;
  private readonly members: (Member | undefined)[] = [];
  private readonly waiting: { readonly places: number; readonly start: (member: Member) => void }[] = [];

  constructor(path: string, cores = availableParallelism()) {
    this.path = path;
    this.size = Math.max(1, Math.min(cores, Math.floor(totalmem() / BYTES_PER_THREAD)));
  }

  get isIdle(): boolean {
    return this.members.every((member) => member?.isBusy !== true);
  }

  compute(structure: Structure): Promise<Evaluation> {
    return this.run(structure, {}, (remote) => remote.call('compute', structure));
  }

  relax(structure: Structure, request: RelaxRequest, watch: Watch = {}): Promise<Relaxed> {
    return this.run(structure, watch, (remote) =>
      remote.call('relax', structure, request, watch.onStep !== undefined),
    );
  }

  settle(structure: Structure, watch: Watch = {}): Promise<Settled> {
    return this.run(structure, watch, (remote) =>
      remote.call('settle', structure, watch.onStep !== undefined),
    );
  }

  /** Tasks that are not done yet fail. */
  async close(): Promise<void> {
    const members = this.members.filter((member) => member !== undefined);
    if (members.length > 0) for (const { start } of this.waiting.splice(0)) start(members[0]);
    await Promise.all(members.map(({ worker }) => worker.terminate()));
  }

  private async run<Result>(
    structure: Structure,
    { onStep, signal }: Watch,
    call: (remote: Member['remote']) => Promise<Result>,
  ): Promise<Result> {
    const member = await new Promise<Member>((start) => {
      this.waiting.push({ places: siteCount(structure) > LARGE ? 1 : this.size, start });
      this.deal();
    });
    const { worker, remote, controls } = member;
    const listen = ({ step }: { step?: RelaxStep }): void => step && onStep?.(step);
    const stop = (): void => void Atomics.store(controls.stop, 0, Number(signal?.aborted ?? false));
    stop();
    signal?.addEventListener('abort', stop);
    worker.on('message', listen).ref();
    try {
      return await call(remote);
    } catch (error) {
      // Whatever else went wrong, the next task gets a new thread.
      if (!(error instanceof UserError)) {
        this.members[this.members.indexOf(member)] = undefined;
        void worker.terminate();
      }
      throw error;
    } finally {
      signal?.removeEventListener('abort', stop);
      worker.off('message', listen).unref();
      member.isBusy = false;
      this.deal();
    }
  }

  private deal(): void {
    for (let place = 0; place < this.size; place++) {
      const next =
        this.members[place]?.isBusy === true ? -1 : this.waiting.findIndex(({ places }) => place < places);
      if (next < 0) continue;
      const member = (this.members[place] ??= this.startMember(place === 0 ? this.size : 1));
      member.isBusy = true;
      this.waiting.splice(next, 1)[0].start(member);
    }
    const others = this.members.slice(1).filter((member) => member?.isBusy).length;
    if (this.members[0]) Atomics.store(this.members[0].controls.cores, 0, this.size - others);
  }

  private startMember(cores: number): Member {
    const [stop, allowed] = [0, cores].map((value) => new Int32Array(new SharedArrayBuffer(4)).fill(value));
    const controls = { stop, cores: allowed };
    const worker = new Worker(workerScript('relaxer-thread'), {
      workerData: { path: this.path, cores, controls },
    });
    return {
      worker,
      remote: new Remote<RelaxerService>(worker, 'The potential’s thread'),
      controls,
      isBusy: false,
    };
  }
}
