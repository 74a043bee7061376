import { mean } from '../base/statistics.ts';
import { displacements } from '../simulate/motion.ts';
import type { Structure } from '../chem/structure.ts';
import type { Frame, Trajectory } from '../subjects/subjects.ts';
import { norm, vectorAt } from '../chem/vector.ts';
import { kindOfName } from './file-names.ts';
import type { StructureRecord } from './records.ts';

/** A shorter XYZ file is more often a few conformers or a scan, each with a label to learn. */
const LEAST_XYZ_FRAMES = 10;

/** Å, on average from one frame to the next. */
const LONGEST_STEP = 0.8;

export function hasSameAtoms(a: Structure, b: Structure): boolean {
  const atoms = ({ speciesOfSite, species, pbc }: Structure): string =>
    JSON.stringify([[...speciesOfSite], species, pbc]);
  return atoms(a) === atoms(b);
}

/** Whether the structures of a file, which all have the same atoms, follow each other in time. */
export function looksLikeMotion(file: string, records: readonly StructureRecord[]): boolean {
  if (kindOfName(file) === 'vasp' || /XDATCAR/i.test(file)) return records.length > 1;
  if (
    records.length < LEAST_XYZ_FRAMES ||
    records.some(({ id, labels }) => !/#\d+$/.test(id) || labels.has('split'))
  )
    return false;
  const structures = records.map(({ structure }) => structure);
  return structures.slice(1, LEAST_XYZ_FRAMES).every((structure, before) => {
    const [, moved] = displacements([structures[before], structure], structure.pbc);
    const step = mean(Array.from(structure.speciesOfSite, (_, site) => norm(vectorAt(moved, site))));
    return step > 1e-6 && step < LONGEST_STEP;
  });
}

export function framesOf(records: readonly StructureRecord[]): Frame[] {
  return records.map(({ structure: { lattice, positions }, siteLabels }) => ({
    kind: 'frame',
    lattice,
    positions,
    columns: [...(siteLabels ?? [])],
  }));
}

/** `frames` are the keys of `framesOf(records)`. */
export function trajectoryOf(records: readonly StructureRecord[], frames: readonly string[]): Trajectory {
  const names = new Set(
    records.flatMap(({ labels }) =>
      [...labels].flatMap(([name, value]) => (typeof value === 'number' ? [name] : [])),
    ),
  );
  const series = [...names].map(
    (name) => [name, Float64Array.from(records, ({ labels }) => Number(labels.get(name)))] as const,
  );
  return { kind: 'trajectory', first: records[0].structure, frames, series };
}
