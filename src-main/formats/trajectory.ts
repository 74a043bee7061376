// A file's frames as one trajectory, and back.
import { mean } from '../base/statistics.ts';
import { largestForce } from '../chem/calculation.ts';
import { crystalLattice, siteCount, type Structure } from '../chem/structure.ts';
import { norm, vectorAt } from '../chem/vector.ts';
import { displacements } from '../simulate/motion.ts';
import type { Frame, Trajectory } from '../subjects/subjects.ts';
import { computedValuesOf } from './calculation-labels.ts';
import type { LabelValue, StructureRecord } from './records.ts';

/** A shorter XYZ file is more often a few conformers or a scan, each with a label to learn. */
export const LEAST_LOOSE_FRAMES = 10;

/** Å, on average from one frame to the next. */
const LONGEST_STEP = 0.8;

/** Å. An OUTCAR prints five decimals. */
const SAME_POSITION = 1e-3;

/** The series that is computed here, and is no label of a frame. In eV/Å. */
const LARGEST_FORCE = 'largest_force';

export function hasSameAtoms(a: Structure, b: Structure): boolean {
  return (
    siteCount(a) === siteCount(b) &&
    a.speciesOfSite.every((species, site) => species === b.speciesOfSite[site]) &&
    JSON.stringify([a.species, a.pbc]) === JSON.stringify([b.species, b.pbc])
  );
}

export function isSameGeometry(a: Structure, b: Structure): boolean {
  if (!hasSameAtoms(a, b)) return false;
  const [, moved] = displacements([a, b], a.pbc);
  const [cell, other] = [a, b].map((structure) => crystalLattice(structure)?.flat() ?? []);
  const isSmall = (length: number): boolean => Math.abs(length) < SAME_POSITION;
  return moved.every(isSmall) && cell.every((value, at) => isSmall(value - other[at]));
}

/** A frame with a name or a split of its own is an example, not a moment. */
export function mayBeMoment({ id, labels }: StructureRecord): boolean {
  return /#\d+$/.test(id) && !labels.has('split');
}

/** Whether these first structures of a file, which all have the same atoms, follow each other in time. */
export function looksLikeMotion(structures: readonly Structure[], longestStep = LONGEST_STEP): boolean {
  return structures.slice(1).every((structure, before) => {
    const [, moved] = displacements([structures[before], structure], structure.pbc);
    const step = mean(Array.from(structure.speciesOfSite, (_, site) => norm(vectorAt(moved, site))));
    return step > 1e-6 && step < longestStep;
  });
}

/** Sites. Frames go to the store in batches of about this size, so a long run never lies in memory. */
const SITES_PER_BATCH = 100_000;

export class TrajectoryBuilder {
  readonly first: StructureRecord;
  last: StructureRecord;
  count = 0;
  private readonly store: (frames: readonly Frame[]) => readonly string[];
  private readonly keys: string[] = [];
  private readonly series = new Map<string, number[]>();
  private readonly unconverged: number[] = [];
  private waiting: Frame[] = [];

  /** `store` keeps frames, and returns their keys. */
  constructor(first: StructureRecord, store: TrajectoryBuilder['store']) {
    this.first = this.last = first;
    this.store = store;
  }

  /** Takes over the frames of a stored trajectory, before any are added. */
  resume({ frames, series }: Trajectory): void {
    for (const key of frames) this.keys.push(key);
    for (const [name, values] of series) this.series.set(name, [...values]);
    this.count = frames.length;
  }

  add(record: StructureRecord): void {
    const { structure, labels, siteLabels } = record;
    const { forces, converged } = computedValuesOf(record);
    for (const [name, value] of [...labels, [LARGEST_FORCE, forces && largestForce(forces)] as const]) {
      if (typeof value !== 'number') continue;
      const values = this.series.get(name) ?? [];
      this.series.set(name, values);
      values[this.count] = value;
    }
    if (converged === false) this.unconverged.push(this.count);
    this.count++;
    this.last = record;
    const { lattice, positions } = structure;
    this.waiting.push({ kind: 'frame', lattice, positions, columns: [...(siteLabels ?? [])] });
    if (this.waiting.length * (10 + siteCount(structure)) >= SITES_PER_BATCH) this.flush();
  }

  finish(isRun: boolean): Trajectory {
    this.flush();
    const series = [...this.series].map(
      ([name, values]) =>
        [name, Float64Array.from({ length: this.count }, (_, at) => values.at(at) ?? NaN)] as const,
    );
    const units = [...(this.last.units ?? [])].filter(([name]) => this.series.has(name));
    return {
      kind: 'trajectory',
      first: this.first.structure,
      frames: this.keys,
      series,
      ...(units.length > 0 && { units }),
      ...(isRun && { final: this.last.structure }),
      ...(this.unconverged.length > 0 && { unconverged: this.unconverged }),
    };
  }

  private flush(): void {
    if (this.waiting.length > 0) for (const key of this.store(this.waiting)) this.keys.push(key);
    this.waiting = [];
  }
}

/** One frame of a stored trajectory as its reader gave it, but for labels in words. */
export function frameRecord(
  { first, series, units, unconverged }: Trajectory,
  { lattice, positions, columns }: Frame,
  index: number,
): Omit<StructureRecord, 'id'> {
  const labels = new Map<string, LabelValue>();
  for (const [name, values] of series)
    if (name !== LARGEST_FORCE && !Number.isNaN(values[index])) labels.set(name, values[index]);
  if (unconverged !== undefined) labels.set('converged', String(!unconverged.includes(index)));
  return {
    structure: { ...first, lattice, positions },
    labels,
    units: new Map(units),
    siteLabels: new Map(columns),
    warnings: [],
  };
}
