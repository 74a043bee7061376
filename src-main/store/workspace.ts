import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describeError, UserError } from '../base/errors.ts';
import { Catalogue } from './catalogue.ts';
import { Datasets } from './datasets.ts';
import { Entries } from './entries.ts';
import { Jobs } from './jobs.ts';
import { Predictions } from './predictions.ts';
import { Runs } from './runs.ts';
import { StructureStore } from './structure-store.ts';

/** A folder with everything that a user has. Any number of processes may have it open at once. */
export class Workspace {
  readonly folder: string;
  readonly structures: StructureStore;
  readonly datasets: Datasets;
  readonly entries: Entries;
  readonly runs: Runs;
  readonly predictions: Predictions;
  readonly jobs: Jobs;
  private readonly catalogue: Catalogue;

  constructor(folder: string) {
    this.folder = resolve(folder);
    try {
      mkdirSync(this.folder, { recursive: true });
      this.catalogue = new Catalogue(join(this.folder, 'catalogue.sqlite'));
      this.structures = new StructureStore(this.folder);
    } catch (error) {
      throw new UserError(`Cannot open the workspace ${this.folder}: ${describeError(error)}.`);
    }
    this.datasets = new Datasets(this.catalogue);
    this.entries = new Entries(this.catalogue);
    this.runs = new Runs(this.catalogue);
    this.predictions = new Predictions(this.catalogue);
    this.jobs = new Jobs(this.catalogue);
  }

  transaction<T>(work: () => T): T {
    return this.catalogue.transaction(work);
  }

  modelPath(run: number): string {
    return join(this.folder, 'runs', String(run), 'model.safetensors');
  }

  checkpointPath(run: number): string {
    return join(this.folder, 'runs', String(run), 'checkpoint.safetensors');
  }

  /** A model is named by the number of its run, or by a file. */
  pathOfModel(source: number | string): string {
    return typeof source === 'number' ? this.modelPath(this.runs.get(source).id) : source;
  }

  async close(): Promise<void> {
    this.catalogue.close();
    await this.structures.close();
  }
}
