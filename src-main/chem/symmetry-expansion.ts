import type { Lattice } from './lattice.ts';
import { forEachNeighbor } from './neighbors.ts';
import {
  createStructure,
  mergeOccupants,
  type Occupant,
  PERIODIC,
  pureSpecies,
  type Site,
  type Structure,
} from './structure.ts';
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

export interface Expansion<Row> {
  readonly structure: Structure;
  /** The first row that lands on each site. */
  readonly rowOfSite: readonly Row[];
}

export const IDENTITY: SymmetryOperation = {
  rotation: UNIT_VECTORS,
  translation: [0, 0, 0],
};

/** Å. Wide enough for 1/3 written as 0.333, and well below the distance between real split sites. */
const SAME_SITE = 0.05;

/** Fills the cell. Images of one row that coincide count once; different rows on one site add their occupancies. */
export function expandAsymmetricUnit<Row extends AsymmetricSite>(
  rows: readonly Row[],
  operations: readonly SymmetryOperation[],
  lattice: Lattice,
): Expansion<Row> {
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
  const firstOnSite = new Int32Array(count).map((_, image) => image);
  forEachNeighbor({ lattice, pbc: PERIODIC, positions }, SAME_SITE, (image, other) => {
    if (other < image) firstOnSite[image] = Math.min(firstOnSite[image], firstOnSite[other]);
  });
  const rowsOnSite = new Map<number, Row[]>();
  firstOnSite.forEach((first, image) => {
    const row = rows[Math.floor(image / operations.length)];
    const sharing = rowsOnSite.get(first);
    if (sharing === undefined) rowsOnSite.set(first, [row]);
    else if (sharing.at(-1) !== row) sharing.push(row);
  });
  const sites: Site[] = [];
  rowsOnSite.forEach((sharing, image) => {
    const { atomicNumber, occupancy } = sharing[0];
    const species =
      sharing.length === 1 && occupancy === 1 ? pureSpecies(atomicNumber) : mergeOccupants(sharing);
    sites.push({ position: vectorAt(positions, image), species });
  });
  const rowOfSite = [...rowsOnSite.keys()].map((image) => rows[Math.floor(image / operations.length)]);
  return { structure: createStructure(sites, lattice, PERIODIC), rowOfSite };
}
