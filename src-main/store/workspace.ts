import { mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BUNDLED } from '../base/bundled.ts';
import { describeError, UserError } from '../base/errors.ts';
import { POTENTIALS } from '../families/potentials/stored-potential.ts';
import { bundledModelPath, bundledPotentialPath } from '../system/installation.ts';
import { Catalogue } from './catalogue.ts';
import { Datasets } from './datasets.ts';
import { Entries } from './entries.ts';
import { Indexes } from './indexes.ts';
import { Jobs } from './jobs.ts';
import { Predictions } from './predictions.ts';
import { References } from './references.ts';
import { Runs } from './runs.ts';
import { Screenings } from './screenings.ts';
import { SiteLabelStore } from './site-labels.ts';
import { spaceGroupsOf } from './space-groups.ts';
import { StructureStore } from './structure-store.ts';
import { Trash } from './trash.ts';

export const CATALOGUE_FILE = 'catalogue.sqlite';

/** The number of a run, "bundled", or the path of a file. */
export type ModelSource = number | string;

/** A folder with everything that a user has. Any number of processes may have it open at once. */
export class Workspace {
  readonly folder: string;
  readonly structures: StructureStore;
  readonly datasets: Datasets;
  readonly entries: Entries;
  readonly siteLabels: SiteLabelStore;
  readonly indexes: Indexes;
  readonly trash: Trash;
  readonly runs: Runs;
  readonly predictions: Predictions;
  readonly references: References;
  readonly screenings: Screenings;
  readonly jobs: Jobs;
  readonly catalogue: Catalogue;

  constructor(folder: string) {
    this.folder = resolve(folder);
    try {
      mkdirSync(this.folder, { recursive: true });
      this.catalogue = new Catalogue(join(this.folder, CATALOGUE_FILE));
      this.structures = new StructureStore(this.folder);
    } catch (error) {
      throw new UserError(`Cannot open the workspace ${this.folder}: ${describeError(error)}.`);
    }
    this.datasets = new Datasets(this.catalogue);
    this.entries = new Entries(this.catalogue);
    this.siteLabels = new SiteLabelStore(this.catalogue);
    this.indexes = new Indexes(this.catalogue, this.datasets, (dataset) => spaceGroupsOf(this, dataset));
    this.trash = new Trash(this.catalogue, this.datasets);
    this.runs = new Runs(this.catalogue);
    this.predictions = new Predictions(this.catalogue);
    this.references = new References(this.catalogue, this.datasets);
    this.screenings = new Screenings(this.catalogue, this.indexes);
    this.jobs = new Jobs(this.catalogue);
  }

  transaction<T>(work: () => T): T {
    return this.catalogue.transaction(work);
  }

  /** As it stands at one moment, whatever is writing to it. */
  copyCatalogue(path: string): void {
    this.catalogue.run('VACUUM INTO ?', path);
  }

  runFolder(run: number): string {
    return join(this.folder, 'runs', String(run));
  }

  modelPath(run: number): string {
    return join(this.runFolder(run), 'model.safetensors');
  }

  checkpointPath(run: number): string {
    return join(this.runFolder(run), 'checkpoint.safetensors');
  }

  screeningModelPath(screen: number): string {
    return join(this.folder, 'screens', `${String(screen)}.safetensors`);
  }

  /** A copy of the potential's file, in whichever format that has. */
  screeningPotentialPath(screen: number): string {
    return join(this.folder, 'screens', `${String(screen)}.nqx`);
  }

  removeScreeningFiles(screen: number): void {
    for (const path of [this.screeningModelPath(screen), this.screeningPotentialPath(screen)])
      rmSync(path, { force: true });
  }

  /** A run of this `family` would start from it. */
  pathOfModel(source: ModelSource, family?: string): string {
    if (source === BUNDLED) return family === POTENTIALS ? bundledPotentialPath : bundledModelPath;
    return typeof source === 'number' ? this.modelPath(this.runs.get(source).id) : source;
  }

  async close(): Promise<void> {
    this.catalogue.close();
    await this.structures.close();
  }
}
