import { extent } from '../base/statistics.ts';
import { type ComputedValues, largestForce } from '../chem/calculation.ts';
import { type PlainStructure, siteCount, type Structure, toPlainStructure } from '../chem/structure.ts';
import { computedValuesOf } from '../formats/calculation-labels.ts';
import type { Labels } from '../formats/records.ts';
import { frameRecord } from '../formats/trajectory.ts';
import type { Frame, Trajectory } from '../subjects/subjects.ts';
import { type CalculationView, calculationView, pressureOf } from './calculation-view.ts';

/** A value for each frame, null where it is missing. */
type Curve = readonly (number | null)[];

/** What was computed along a trajectory. */
export interface RunView {
  /** eV */
  readonly energies?: Curve;
  /** eV/Å */
  readonly largestForces?: Curve;
  /** GPa */
  readonly pressures?: Curve;
  /** The frames whose electrons did not converge, from 0. */
  readonly unconverged: readonly number[];
  /** If any frame has magnetic moments: the largest, in µB. */
  readonly moments?: { readonly largest: number; readonly areCollinear: boolean };
  readonly isRelaxation: boolean;
  readonly last: PlainStructure;
  /** Whether the entry, taken as a structure, is that last frame. */
  readonly standsForEntry: boolean;
  /** Of the last frame. */
  readonly calculation?: CalculationView;
}

/** Moments change slowly, so this many frames tell their size. */
const SAMPLED_FRAMES = 16;

/** eV/Å, and eV for each atom. Below these, a relaxation has nothing left to lose. */
const [SMALL_FORCE, SMALL_ENERGY] = [0.05, 1e-4];

export function curveOf(values: Iterable<number>): Curve {
  return Array.from(values, (value) => (Number.isFinite(value) ? value : null));
}

export function valuesOfFrame(structure: Structure, { columns }: Frame): ComputedValues {
  return computedValuesOf({ structure, labels: new Map(), siteLabels: new Map(columns) });
}

/** Files seldom say what a run was. A relaxation ends at about its lowest energy, and with forces that have fallen. */
function looksLikeRelaxation(sites: number, energies: Curve = [], forces: Curve = []): boolean {
  const [known, sizes] = [energies, forces].map((curve) => curve.filter((value) => value !== null));
  if (known.length === 0) return false;
  const [[lowest], last] = [extent(known), known[known.length - 1]];
  if (last - lowest > Math.max(SMALL_ENERGY * sites, 0.02 * (known[0] - lowest))) return false;
  return sizes.length === 0 || sizes[sizes.length - 1] < Math.max(SMALL_FORCE, extent(sizes)[1] / 2);
}

function momentsIn(frames: readonly ComputedValues[], sites: number): RunView['moments'] {
  const all = frames.flatMap(({ magneticMoments }) => (magneticMoments ? [magneticMoments] : []));
  if (all.length === 0) return undefined;
  const areCollinear = all[0].length === sites;
  const sizes = all.map((own) => (areCollinear ? extent(own.map(Math.abs))[1] : largestForce(own)));
  return { largest: extent(sizes)[1], areCollinear };
}

/** `labels` are the entry's own. */
export function runView(trajectory: Trajectory, labels: Labels, read: (key: string) => Frame): RunView {
  const { first, frames, final, unconverged = [] } = trajectory;
  const [series, end, sites] = [new Map(trajectory.series), frames.length - 1, siteCount(first)];
  const last = frameRecord(trajectory, read(frames[end]), end);
  const calculation = calculationView({ ...last, labels: new Map([...labels, ...last.labels]) });

  const valuesAt = (key: string): ComputedValues => valuesOfFrame(first, read(key));
  const stride = Math.ceil(frames.length / SAMPLED_FRAMES);
  const sampled = frames.filter((_, frame) => frame % stride === 0 || frame === end).map(valuesAt);
  // Release 0.1.0 stored the forces, but not the largest of each frame.
  const forces =
    series.get('largest_force') ??
    (sampled.some((values) => values.forces)
      ? frames.map((key) => largestForce(valuesAt(key).forces ?? Float64Array.of(NaN, NaN, NaN)))
      : undefined);
  const evPerUnit = (name: string): number | undefined =>
    computedValuesOf({ structure: first, units: last.units, labels: new Map([[name, 1]]) }).energy;
  const energy =
    [...(calculation?.labels ?? []), ...series.keys()].find((name) => evPerUnit(name) !== undefined) ?? '';
  const factor = evPerUnit(energy) ?? NaN;
  const stresses = (calculation?.labels ?? [])
    .filter((name) => /stress_(?:xx|yy|zz)$/i.test(name))
    .map((name) => series.get(name) ?? []);
  const [energies, largestForces] = [series.get(energy)?.map((value) => factor * value), forces].map(
    (own) => own && curveOf(own),
  );
  return {
    energies,
    largestForces,
    pressures:
      stresses.length === 3
        ? curveOf(frames.map((_, frame) => pressureOf(stresses.map((part) => part[frame]))))
        : undefined,
    unconverged,
    moments: momentsIn(sampled, sites),
    isRelaxation: looksLikeRelaxation(sites, energies, largestForces),
    last: toPlainStructure(last.structure),
    standsForEntry: final !== undefined,
    calculation,
  };
}
