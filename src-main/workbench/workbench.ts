import { JobQueue } from '../jobs/job-queue.ts';
import { Workspace } from '../store/workspace.ts';
import { Browsing } from './browsing.ts';
import { Importing } from './importing.ts';
import { Predicting } from './predicting.ts';
import { Results } from './results.ts';
import { Training } from './training.ts';

/** What a user can do in a workspace. The API and the command line are thin faces on this. */
export class Workbench {
  readonly jobs: JobQueue;
  readonly importing: Importing;
  readonly browsing: Browsing;
  readonly training: Training;
  readonly results: Results;
  readonly predicting: Predicting;
  isOpen = true;
  private readonly workspace: Workspace;

  constructor(folder: string) {
    this.workspace = new Workspace(folder);
    this.jobs = new JobQueue(this.workspace);
    this.importing = new Importing(this.workspace, this.jobs);
    this.browsing = new Browsing(this.workspace);
    this.training = new Training(this.workspace, this.jobs);
    this.results = new Results(this.workspace);
    this.predicting = new Predicting(this.workspace, this.results);
  }

  get folder(): string {
    return this.workspace.folder;
  }

  /** Running trainings are paused first, so that they can be resumed. */
  async close(): Promise<void> {
    this.isOpen = false;
    await this.jobs.close();
    this.importing.close();
    await this.workspace.close();
  }
}
