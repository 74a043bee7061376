// What vasprun.xml and OUTCAR share: an ionic step, and the frame that it becomes.
import { FileError } from '../../base/errors.ts';
import type { ComputedValues, Method } from '../../chem/calculation.ts';
import { createStructure, PERIODIC, pureSpecies, type Species } from '../../chem/structure.ts';
import { type Mat3, vectorAt } from '../../chem/vector.ts';
import { computedFrame } from '../calculation-labels.ts';
import type { ParsedStructure } from '../records.ts';
import { methodOf, type RunSettings } from './run-settings.ts';

export interface IonicStep extends Omit<ComputedValues, 'method' | 'title'> {
  /** From 0. */
  readonly index: number;
  readonly lattice: Mat3;
  /** Cartesian, [atoms, 3]. */
  readonly positions: Float64Array;
  /** VASP's machine-learned force field gave its values. */
  readonly isLearned: boolean;
  /** K */
  readonly temperature?: number;
}

export const LEARNED_STEP =
  'This step is model-labelled: VASP’s machine-learned force field computed it, not DFT.';
export const OVERFLOW = 'Left out values that VASP printed as asterisks or as NaN.';

const LEARNED_METHOD: Method = { code: 'VASP', functional: 'machine-learned force field' };

export function isRelaxation(settings: RunSettings): boolean {
  return [1, 2, 3].includes(settings.number('IBRION') ?? -1) && (settings.number('NSW') ?? 0) > 1;
}

/** VASP stops at NELM electronic steps, and before version 6 it then claims to have reached EDIFF. */
export function hasConverged(electronicSteps: number, settings: RunSettings): boolean | undefined {
  const most = settings.number('NELM');
  return electronicSteps === 0 || most === undefined ? undefined : electronicSteps < most;
}

/** In fs. Undefined unless the run is molecular dynamics that reports each of its steps. */
function timeStepOf(settings: RunSettings): number | undefined {
  const skips = ['NBLOCK', 'ML_OUTBLOCK'].some((name) => (settings.number(name) ?? 1) > 1);
  return settings.number('IBRION') === 0 && !(settings.flag('ML_LMLFF') && skips)
    ? settings.number('POTIM')
    : undefined;
}

export type FrameMaker = (step: IonicStep) => ParsedStructure;

/** `elements` and `fixed` are by atom. */
export function frameMaker(
  settings: RunSettings,
  elements: readonly number[],
  fixed?: readonly number[],
): FrameMaker {
  const species: readonly Species[] = elements.map(pureSpecies);
  const [method, timeStep, system] = [methodOf(settings), timeStepOf(settings), settings.text('SYSTEM')];
  const title = system === 'unknown system' ? undefined : system;
  let units: ReadonlyMap<string, string> | undefined;
  return (step) => {
    const { index, lattice, positions, isLearned, temperature, energy, freeEnergy, forces, stress } = step;
    if (positions.length !== 3 * species.length || positions.includes(NaN) || lattice.flat().includes(NaN))
      throw new FileError(`ionic step ${String(index + 1)} has no usable cell or positions`);
    const sites = species.map((one, site) => ({
      position: vectorAt(positions, site),
      species: one,
      fixed: fixed?.[site],
    }));
    const hasOverflow =
      [energy, freeEnergy, ...(stress ?? [])].includes(NaN) || forces?.includes(NaN) === true;
    const frame = computedFrame(
      createStructure(sites, lattice, PERIODIC),
      { ...step, method: isLearned ? LEARNED_METHOD : method, title },
      [...(isLearned ? [LEARNED_STEP] : []), ...(hasOverflow ? [OVERFLOW] : [])],
    );
    if (settings.number('IBRION') !== 0) return frame;
    const labels = new Map(frame.labels);
    if (timeStep !== undefined) labels.set('time', Number((index * timeStep).toPrecision(12)));
    if (temperature !== undefined && Number.isFinite(temperature)) labels.set('temperature', temperature);
    units ??= new Map([...(frame.units ?? []), ['time', 'fs'], ['temperature', 'K']]);
    return { ...frame, labels, units };
  };
}
