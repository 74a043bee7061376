import { UserError } from '../base/errors.ts';
import type { Random } from '../base/random.ts';
import { convertMask, fixedAlong, maskAxes } from './fixed-sites.ts';
import { completeLattice, type Lattice, reciprocal } from './lattice.ts';
import { createStructure, crystalLattice, siteCount, sitesOf, type Structure } from './structure.ts';
import {
  add,
  AXES,
  combineRows,
  cross,
  determinant,
  dot,
  dotRows,
  type Mat3,
  mapRows,
  norm,
  scale,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  vectorOf,
} from './vector.ts';

function moveSites(structure: Structure, move: (position: Vec3, site: number) => Vec3): Structure {
  const positions = new Float64Array(structure.positions.length);
  for (let site = 0; site < siteCount(structure); site++) {
    positions.set(move(vectorAt(structure.positions, site), site), 3 * site);
  }
  return { ...structure, positions };
}

/** The cell moves with the atoms; moving the atoms alone would make another crystal. */
function mapSpace(structure: Structure, map: (vector: Vec3) => Vec3): Structure {
  const mapped = {
    ...moveSites(structure, map),
    lattice: structure.lattice && mapRows(structure.lattice, map),
  };
  if (structure.fixed === undefined) return mapped;
  // Without a cell the masks refer to x, y and z, which stay behind.
  const [from, to] = [mapRows(maskAxes(structure), map), maskAxes(mapped)];
  return { ...mapped, fixed: structure.fixed.map((mask) => convertMask(mask, from, to)) };
}

export function scaleSpace(structure: Structure, factor: number): Structure {
  return mapSpace(structure, (vector) => scale(vector, factor));
}

export function randomDirection(random: Random): Vec3 {
  const z = random.between(-1, 1);
  const angle = random.between(0, 2 * Math.PI);
  const radius = Math.sqrt(1 - z * z);
  return [radius * Math.cos(angle), radius * Math.sin(angle), z];
}

/** Moves every site in its own random direction, by `distance` Å or by anything from `least` up to that. */
export function perturb(structure: Structure, random: Random, distance: number, least = distance): Structure {
  return moveSites(structure, (position) =>
    add(position, scale(randomDirection(random), random.between(least, distance))),
  );
}

export function rotate(structure: Structure, axis: Vec3, degrees: number): Structure {
  const unit = scale(axis, 1 / norm(axis));
  const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return mapSpace(structure, (vector) =>
    combineRows([vector, cross(unit, vector), unit], [cosine, sine, dot(unit, vector) * (1 - cosine)]),
  );
}

/** Exchanges two Cartesian axes, which mirrors the structure. */
export function swapAxes(structure: Structure, first: number, second: number): Structure {
  const source = (axis: number): number => (axis === first ? second : axis === second ? first : axis);
  return mapSpace(structure, (vector) => vectorOf((axis) => vector[source(axis)]));
}

export function translateSites(
  structure: Structure,
  sites: ReadonlySet<number>,
  vector: Vec3,
  coordinates: 'cartesian' | 'fractional',
): Structure {
  let shift = vector;
  if (coordinates === 'fractional') {
    if (structure.lattice === null) throw new UserError('a fractional shift needs a cell');
    shift = combineRows(structure.lattice, vector);
  }
  return moveSites(structure, (position, site) => (sites.has(site) ? add(position, shift) : position));
}

export function removeSites(structure: Structure, removed: ReadonlySet<number>): Structure {
  return createStructure(
    sitesOf(structure).filter((_, site) => !removed.has(site)),
    structure.lattice,
    structure.pbc,
  );
}

/** Stretches each cell vector by its factor, and the atoms with it. A molecule is stretched along x, y and z. */
export function strain(structure: Structure, factors: Vec3): Structure {
  const cell = completeLattice(structure.lattice, structure.pbc) ?? UNIT_VECTORS;
  const inverse = reciprocal(cell);
  return mapSpace(structure, (vector) => {
    const fractions = dotRows(inverse, vector);
    return combineRows(
      cell,
      vectorOf((axis) => fractions[axis] * factors[axis]),
    );
  });
}

