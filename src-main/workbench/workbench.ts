import { JobQueue } from '../jobs/job-queue.ts';
import { Workspace } from '../store/workspace.ts';
import { Assessing } from './assessing.ts';
import { Browsing } from './browsing.ts';
import { Clusters } from './clusters.ts';
import { Devices } from './devices.ts';
import { DftResults } from './dft/dft-results.ts';
import { Downloads } from './downloads.ts';
import { DynamicsRuns } from './dynamics-runs.ts';
import { Editing } from './editing.ts';
import { Exploring } from './exploring.ts';
import { Exporting } from './exporting.ts';
import { Fetching, keyInMemory, type KeyStore } from './fetching.ts';
import { Graphs } from './graphs.ts';
import { Hulls } from './hulls.ts';
import { Importing } from './importing.ts';
import { Part } from './part.ts';
import { PotentialRuns } from './potential-runs.ts';
import { Predicting } from './predicting.ts';
import { Reports } from './reports.ts';
import { Results } from './results.ts';
import { Screening } from './screening.ts';
import { Signals } from './signals.ts';
import { Training } from './training.ts';
import { Trajectories } from './trajectories.ts';
import { Upkeep } from './upkeep.ts';

/** What a user can do in a workspace. The API and the command line are thin faces on this. */
export class Workbench extends Part {
  private readonly shared = { workspace: this.workspace, queue: this.queue };
  readonly jobs = this.queue;
  readonly importing = new Importing(this.shared);
  readonly downloads = new Downloads(this.shared);
  readonly devices = new Devices(this.shared);
  readonly browsing = new Browsing(this.shared);
  readonly editing = new Editing(this.shared);
  readonly training = new Training(this.shared);
  readonly results = new Results(this.shared);
  readonly hulls = new Hulls(this.shared);
  readonly predicting = new Predicting(this.shared, this.results, this.hulls);
  readonly assessing = new Assessing(this.hulls, this.results);
  readonly potentialRuns = new PotentialRuns(this.shared, this.results, this.assessing);
  readonly reports = new Reports(this.shared, this.results);
  readonly dynamicsRuns = new DynamicsRuns(this.shared, this.results, this.assessing);
  readonly exploring = new Exploring(this.shared, this.results, this.hulls);
  readonly dft = new DftResults(this.shared, this.hulls, this.assessing);
  readonly screening = new Screening(this.shared, this.results, this.dft);
  readonly exporting = new Exporting(this.shared);
  readonly graphs = new Graphs(this.shared);
  readonly trajectories = new Trajectories(this.shared, this.predicting);
  readonly signals = new Signals(this.shared);
  readonly clusters = new Clusters(this.shared);
  readonly upkeep = new Upkeep(this.shared);
  readonly fetching: Fetching;
  isOpen = true;

  constructor(folder: string, keys: KeyStore = keyInMemory()) {
    const workspace = new Workspace(folder);
    super({ workspace, queue: new JobQueue(workspace) });
    this.fetching = new Fetching(this.shared, keys);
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
