import { JobQueue } from '../jobs/job-queue.ts';
import { Workspace } from '../store/workspace.ts';
import { Assessing } from './assessing.ts';
import { Browsing } from './browsing.ts';
import { Clusters } from './clusters.ts';
import { Downloads } from './downloads.ts';
import { Editing } from './editing.ts';
import { Exporting } from './exporting.ts';
import { Fetching, keyInMemory, type KeyStore } from './fetching.ts';
import { Graphs } from './graphs.ts';
import { Hulls } from './hulls.ts';
import { Importing } from './importing.ts';
import { Predicting } from './predicting.ts';
import { Results } from './results.ts';
import { Screening } from './screening.ts';
import { Signals } from './signals.ts';
import { Training } from './training.ts';
import { Trajectories } from './trajectories.ts';
import { Upkeep } from './upkeep.ts';

/** What a user can do in a workspace. The API and the command line are thin faces on this. */
export class Workbench {
  readonly jobs: JobQueue;
  readonly importing: Importing;
  readonly browsing: Browsing;
  readonly editing: Editing;
  readonly training: Training;
  readonly results: Results;
  readonly predicting: Predicting;
  readonly assessing: Assessing;
  readonly fetching: Fetching;
  readonly downloads: Downloads;
  readonly hulls: Hulls;
  readonly screening: Screening;
  readonly exporting: Exporting;
  readonly graphs: Graphs;
  readonly trajectories: Trajectories;
  readonly signals: Signals;
  readonly clusters: Clusters;
  readonly upkeep: Upkeep;
  isOpen = true;
  private readonly workspace: Workspace;

  constructor(folder: string, keys: KeyStore = keyInMemory()) {
    this.workspace = new Workspace(folder);
    this.jobs = new JobQueue(this.workspace);
    const shared = { workspace: this.workspace, queue: this.jobs };
    this.importing = new Importing(shared);
    this.fetching = new Fetching(shared, keys);
    this.downloads = new Downloads(shared);
    this.browsing = new Browsing(shared);
    this.editing = new Editing(shared);
    this.training = new Training(shared);
    this.results = new Results(shared);
    this.hulls = new Hulls(shared);
    this.predicting = new Predicting(shared, this.results, this.hulls);
    this.assessing = new Assessing(this.hulls);
    this.screening = new Screening(shared, this.results);
    this.exporting = new Exporting(shared);
    this.graphs = new Graphs(shared);
    this.trajectories = new Trajectories(shared, this.predicting);
    this.signals = new Signals(shared);
    this.clusters = new Clusters(shared);
    this.upkeep = new Upkeep(shared);
  }

  get folder(): string {
    return this.workspace.folder;
  }

  /** For the app, whose user will soon wait for a verdict and a prediction. */
  warmUp(): void {
    this.assessing.warmUp();
    this.predicting.warmUp();
  }

  /** Running trainings are paused first, so that they can be resumed. */
  async close(): Promise<void> {
    this.isOpen = false;
    await Promise.all([this.jobs.close(), this.assessing.close()]);
    this.importing.close();
    await this.workspace.close();
  }
}
