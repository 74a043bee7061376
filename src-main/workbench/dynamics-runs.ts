import { z } from 'zod';
import { rethrowAsSentence, UserError } from '../base/errors.ts';
import type { Structure } from '../chem/structure.ts';
import { TrajectoryBuilder } from '../formats/trajectory.ts';
import { DatasetWriter } from '../jobs/import/dataset-writer.ts';
import { saveRun, storedRun } from '../jobs/properties/dynamics-job.ts';
import {
  type DynamicsRun,
  dynamicsSettingsSchema,
  frameOf,
  lastStep,
  MODEL_LABELLED_NOTE,
  picosecondsSchema,
  startOf,
} from '../jobs/properties/dynamics-run.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { dynamics, type Moment } from '../simulate/dynamics.ts';
import type { Assessing } from './assessing.ts';
import { Part, type Shared } from './part.ts';
import type { Results } from './results.ts';

export const dynamicsRequestSchema = dynamicsSettingsSchema.extend({
  /** Of the new entry. */
  id: z.string().trim().min(1).max(200),
  dataset: z.string().trim().min(1).max(200).default('Dynamics'),
  potential: z.string().min(1).optional(),
});

/** Molecular dynamics, each run an entry that holds its trajectory. */
export class DynamicsRuns extends Part {
  private readonly results: Results;
  private readonly assessing: Assessing;

  constructor(shared: Shared, results: Results, assessing: Assessing) {
    super(shared);
    [this.results, this.assessing] = [results, assessing];
  }

  async start(structure: Structure, request: unknown): Promise<{ entry: number; job: number }> {
    const {
      id,
      dataset,
      potential = this.assessing.potentials()[0],
      ...settings
    } = parseOrExplain(dynamicsRequestSchema, request);
    const { ensemble, temperature, pressure, timeStep, every } = settings;
    const plan = {
      ensemble,
      temperature,
      pressure,
      timeStep,
      every,
      potential,
      until: lastStep(settings, settings.picoseconds),
    };
    this.results.potential(potential);
    const compute = (own: Structure): ReturnType<Assessing['compute']> =>
      this.assessing.compute(own, potential);
    const firstMoment = async (): Promise<Moment> =>
      (await dynamics({ compute }, startOf(structure, settings), plan).next()).value;
    const moment = await firstMoment().catch(rethrowAsSentence);
    const frame = frameOf(moment, plan);
    const builder = new TrajectoryBuilder(frame, (frames) => this.workspace.structures.add(frames));
    builder.add(frame);
    const run: DynamicsRun = { ...builder.finish(false), dynamics: { ...plan, state: moment.state } };
    const writer = new DatasetWriter(this.workspace, dataset, 'dynamics', MODEL_LABELLED_NOTE);
    writer.add({ id, structure: run, labels: new Map([['frames', 1]]), warnings: [] }, 'dynamics');
    writer.commit();
    return { entry: writer.entries[0], job: this.resume(writer.entries[0]) };
  }

  /** Goes on to the planned end, or for so many `picoseconds` from where it stands. Returns the job's number. */
  resume(entry: number, picoseconds?: number): number {
    const run = storedRun(this.workspace, entry);
    const { dynamics: plan } = run;
    if (this.workspace.jobs.active().some(({ spec }) => spec.kind === 'dynamics' && spec.entry === entry))
      throw new UserError('This run is going on already.');
    const potential = this.results.potential(plan.potential);
    if (picoseconds !== undefined) {
      const until = lastStep(
        plan,
        parseOrExplain(z.object({ picoseconds: picosecondsSchema }), { picoseconds }).picoseconds,
        plan.state.step,
      );
      saveRun(this.workspace, entry, { ...run, dynamics: { ...plan, until } });
    }
    return this.queue.submit(`Dynamics of ${this.workspace.entries.get(entry).id}`, {
      kind: 'dynamics',
      entry,
      potential,
    });
  }

  /** Of a run with this id in a dataset. */
  entryOf(dataset: string, id: string): number {
    const { datasets, entries } = this.workspace;
    return entries.withIds(datasets.get(dataset), [id])[0];
  }
}
