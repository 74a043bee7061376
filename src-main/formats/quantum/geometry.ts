import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { completeLattice } from '../../chem/lattice.ts';
import { createStructure, NOT_PERIODIC, pureSpecies } from '../../chem/structure.ts';
import { norm, subtract, type Vec3, vectorOf } from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import type { Parsed, ParsedStructure } from '../records.ts';

/** A row of a quantum chemistry program's geometry, in Å. A `vector` is a periodic axis; a `ghost` has no nucleus. */
export interface Centre {
  readonly kind: number | 'vector' | 'ghost';
  readonly position: Vec3;
}

export interface Geometry {
  readonly line: number;
  readonly centres: readonly Centre[];
  /** Hartree. */
  energy?: number;
  charge?: number;
  multiplicity?: number;
}

const UNITS = new Map([
  ['energy', 'hartree'],
  ['charge', 'e'],
]);

export function structureOf({ centres, energy, charge, multiplicity }: Geometry): ParsedStructure {
  const sites = centres.flatMap(({ kind, position }) =>
    typeof kind === 'number' ? [{ position, species: pureSpecies(kind) }] : [],
  );
  const vectors = centres.filter(({ kind }) => kind === 'vector').map(({ position }) => position);
  const ghosts = centres.length - sites.length - vectors.length;
  if (vectors.length > 3) throw new FileError('there are more than three lattice vectors');
  const pbc = [vectors.length > 0, vectors.length > 1, vectors.length > 2] as const;
  const row = (axis: number): Vec3 => vectors.at(axis) ?? vectorOf(() => 0);
  const given = [row(0), row(1), row(2)] as const;
  const labels = Object.entries({ energy, charge, multiplicity }).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value] as const],
  );
  return {
    structure:
      vectors.length === 0
        ? createStructure(sites, null, NOT_PERIODIC)
        : createStructure(sites, completeLattice(given, pbc) ?? given, pbc),
    labels: new Map(labels),
    units: UNITS,
    warnings: ghosts > 0 ? [`Left out ${counted(ghosts, 'dummy or ghost atom')}.`] : [],
  };
}

/** Å. Logs print one geometry again in other units and to fewer digits. */
const SAME_PLACE = 1e-4;

function isRepeat(a: Geometry, b: Geometry): boolean {
  return (
    a.centres.length === b.centres.length &&
    a.centres.every(
      ({ kind, position }, index) =>
        kind === b.centres[index].kind && norm(subtract(position, b.centres[index].position)) < SAME_PLACE,
    )
  );
}

/** Each different geometry of a log, in order, with the last energy that followed it. */
export function* distinctGeometries(geometries: readonly Geometry[]): Parsed {
  const distinct: Geometry[] = [];
  for (const geometry of geometries) {
    const last = distinct.at(-1);
    if (last === undefined || !isRepeat(last, geometry)) distinct.push({ ...geometry });
    else
      Object.assign(last, { energy: geometry.energy ?? last.energy, charge: last.charge ?? geometry.charge });
  }
  if (distinct.length === 0)
    throw new FileError('the output has no geometry; the calculation may have stopped before printing one');
  for (const geometry of distinct) yield attempt(geometry.line, () => structureOf(geometry));
}
