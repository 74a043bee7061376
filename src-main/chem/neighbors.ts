import { UserError } from '../base/errors.ts';
import { counted, formatNumber } from '../base/text.ts';
import { completeLattice, reciprocal, reduceLattice } from './lattice.ts';
import { siteCount, type Structure } from './structure.ts';
import { combineRows, dotRows, norm, subtract, vectorAt, vectorOf } from './vector.ts';

export type Geometry = Pick<Structure, 'lattice' | 'pbc' | 'positions'>;

/** (dx, dy, dz) leads from the centre to that image of the neighbour. All lengths are in Å. */
export type NeighborVisitor = (
  center: number,
  neighbor: number,
  distance: number,
  dx: number,
  dy: number,
  dz: number,
) => void;

/** Diamond has 90 neighbours within 5 Å and 740 within 10 Å, so only a wrong unit or cell gets near this. */
const MAX_NEIGHBORS_PER_SITE = 10_000;

/** A pair at exactly the cutoff (a = 5 Å) must be left out however rounding falls after a rotation. */
const CUTOFF_MARGIN = 1e-7;

function tooDense(cutoff: number): UserError {
  return new UserError(
    `an atom has more than ${counted(MAX_NEIGHBORS_PER_SITE, 'neighbour')} within ${formatNumber(cutoff)} Å; ` +
      'check that the cell and the coordinates are in ångström',
  );
}

interface Images {
  /** [images, 3]. The sites themselves come first, in order, wrapped into the cell. */
  readonly positions: number[];
  readonly sites: number[];
}

/** Every site, and each of its periodic images that may lie within `cutoff` of the cell. */
function imagesNearCell({ lattice, pbc, positions }: Geometry, cutoff: number): Images {
  const completed = completeLattice(lattice, pbc);
  if (completed === undefined) throw new UserError('the cell is flat');
  const cell = reduceLattice(completed, pbc);
  const inverse = reciprocal(cell);
  const reach = vectorOf((axis) => (pbc[axis] ? cutoff * norm(inverse[axis]) + 1e-9 : 0));
  if (
    8 * Math.max(reach[0], 0.5) * Math.max(reach[1], 0.5) * Math.max(reach[2], 0.5) >
    4 * MAX_NEIGHBORS_PER_SITE
  ) {
    throw tooDense(cutoff);
  }
  const count = positions.length / 3;
  const images: Images = {
    positions: Array.from(positions),
    sites: Array.from({ length: count }, (_, i) => i),
  };
  for (let site = 0; site < count; site++) {
    const fractional = dotRows(inverse, vectorAt(positions, site));
    const home = vectorOf((axis) => (pbc[axis] ? Math.floor(fractional[axis]) : 0));
    const wrapped = subtract(vectorAt(positions, site), combineRows(cell, home));
    for (let axis = 0; axis < 3; axis++) images.positions[3 * site + axis] = wrapped[axis];
    const inCell = subtract(fractional, home);
    const low = vectorOf((axis) => (pbc[axis] ? Math.ceil(-reach[axis] - inCell[axis]) : 0));
    const high = vectorOf((axis) => (pbc[axis] ? Math.floor(1 + reach[axis] - inCell[axis]) : 0));
    for (let a = low[0]; a <= high[0]; a++) {
      for (let b = low[1]; b <= high[1]; b++) {
        for (let c = low[2]; c <= high[2]; c++) {
          if (a === 0 && b === 0 && c === 0) continue;
          const shift = combineRows(cell, [a, b, c]);
          images.positions.push(wrapped[0] + shift[0], wrapped[1] + shift[1], wrapped[2] + shift[2]);
          images.sites.push(site);
        }
      }
    }
  }
  return images;
}

/**
 * Visits every ordered pair closer than `cutoff`, a site's own images included, centre by centre in site order.
 *
 * Images are sorted into cubes as wide as the cutoff. The cubes live in a hash table instead of a grid, so that the
 * time is linear in the number of atoms however much vacuum lies between them.
 */
export function forEachNeighbor(geometry: Geometry, cutoff: number, visit: NeighborVisitor): void {
  const { positions, sites } = imagesNearCell(geometry, cutoff);
  const cubes = new Int32Array(positions.length);
  for (let index = 0; index < cubes.length; index++) cubes[index] = Math.floor(positions[index] / cutoff);
  const mask = 2 ** Math.ceil(Math.log2(2 * sites.length)) - 1;
  const bucketOf = (x: number, y: number, z: number): number =>
    (Math.imul(x, 73856093) + Math.imul(y, 19349663) + Math.imul(z, 83492791)) & mask;
  const firstInBucket = new Int32Array(mask + 1).fill(-1);
  const nextInBucket = new Int32Array(sites.length);
  for (let image = 0; image < sites.length; image++) {
    const bucket = bucketOf(cubes[3 * image], cubes[3 * image + 1], cubes[3 * image + 2]);
    nextInBucket[image] = firstInBucket[bucket];
    firstInBucket[bucket] = image;
  }

  const limit = (cutoff - CUTOFF_MARGIN) ** 2;
  for (let center = 0; center < geometry.positions.length / 3; center++) {
    const [centerX, centerY, centerZ] = vectorAt(positions, center);
    let found = 0;
    for (let around = 0; around < 27; around++) {
      const x = cubes[3 * center] + (around % 3) - 1;
      const y = cubes[3 * center + 1] + (((around / 3) | 0) % 3) - 1;
      const z = cubes[3 * center + 2] + ((around / 9) | 0) - 1;
      for (let image = firstInBucket[bucketOf(x, y, z)]; image >= 0; image = nextInBucket[image]) {
        const dx = positions[3 * image] - centerX;
        const dy = positions[3 * image + 1] - centerY;
        const dz = positions[3 * image + 2] - centerZ;
        const squared = dx * dx + dy * dy + dz * dz;
        if (squared >= limit || image === center) continue;
        // Two cubes may share a bucket; an image counts only on the visit to its own.
        if (cubes[3 * image] !== x || cubes[3 * image + 1] !== y || cubes[3 * image + 2] !== z) continue;
        if (++found > MAX_NEIGHBORS_PER_SITE) throw tooDense(cutoff);
        visit(center, sites[image], Math.sqrt(squared), dx, dy, dz);
      }
    }
  }
}

export function countNeighbors(geometry: Geometry, cutoff: number): number {
  let pairs = 0;
  forEachNeighbor(geometry, cutoff, () => pairs++);
  return pairs;
}

/** The shortest distance between sites or their images, in Å; null for a lone atom. */
export function minDistance(structure: Structure): number | null {
  if (siteCount(structure) === 1 && !structure.pbc.includes(true)) return null;
  let shortest = Infinity;
  for (let cutoff = 1.5; shortest === Infinity; cutoff *= 2) {
    forEachNeighbor(structure, cutoff, (_center, _neighbor, distance) => {
      shortest = Math.min(shortest, distance);
    });
  }
  return shortest;
}
