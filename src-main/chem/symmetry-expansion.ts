import type { Lattice } from './lattice.ts';
import { forEachNeighbor } from './neighbors.ts';
import { createStructure, type Occupant, PERIODIC, type Species, type Structure } from './structure.ts';
import {
  add,
  combineRows,
  dotRows,
  type Mat3,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  vectorOf,
} from './vector.ts';

/** x ↦ rotation · x + translation, on fractional coordinates. */
export interface SymmetryOperation {
  readonly rotation: Mat3;
  readonly translation: Vec3;
}

/** One row of an asymmetric unit. */
export interface AsymmetricSite extends Occupant {
  readonly fractional: Vec3;
}

export const IDENTITY: SymmetryOperation = {
  rotation: UNIT_VECTORS,
  translation: [0, 0, 0],
};

/** Å. Wide enough for 1/3 written as 0.333, and well below the distance between real split sites. */
const SAME_SITE = 0.05;

function speciesOf(rows: Iterable<Occupant>): Species {
  const occupancies = new Map<number, number>();
  for (const { atomicNumber, occupancy } of rows) {
    occupancies.set(atomicNumber, (occupancies.get(atomicNumber) ?? 0) + occupancy);
  }
  return [...occupancies]
    .map(([atomicNumber, occupancy]) => ({ atomicNumber, occupancy }))
    .sort((a, b) => b.occupancy - a.occupancy || a.atomicNumber - b.atomicNumber);
}

/** Fills the cell. Images of one row that coincide count once; different rows on one site add their occupancies. */
export function expandAsymmetricUnit(
  rows: readonly AsymmetricSite[],
  operations: readonly SymmetryOperation[],
  lattice: Lattice,
): Structure {
  const count = rows.length * operations.length;
  const positions = new Float64Array(3 * count);
  rows.forEach(({ fractional }, row) => {
    operations.forEach(({ rotation, translation }, index) => {
      const moved = add(dotRows(rotation, fractional), translation);
      const wrapped = vectorOf((axis) => moved[axis] - Math.floor(moved[axis] + 1e-12));
      positions.set(combineRows(lattice, wrapped), 3 * (row * operations.length + index));
    });
  });

  // Centres come in order, so an earlier image already knows the first image of its site.
  const firstOnSite = Int32Array.from({ length: count }, (_, image) => image);
  forEachNeighbor({ lattice, pbc: PERIODIC, positions }, SAME_SITE, (image, other) => {
    if (other < image) firstOnSite[image] = Math.min(firstOnSite[image], firstOnSite[other]);
  });
  const rowsOnSite = new Map<number, Set<AsymmetricSite>>();
  firstOnSite.forEach((first, image) => {
    const sharing = rowsOnSite.get(first) ?? new Set();
    rowsOnSite.set(first, sharing.add(rows[Math.floor(image / operations.length)]));
  });
  const sites = [...rowsOnSite].map(([image, sharing]) => ({
    position: vectorAt(positions, image),
    species: speciesOf(sharing),
  }));
  return createStructure(sites, lattice, PERIODIC);
}
