import type { EpochReport } from '../learn/training/loop-state.ts';
import type { Progress, StopRequest } from '../store/jobs.ts';
import type { Workspace } from '../store/workspace.ts';

/** What a job tells the process that started it. Everyone else reads the catalogue. */
export type JobEvent =
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'run started'; readonly run: number }
  | { readonly type: 'epoch'; readonly run: number; readonly report: EpochReport };

const REPORT_EVERY_MS = 200;

/** A running job's line to the outside: progress out, and the wish to stop in. */
export class JobContext {
  readonly workspace: Workspace;
  readonly id: number;
  readonly emit: (event: JobEvent) => void;
  private stop: StopRequest | null = null;
  private reportedAt = -Infinity;
  private stage = { key: '', startedAt: 0, firstShare: 0 };

  constructor(workspace: Workspace, id: number, emit: (event: JobEvent) => void) {
    this.workspace = workspace;
    this.id = id;
    this.emit = emit;
  }

  /** As of the last progress report. */
  stopRequest(): StopRequest | null {
    return this.stop;
  }

  requestStop(request: StopRequest): void {
    this.stop ??= request;
  }

  /** For work that waits on others and so reports no progress: its signal aborts at a wish to stop. Undefined if it did. */
  async abortable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
    const controller = new AbortController();
    const timer = setInterval(() => {
      this.stop = this.workspace.jobs.stopRequest(this.id) ?? this.stop;
      if (this.stop !== null) controller.abort();
    }, REPORT_EVERY_MS);
    try {
      return await work(controller.signal);
    } catch (error) {
      if (controller.signal.aborted) return undefined;
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  /** Cheap enough to call for every item. The time left is estimated from the speed since the `stage` began. */
  progress(
    stage: string,
    share: number,
    { phase = stage, run }: { phase?: string; run?: number } = {},
  ): void {
    const now = performance.now();
    const key = `${stage} ${String(run)}`;
    if (key !== this.stage.key) this.stage = { key, startedAt: now, firstShare: share };
    else if (now - this.reportedAt < REPORT_EVERY_MS) return;
    this.reportedAt = now;
    const [seconds, advance] = [(now - this.stage.startedAt) / 1000, share - this.stage.firstShare];
    const progress = {
      phase,
      share,
      run,
      secondsLeft: seconds > 0.5 && advance > 0 ? ((1 - share) * seconds) / advance : null,
    };
    this.workspace.jobs.setProgress(this.id, progress);
    this.stop = this.workspace.jobs.stopRequest(this.id) ?? this.stop;
    this.emit({ type: 'progress', progress });
  }
}
