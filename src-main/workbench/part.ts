import type { JobQueue } from '../jobs/job-queue.ts';
import type { Workspace } from '../store/workspace.ts';

export interface Shared {
  readonly workspace: Workspace;
  readonly queue: JobQueue;
}

/** One part of a workbench. All parts share its workspace and its queue of jobs. */
export abstract class Part {
  protected readonly workspace: Workspace;
  protected readonly queue: JobQueue;

  constructor({ workspace, queue }: Shared) {
    this.workspace = workspace;
    this.queue = queue;
  }
}
