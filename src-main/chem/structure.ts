import { UserError } from '../base/errors.ts';
import type { Grid } from './grid.ts';
import { completeLattice, type Lattice, type Periodicity } from './lattice.ts';
import { determinant, type Vec3, vectorAt } from './vector.ts';

export interface Occupant {
  readonly atomicNumber: number;
  readonly occupancy: number;
}

/** What sits on a site: one element, or several that share it, the most abundant first. */
export type Species = readonly Occupant[];

/** A crystal, slab, wire or molecule. */
export interface Structure {
  readonly lattice: Lattice | null;
  readonly pbc: Periodicity;
  /** Cartesian, in Å, [sites, 3]. Not necessarily inside the cell. */
  readonly positions: Float64Array;
  /** Each distinct species once. */
  readonly species: readonly Species[];
  /** Index into `species`, [sites]. */
  readonly speciesOfSite: Int32Array;
  /**
   * The directions in which each site may not move, as bits 0, 1 and 2: along the cell vectors a, b and c (VASP's
   * selective dynamics), or along x, y and z where there is no cell. Absent when nothing is fixed. [sites]
   */
  readonly fixed?: readonly number[];
  /** The SMILES or the molfile that gave its bonds. A structure that is made from this one has none. */
  readonly molecule?: string;
  /** It came as SMILES, and its positions mean nothing until `withGeometry` has given it a conformer. */
  readonly lacksGeometry?: true;
  /** The densities that its file held. They stay in the store, and are no part of its plain form. */
  readonly grids?: readonly Grid[];
}

export interface Site {
  readonly position: Vec3;
  readonly species: Species;
  /** Its mask in `Structure.fixed`. */
  readonly fixed?: number;
}

export const PERIODIC: Periodicity = [true, true, true];
export const NOT_PERIODIC: Periodicity = [false, false, false];

/** Beyond this (1 mm) a coordinate is damage, and would overflow the neighbour search's integer grid. */
const MAX_COORDINATE = 1e7;

export function pureSpecies(atomicNumber: number): Species {
  return [{ atomicNumber, occupancy: 1 }];
}

/** The species of a site that these occupy together. */
export function mergeOccupants(rows: Iterable<Occupant>): Species {
  const occupancies = new Map<number, number>();
  for (const { atomicNumber, occupancy } of rows) {
    occupancies.set(atomicNumber, (occupancies.get(atomicNumber) ?? 0) + occupancy);
  }
  return [...occupancies]
    .map(([atomicNumber, occupancy]) => ({ atomicNumber, occupancy }))
    .sort((a, b) => b.occupancy - a.occupancy || a.atomicNumber - b.atomicNumber);
}

export function createStructure(
  sites: readonly Site[],
  lattice: Lattice | null,
  pbc: Periodicity,
): Structure {
  if (sites.length === 0) throw new UserError('the structure has no atoms');
  if (lattice === null && pbc.includes(true))
    throw new UserError('the structure is periodic but has no cell');
  if (completeLattice(lattice, pbc) === undefined) {
    throw new UserError('the cell is flat: its periodic vectors are zero or not independent');
  }
  const positions = new Float64Array(3 * sites.length);
  const speciesOfSite = new Int32Array(sites.length);
  const species: Species[] = [];
  const indexOfSpecies = new Map<string | number, number>();
  sites.forEach((site, index) => {
    for (let axis = 0; axis < 3; axis++) positions[3 * index + axis] = site.position[axis];
    const isPure = site.species.length === 1 && site.species[0].occupancy === 1;
    const key = isPure
      ? site.species[0].atomicNumber
      : site.species.map((part) => `${String(part.atomicNumber)}:${String(part.occupancy)}`).join();
    const known = indexOfSpecies.get(key) ?? species.push(site.species) - 1;
    indexOfSpecies.set(key, known);
    speciesOfSite[index] = known;
  });
  const isSane = (coordinate: number): boolean => Math.abs(coordinate) <= MAX_COORDINATE;
  if (!positions.every(isSane) || lattice?.flat().every(isSane) === false) {
    throw new UserError('a coordinate or cell vector is longer than 10,000,000 Å');
  }
  const structure = { lattice, pbc, positions, species, speciesOfSite };
  return sites.some(({ fixed = 0 }) => fixed !== 0)
    ? { ...structure, fixed: sites.map(({ fixed = 0 }) => fixed) }
    : structure;
}

export function siteCount(structure: Structure): number {
  return structure.speciesOfSite.length;
}

export function speciesAt(structure: Structure, site: number): Species {
  return structure.species[structure.speciesOfSite[site]];
}

/** What `createStructure` takes. */
export function sitesOf(structure: Structure): Site[] {
  return Array.from(structure.speciesOfSite, (_, site) => ({
    position: vectorAt(structure.positions, site),
    species: speciesAt(structure, site),
    fixed: structure.fixed?.[site],
  }));
}

/** The cell, if the structure repeats along all three axes. */
export function crystalLattice({ lattice, pbc }: Structure): Lattice | null {
  return pbc.includes(false) ? null : lattice;
}

/** Å³; null unless the structure repeats along all three axes. */
export function volume(structure: Structure): number | null {
  const lattice = crystalLattice(structure);
  return lattice === null ? null : Math.abs(determinant(lattice));
}

export function volumePerSite(structure: Structure): number | null {
  const whole = volume(structure);
  return whole === null ? null : whole / siteCount(structure);
}

export function isOrdered({ species }: Pick<Structure, 'species'>): boolean {
  return species.every((parts) => parts.length === 1 && Math.abs(parts[0].occupancy - 1) < 1e-6);
}

/** A structure in plain arrays, for JSON and MessagePack. */
export interface PlainStructure extends Omit<Structure, 'positions' | 'speciesOfSite' | 'grids'> {
  readonly positions: readonly number[];
  readonly speciesOfSite: readonly number[];
}

export function toPlainStructure(structure: Structure): PlainStructure {
  const { lattice, pbc, species, fixed } = structure;
  const [positions, speciesOfSite] = [Array.from(structure.positions), Array.from(structure.speciesOfSite)];
  return { lattice, pbc, species, positions, speciesOfSite, ...(fixed && { fixed }) };
}

export function fromPlainStructure(plain: PlainStructure): Structure {
  return {
    ...plain,
    positions: Float64Array.from(plain.positions),
    speciesOfSite: Int32Array.from(plain.speciesOfSite),
  };
}
