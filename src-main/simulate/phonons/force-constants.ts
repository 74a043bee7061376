// Force constants by finite displacements in a supercell (Parlinski, Li and Kawazoe, Phys. Rev. Lett. 78, 4063, 1997).
import { sum } from '../../base/statistics.ts';
import { type Lattice, reciprocal, reduceLattice } from '../../chem/lattice.ts';
import { eigensystem, inverse, matrixOf, product, transpose } from '../../chem/matrix.ts';
import type { CrystalSymmetry, SiteOrbit } from '../../chem/site-symmetry.ts';
import {
  PERIODIC,
  type PlainStructure,
  siteCount,
  type Structure,
  toPlainStructure,
} from '../../chem/structure.ts';
import { supercell, translateSites } from '../../chem/transforms.ts';
import {
  add,
  combineRows,
  dotRows,
  type Mat3,
  norm,
  normalised,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  vectorOf,
} from '../../chem/vector.ts';
import type { Potential } from '../potential.ts';

/** Å. Single precision needs a little more than the usual 0.01. */
export const DISPLACEMENT = 0.015;

/** In plain JSON. */
export interface ForceConstants {
  readonly primitive: PlainStructure;
  /** Its rows are in terms of the primitive cell. */
  readonly supercell: Mat3;
  /** eV/Å², [primitive sites, supercell sites, 3, 3]. The supercell's sites come copy by copy. */
  readonly blocks: readonly number[];
}

/** Å. Positions that a symmetry makes equal differ by far less. */
const SAME_PLACE = 1e-4;

const SHIFTS = Array.from({ length: 27 }, (_, code) =>
  vectorOf((axis) => (Math.floor(code / 3 ** axis) % 3) - 1),
);

/** A function that gives the shortest of a vector's images in this lattice. Several may tie. */
export function nearestImages(lattice: Lattice): (vector: Vec3) => Vec3[] {
  const cell = reduceLattice(lattice, PERIODIC);
  const toFractions = reciprocal(cell);
  return (vector) => {
    const fractions = dotRows(toFractions, vector);
    const near = vectorOf((axis) => fractions[axis] - Math.round(fractions[axis]));
    const images = SHIFTS.map((shift) => combineRows(cell, add(near, shift)));
    const least = Math.min(...images.map(norm));
    return images.filter((image) => norm(image) < least + SAME_PLACE);
  };
}

/** A function that gives the site at a position, in any image of the cell. */
function siteFinder({ positions, lattice }: Structure): (position: Vec3) => number {
  const toFractions = reciprocal(lattice ?? UNIT_VECTORS);
  const grain = 1024;
  const keyOf = (fractions: Vec3): number =>
    fractions.reduce((key, part) => key * grain + (Math.floor(part * grain) & (grain - 1)), 0);
  const sites = new Map<number, number>();
  // A site is entered in the boxes that it is near to as well, so that rounding cannot lose it.
  for (let site = 0; 3 * site < positions.length; site++)
    for (const shift of SHIFTS)
      sites.set(keyOf(add(dotRows(toFractions, vectorAt(positions, site)), scale(shift, 0.4 / grain))), site);
  return (position) => {
    const site = sites.get(keyOf(dotRows(toFractions, position)));
    if (site === undefined) throw new Error('A symmetry operation leads to no site.');
    return site;
  };
}

function sumOfOuterProducts(lefts: readonly Vec3[], rights: readonly Vec3[]): Mat3 {
  return matrixOf((row, column) => sum(lefts.map((left, at) => left[row] * rights[at][column])));
}

/** The fewest unit directions whose images under a site's rotations span space and come in opposite pairs. */
export function displacementsFor(rotations: readonly Mat3[], lattice: Lattice): Vec3[] {
  const imagesOf = (directions: readonly Vec3[]): Vec3[] =>
    directions.flatMap((direction) => rotations.map((rotation) => dotRows(rotation, direction)));
  const withOpposite = (direction: Vec3): Vec3[] =>
    imagesOf([direction]).some((image) => norm(add(image, direction)) < 1e-6)
      ? [direction]
      : [direction, scale(direction, -1)];
  const singles = [...UNIT_VECTORS, ...SHIFTS.slice(14).map((shift) => combineRows(lattice, shift))].map(
    (direction) => withOpposite(normalised(direction)),
  );
  const pairs = singles.flatMap((first, at) => singles.slice(at + 1).map((second) => [...first, ...second]));
  // Directions that barely span space would magnify the forces' noise.
  const spansSpace = (directions: readonly Vec3[]): boolean => {
    const images = imagesOf(directions);
    return Math.min(...eigensystem(sumOfOuterProducts(images, images)).values) > 0.1 * images.length;
  };
  const alongAxes = singles.slice(0, 3).flat();
  return [...singles, ...pairs, alongAxes].sort((a, b) => a.length - b.length).find(spansSpace) ?? alongAxes;
}

