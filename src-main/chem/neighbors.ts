import { UserError } from '../base/errors.ts';
import { counted, formatNumber } from '../base/text.ts';
import { completeLattice, reciprocal, reduceLattice } from './lattice.ts';
import { siteCount, type Structure } from './structure.ts';
import { norm, vectorOf } from './vector.ts';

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

const FEW_IMAGES = 64;

/** The middle one of the 27 cubes around a point. */
const OWN_CUBE = 13;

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
  const images: Images = { positions: new Array<number>(3 * count).fill(0), sites: [] };
  for (let site = 0; site < count; site++) images.sites.push(site);
  // Written out, because this loop is much of the time of an import.
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = cell;
  const [home, low, high] = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (let site = 0; site < count; site++) {
    let x = positions[3 * site];
    let y = positions[3 * site + 1];
    let z = positions[3 * site + 2];
    for (let axis = 0; axis < 3; axis++) {
      if (!pbc[axis]) continue;
      const fractional = inverse[axis][0] * x + inverse[axis][1] * y + inverse[axis][2] * z;
      home[axis] = Math.floor(fractional);
      low[axis] = Math.ceil(-reach[axis] - (fractional - home[axis]));
      high[axis] = Math.floor(1 + reach[axis] - (fractional - home[axis]));
    }
    images.positions[3 * site] = x -= home[0] * ax + home[1] * bx + home[2] * cx;
    images.positions[3 * site + 1] = y -= home[0] * ay + home[1] * by + home[2] * cy;
    images.positions[3 * site + 2] = z -= home[0] * az + home[1] * bz + home[2] * cz;
    for (let a = low[0]; a <= high[0]; a++) {
      for (let b = low[1]; b <= high[1]; b++) {
        for (let c = low[2]; c <= high[2]; c++) {
          if (a === 0 && b === 0 && c === 0) continue;
          images.positions.push(
            x + (a * ax + b * bx + c * cx),
            y + (a * ay + b * by + c * cy),
            z + (a * az + b * bz + c * cz),
          );
          images.sites.push(site);
        }
      }
    }
  }
  return images;
}

/**
 * Visits every ordered pair closer than `cutoff`, a site's own images included, centre by centre: those of `centers`,
 * or all in site order.
 *
 * Images are sorted into cubes as wide as the cutoff. The cubes live in a hash table instead of a grid, so that the
 * time is linear in the number of atoms however much vacuum lies between them.
 */
export function forEachNeighbor(
  geometry: Geometry,
  cutoff: number,
  visit: NeighborVisitor,
  centers?: ArrayLike<number>,
): void {
  const { positions, sites } = imagesNearCell(geometry, cutoff);
  // A few images are compared sooner than they are sorted, so they all go into one cube.
  const isFew = sites.length <= FEW_IMAGES;
  const cubes = new Int32Array(positions.length);
  for (let index = 0; index < cubes.length && !isFew; index++)
    cubes[index] = Math.floor(positions[index] / cutoff);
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
  for (let turn = 0; turn < (centers?.length ?? geometry.positions.length / 3); turn++) {
    const center = centers?.[turn] ?? turn;
    const centerX = positions[3 * center];
    const centerY = positions[3 * center + 1];
    const centerZ = positions[3 * center + 2];
    let found = 0;
    for (let around = isFew ? OWN_CUBE : 0; around <= (isFew ? OWN_CUBE : 26); around++) {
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
