import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { speciesName } from '../chem/composition.ts';
import type { Structure } from '../chem/structure.ts';
import { predictOne } from '../jobs/predict-records.ts';
import { type DynamicsRun, isDynamicsRun } from '../jobs/properties/dynamics-run.ts';
import type { Prediction } from '../learn/model/predictor.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import type { Conditions } from '../simulate/dynamics.ts';
import { diffusionCoefficient, displacements, meanSquaredDisplacement } from '../simulate/motion.ts';
import type { ModelSource } from '../store/workspace.ts';
import type { Trajectory } from '../subjects/subjects.ts';
import { Part, type Shared } from './part.ts';
import type { Predicting } from './predicting.ts';
import { curveOf, type RunView, runView, valuesOfFrame } from './run-view.ts';

export interface TrajectoryView {
  readonly frames: number;
  /** The file's own numbers for each frame, by name. */
  readonly series: readonly (readonly [string, readonly (number | null)[]])[];
  /** What a signal can be made of. */
  readonly quantities: readonly string[];
  /** Of a run of our own: how far it has come, and how far it was meant to. */
  readonly dynamics?: Conditions & {
    readonly potential: string;
    readonly picoseconds: number;
    readonly planned: number;
  };
}

export interface Diffusion {
  /** In frames. */
  readonly lags: readonly number[];
  /** By element, in Å². */
  readonly curves: readonly (readonly [string, readonly number[]])[];
  /** From one frame to the next, if the trajectory has times in ps. */
  readonly interval?: number;
  /** Then also by element, in cm²/s. Null where the atoms did not leave their places. */
  readonly coefficients: readonly (readonly [string, number | null])[];
}

const signalRequestSchema = z.strictObject({
  dataset: z.string().trim().min(1).max(200),
  quantity: z.string().min(1).default('displacement'),
  element: z.string().min(1).optional(),
  cutoff: z.number().gt(0).max(10).default(3.5),
  bondLength: z.number().gt(0).max(10).default(3),
  changing: z.boolean().default(false),
});

export type SignalRequest = z.input<typeof signalRequestSchema>;

const [MOST_LAGS, MOST_COORDINATES] = [100, 5e7];

function dynamicsView({
  dynamics: { state, until, every, ...plan },
}: DynamicsRun): TrajectoryView['dynamics'] {
  return {
    ...plan,
    picoseconds: (state.step * plan.timeStep) / 1000,
    planned: (until * plan.timeStep) / 1000,
  };
}

export class Trajectories extends Part {
  private readonly predicting: Predicting;

  constructor(shared: Shared, predicting: Predicting) {
    super(shared);
    this.predicting = predicting;
  }

  view(entry: number): TrajectoryView {
    const trajectory = this.trajectory(entry);
    const { frames, series } = trajectory;
    return {
      dynamics: isDynamicsRun(trajectory) ? dynamicsView(trajectory) : undefined,
      frames: frames.length,
      series: series.map(([name, values]) => [name, curveOf(values)]),
      quantities: [
        'displacement',
        'coordination',
        ...this.workspace.structures.frame(frames[0]).columns.map(([name]) => name),
      ],
    };
  }

  run(entry: number): RunView {
    const { entries, structures } = this.workspace;
    return runView(this.trajectory(entry), new Map(entries.get(entry).labels), (key) =>
      structures.frame(key),
    );
  }

  /**
   * For each frame that exists, the nine numbers of its cell (zeros without one), then its positions. With `vectors`,
   * its forces and its moments follow, each in a block as long as the positions and filled up with NaN.
   */
  frames(entry: number, from: number, count: number, vectors = false): Float32Array<ArrayBuffer> {
    const { frames, first } = this.trajectory(entry);
    const block = first.positions.length;
    const [keys, size] = [frames.slice(from, from + count), 9 + (vectors ? 3 : 1) * block];
    const numbers = new Float32Array(keys.length * size);
    for (const [place, key] of keys.entries()) {
      const [frame, own] = [
        this.workspace.structures.frame(key),
        numbers.subarray(place * size, (place + 1) * size),
      ];
      own.set(frame.lattice?.flat() ?? []);
      own.set(frame.positions, 9);
      if (!vectors) continue;
      const { forces = [], magneticMoments = [] } = valuesOfFrame(first, frame);
      own.fill(NaN, 9 + block).set(forces, 9 + block);
      own.set(magneticMoments, 9 + 2 * block);
    }
    return numbers;
  }

  /** Every frame is read, to follow the atoms; of a very long run only some are kept. */
  async diffusion(entry: number): Promise<Diffusion> {
    const { frames, first, series, units } = this.trajectory(entry);
    const stride = Math.ceil((frames.length * first.positions.length) / MOST_COORDINATES);
    const [moved, all] = [
      new Array<Float32Array>(),
      frames.values().map((key) => this.workspace.structures.frame(key)),
    ];
    let frame = 0;
    for (const own of displacements(all, first.pbc)) {
      if (frame % stride === 0) moved.push(own);
      if (++frame % 64 === 0) await nextTurn();
    }
    const count = Math.min(MOST_LAGS, moved.length);
    const lags = Array.from({ length: count }, (_, place) =>
      Math.round((place * (moved.length - 1)) / Math.max(1, count - 1)),
    );
    const byElement = Map.groupBy(first.speciesOfSite.keys(), (site) =>
      speciesName(first.species[first.speciesOfSite[site]]),
    );
    const curves = [...byElement].map(
      ([name, sites]) => [name, lags.map((lag) => meanSquaredDisplacement(moved, sites, lag))] as const,
    );
    const times = new Map(units).get('time') === 'ps' ? new Map(series).get('time') : undefined;
    const interval = times && times.length > 1 ? times[1] - times[0] : undefined;
    return {
      lags: lags.map((lag) => lag * stride),
      curves,
      interval,
      coefficients:
        interval === undefined
          ? []
          : curves.map(([name, values]) => [
              name,
              diffusionCoefficient(
                lags.map((lag) => lag * stride * interval),
                values,
              ),
            ]),
    };
  }

  async predict(entry: number, frame: number, model: ModelSource): Promise<Prediction> {
    return predictOne(await this.predicting.predictor(model), this.structureAt(entry, frame));
  }

  /** Returns the job's number; its report is an import's. */
  toSignal(entry: number, request: unknown): number {
    const { dataset, ...order } = parseOrExplain(signalRequestSchema, request);
    this.trajectory(entry);
    return this.queue.submit(`Make the signal ${dataset}`, {
      kind: 'derive',
      dataset,
      from: { ...order, entry },
    });
  }

  private structureAt(entry: number, frame: number): Structure {
    const { first, frames } = this.trajectory(entry);
    if (frame >= frames.length) throw new UserError(`The trajectory has only ${frames.length} frames.`);
    const { lattice, positions } = this.workspace.structures.frame(frames[frame]);
    return { ...first, lattice, positions };
  }

  private trajectory(entry: number): Trajectory {
    const subject = this.workspace.structures.subject(this.workspace.entries.get(entry).structure);
    if (!('frames' in subject)) throw new UserError('This entry is not a trajectory.');
    return subject;
  }
}