/** Makes Φ(i, j) the transpose of Φ(j, i), then each atom's blocks add up to zero, so that a shift of all costs nothing. */
function withSumRule(blocks: readonly (readonly Mat3[])[], big: Structure): Mat3[][] {
  const [siteAt, at] = [siteFinder(big), (site: number): Vec3 => vectorAt(big.positions, site)];
  return blocks.map((row, from) => {
    const own = row.map((block, to) => {
      const home = to % blocks.length;
      const back = blocks[home][siteAt(add(at(home), subtract(at(from), at(to))))];
      // Digits beyond these are noise, and would double the size of a stored report.
      return matrixOf((i, j) => Math.round(5e6 * (block[i][j] + back[j][i])) / 1e7);
    });
    const total = matrixOf((i, j) => sum(own.map((block) => block[i][j])));
    return own.with(
      from,
      matrixOf((i, j) => own[from][i][j] - (total[i][j] + total[j][i]) / 2),
    );
  });
}

/** The `symmetry` is the `primitive` cell's, and its rotations must map the supercell onto itself. */
export async function forceConstants(
  potential: Potential,
  primitive: Structure,
  matrix: Mat3,
  symmetry?: CrystalSymmetry,
  onShare?: (share: number) => void,
): Promise<ForceConstants> {
  const big = supercell(primitive, matrix);
  const { rotations, orbits } = symmetry ?? {
    rotations: [UNIT_VECTORS],
    orbits: Array.from(primitive.speciesOfSite, (_, site): SiteOrbit => ({
      sites: [site],
      rotationOfSite: [0],
      stabiliser: [0],
    })),
  };
  const [siteAt, all] = [siteFinder(big), [...big.speciesOfSite.keys()]];
  const at = (site: number): Vec3 => vectorAt(big.positions, site);
  /** Where each site goes when `rotation` takes the surroundings of `from` to those of `to`. */
  const targets = (rotation: Mat3, from: number, to: number): number[] =>
    all.map((site) => siteAt(add(at(to), dotRows(rotation, subtract(at(site), at(from))))));
  const blocks = new Array<Mat3[]>(siteCount(primitive));
  for (const [index, { sites, rotationOfSite, stabiliser }] of orbits.entries()) {
    const [first, own] = [sites[0], stabiliser.map((turn) => rotations[turn])];
    const [moves, pulls] = [new Array<Vec3>(), all.map(() => new Array<Vec3>())];
    const directions = displacementsFor(own, primitive.lattice ?? UNIT_VECTORS);
    for (const [done, direction] of directions.entries()) {
      onShare?.((index + done / directions.length) / orbits.length);
      const move = scale(direction, DISPLACEMENT);
      const { forces } = await potential.compute(translateSites(big, new Set([first]), move, 'cartesian'));
      for (const rotation of own) {
        moves.push(dotRows(rotation, move));
        for (const [site, target] of targets(rotation, first, first).entries())
          pulls[target].push(dotRows(rotation, scale(vectorAt(forces, site), -1)));
      }
    }
    const solve = inverse(sumOfOuterProducts(moves, moves));
    const fitted = pulls.map((pull) => product(solve, sumOfOuterProducts(moves, pull)));
    sites.forEach((member, place) => {
      const rotation = rotations[rotationOfSite[place]];
      blocks[member] = [];
      for (const [site, target] of targets(rotation, first, member).entries())
        blocks[member][target] = product(rotation, fitted[site], transpose(rotation));
    });
  }
  return {
    primitive: toPlainStructure(primitive),
    supercell: matrix,
    blocks: withSumRule(blocks, big).flat(3),
  };
}