/** The lattice points inside the cell whose rows are `matrix`. */
export function pointsInside(matrix: Mat3): Vec3[] {
  const inverse = reciprocal(matrix);
  const low = vectorOf((axis) => matrix.reduce((sum, row) => sum + Math.min(0, row[axis]), 0));
  const high = vectorOf((axis) => matrix.reduce((sum, row) => sum + Math.max(0, row[axis]), 0));
  const points: Vec3[] = [];
  for (let a = low[0]; a <= high[0]; a++) {
    for (let b = low[1]; b <= high[1]; b++) {
      for (let c = low[2]; c <= high[2]; c++) {
        if (dotRows(inverse, [a, b, c]).every((share) => share > -1e-9 && share < 1 - 1e-9))
          points.push([a, b, c]);
      }
    }
  }
  return points;
}

/** Each row of the integer `matrix` is a new cell vector in terms of the old ones. */
export function supercell(structure: Structure, matrix: Mat3): Structure {
  const { lattice, pbc } = structure;
  const staysAlong = (axis: number): boolean =>
    AXES.every(
      (other) =>
        matrix[axis][other] === Number(other === axis) && matrix[other][axis] === Number(other === axis),
    );
  if (lattice === null || AXES.some((axis) => !pbc[axis] && !staysAlong(axis))) {
    throw new UserError('a supercell can repeat only the periodic axes');
  }
  if (!matrix.flat().every(Number.isInteger) || determinant(matrix) === 0) {
    throw new UserError('a supercell needs a matrix of whole numbers whose determinant is not zero');
  }
  // The first copy is the cell itself.
  const shifts = pointsInside(matrix)
    .sort((a, b) => Number(norm(a) > 0) - Number(norm(b) > 0))
    .map((point) => combineRows(lattice, point));
  const sites = siteCount(structure);
  const positions = new Float64Array(3 * sites * shifts.length);
  const speciesOfSite = new Int32Array(sites * shifts.length);
  shifts.forEach((shift, copy) => {
    speciesOfSite.set(structure.speciesOfSite, copy * sites);
    for (let index = 0; index < 3 * sites; index++) {
      positions[3 * copy * sites + index] = structure.positions[index] + shift[index % 3];
    }
  });
  const cell = mapRows(matrix, (row) => combineRows(lattice, row));
  const fixed = fixedAlong(structure, maskAxes({ lattice: cell, pbc }));
  return {
    ...structure,
    lattice: cell,
    positions,
    speciesOfSite,
    ...(fixed && { fixed: shifts.flatMap(() => fixed) }),
  };
}

export interface CubicOptions {
  /** The least distance between opposite faces, in Å. */
  readonly leastLength: number;
  readonly leastSites?: number;
  readonly mostSites?: number;
  /** Only repeat the cell along its own axes. */
  readonly diagonal?: boolean;
}

function faceDistances(lattice: Lattice): Vec3 {
  const inverse = reciprocal(lattice);
  return vectorOf((axis) => 1 / norm(inverse[axis]));
}

/** The matrix of the first supercell near to a growing cube that is large enough; undefined if it has too many sites. */
export function nearlyCubicMatrix(structure: Structure, options: CubicOptions): Mat3 | undefined {
  const { leastLength, leastSites = 1, mostSites = 100_000, diagonal = false } = options;
  const lattice = crystalLattice(structure);
  if (lattice === null) return undefined;
  const [inverse, thickness] = [reciprocal(lattice), faceDistances(lattice)];
  for (let edge = Math.max(0.1, leastLength); ; edge *= 1.02) {
    const matrix = mapRows(UNIT_VECTORS, (unit) =>
      vectorOf((axis) =>
        diagonal
          ? unit[axis] * Math.ceil(edge / thickness[axis])
          : Math.round(edge * dot(inverse[axis], unit)),
      ),
    );
    const sites = Math.abs(determinant(matrix)) * siteCount(structure);
    if (sites > mostSites) return undefined;
    if (sites < leastSites) continue;
    if (Math.min(...faceDistances(mapRows(matrix, (row) => combineRows(lattice, row)))) >= leastLength)
      return matrix;
  }
}
