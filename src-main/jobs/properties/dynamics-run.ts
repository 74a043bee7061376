// A run of dynamics as it is asked for, and as it is stored: a trajectory that knows how to go on.
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { MOST_BUILT_SITES } from '../../chem/building.ts';
import { crystalLattice, isOrdered, type Structure, volume } from '../../chem/structure.ts';
import { nearlyCubicMatrix, supercell } from '../../chem/transforms.ts';
import { computedFrame, LABEL_UNITS } from '../../formats/calculation-labels.ts';
import type { StructureRecord } from '../../formats/records.ts';
import { withGeometry } from '../../molecules/conformer.ts';
import {
  type Conditions,
  type DynamicsState,
  ENSEMBLES,
  firstState,
  type Moment,
} from '../../simulate/dynamics.ts';
import type { Subject, Trajectory } from '../../subjects/subjects.ts';

export const picosecondsSchema = z.number().gt(0).max(1e5);

export const dynamicsSettingsSchema = z.object({
  ensemble: z.enum(ENSEMBLES).default('nvt'),
  temperature: z.number().min(1).max(20_000).default(300),
  pressure: z.number().min(-50).max(1000).default(0),
  timeStep: z.number().min(0.01).max(10).default(1),
  picoseconds: picosecondsSchema.default(2),
  /** Steps from one frame to the next. */
  every: z.int().min(1).default(10),
  /** Å. A crystal's cell is repeated until it is this wide. */
  width: z.number().min(0).max(100).default(0),
  seed: z.int().default(0),
});

export type DynamicsSettings = z.output<typeof dynamicsSettingsSchema>;

export interface DynamicsPlan extends Conditions {
  /** As a user names it. */
  readonly potential: string;
  readonly every: number;
  /** The step at which it ends. */
  readonly until: number;
}

export interface DynamicsRun extends Trajectory {
  readonly dynamics: DynamicsPlan & { readonly state: DynamicsState };
}

export const MODEL_LABELLED_NOTE =
  'The energies and forces of these runs are model-labelled: a potential computed them, not DFT.';

const MOST_FRAMES = 100_000;

const UNITS = new Map([
  ...LABEL_UNITS,
  ['time', 'ps'],
  ['temperature', 'K'],
  ['conserved_energy', 'eV'],
  ['volume', 'Å³'],
]);

export function isDynamicsRun(subject: Subject): subject is DynamicsRun {
  return 'dynamics' in subject;
}

/** The step at which a run ends that goes on `from` a step for so long. It is one with a frame. */
export function lastStep(
  { timeStep, every }: Pick<DynamicsPlan, 'timeStep' | 'every'>,
  picoseconds: number,
  from = 0,
): number {
  const frames = Math.max(1, Math.ceil((from + (1000 * picoseconds) / timeStep) / every - 1e-9));
  if (frames > MOST_FRAMES)
    throw new UserError(
      `A run keeps at most ${counted(MOST_FRAMES, 'frame')}; leave more steps between them.`,
    );
  return frames * every;
}

export function startOf(given: Structure, settings: DynamicsSettings): DynamicsState {
  const { molecule, grids, ...structure } = withGeometry(given);
  if (!isOrdered(structure))
    throw new UserError('dynamics needs whole atoms; explore this crystal’s orderings, and take one');
  if (settings.width === 0 || crystalLattice(structure) === null)
    return firstState(structure, settings, settings.seed);
  const matrix = nearlyCubicMatrix(structure, {
    leastLength: settings.width,
    mostSites: MOST_BUILT_SITES,
    diagonal: true,
  });
  if (matrix === undefined)
    throw new UserError(`a cell that wide has more than ${counted(MOST_BUILT_SITES, 'atom')}`);
  return firstState(supercell(structure, matrix), settings, settings.seed);
}

export function frameOf(
  { state, evaluation, temperature, conservedEnergy }: Moment,
  plan: Conditions,
): StructureRecord {
  const frame = computedFrame(state.structure, { ...evaluation, stress: evaluation.stress ?? undefined });
  const labels = new Map(frame.labels)
    .set('temperature', temperature)
    .set('conserved_energy', conservedEnergy);
  if (plan.ensemble === 'npt') labels.set('volume', volume(state.structure) ?? NaN);
  labels.set('time', (state.step * plan.timeStep) / 1000);
  return { ...frame, id: `step-${state.step}`, labels, units: UNITS };
}
