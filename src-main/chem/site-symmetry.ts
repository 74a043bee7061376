import { meanMatrix, product, transpose } from './matrix.ts';
import { add, combineRows, dotRows, type Mat3, scale, type Vec3, vectorAt } from './vector.ts';

/** Sites that a crystal's operations turn into each other. */
export interface SiteOrbit {
  /** The first stands for all. */
  readonly sites: readonly number[];
  /** For each site, a rotation that takes the first site's surroundings to its own. */
  readonly rotationOfSite: readonly number[];
  /** The rotations that leave the first site's surroundings as they are. */
  readonly stabiliser: readonly number[];
}

/** Holds exactly for one crystal, and for as long as its atoms and cell move symmetrically. */
export interface CrystalSymmetry {
  /** The point group in Cartesian axes, acting on column vectors. Orbits name them by index. */
  readonly rotations: readonly Mat3[];
  readonly orbits: readonly SiteOrbit[];
}

/** The symmetric part of vectors on the sites, such as forces: [sites, 3]. */
export function symmetriseVectors(
  { rotations, orbits }: CrystalSymmetry,
  vectors: Float64Array,
): Float64Array {
  const result = new Float64Array(vectors.length);
  for (const { sites, rotationOfSite, stabiliser } of orbits) {
    let [total, kept]: Vec3[] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    sites.forEach((site, place) => {
      total = add(total, combineRows(rotations[rotationOfSite[place]], vectorAt(vectors, site)));
    });
    for (const rotation of stabiliser) kept = add(kept, dotRows(rotations[rotation], total));
    const first = scale(kept, 1 / (sites.length * stabiliser.length));
    sites.forEach((site, place) => {
      result.set(dotRows(rotations[rotationOfSite[place]], first), 3 * site);
    });
  }
  return result;
}

/** The symmetric part of a tensor of the whole crystal, such as its stress. */
export function symmetriseTensor({ rotations }: CrystalSymmetry, tensor: Mat3): Mat3 {
  return meanMatrix(rotations.map((rotation) => product(rotation, tensor, transpose(rotation))));
}
