// Edits that make a structure into a new one: another atom, another cell, a surface.
import { UserError } from '../base/errors.ts';
import { extent } from '../base/statistics.ts';
import { counted } from '../base/text.ts';
import {
  type CellParameters,
  type Lattice,
  latticeFromParameters,
  reciprocal,
  reduceLattice,
} from './lattice.ts';
import { product } from './matrix.ts';
import { minDistance } from './neighbors.ts';
import {
  createStructure,
  crystalLattice,
  PERIODIC,
  pureSpecies,
  siteCount,
  sitesOf,
  type Structure,
} from './structure.ts';
import {
  add,
  combineRows,
  cross,
  determinant,
  dot,
  dotRows,
  type Mat3,
  norm,
  orthonormalFrame,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorOf,
} from './vector.ts';

export const MOST_BUILT_SITES = 20_000;

/** Å. Atoms this near are one atom entered twice. */
const SAME_PLACE = 0.3;

export function latticeOrExplain(cell: CellParameters): Lattice {
  const lattice = latticeFromParameters(cell);
  if (lattice === undefined || !lattice.flat().every(Number.isFinite))
    throw new UserError('No cell has these lengths and angles.');
  return lattice;
}

/** The `position` is in Å. */
export function addAtom(structure: Structure, atomicNumber: number, position: Vec3): Structure {
  const { lattice, pbc } = structure;
  const added = { position, species: pureSpecies(atomicNumber) };
  const isTaken = sitesOf(structure).some(
    (site) => (minDistance(createStructure([site, added], lattice, pbc)) ?? Infinity) < SAME_PLACE,
  );
  if (isTaken) throw new UserError('There is an atom in that place already.');
  return createStructure([...sitesOf(structure), added], lattice, pbc);
}

/** The atoms keep their fractional coordinates. A molecule keeps its shape, and is put in the middle. */
export function withCell(structure: Structure, cell: CellParameters): Structure {
  const [lattice, sites] = [latticeOrExplain(cell), sitesOf(structure)];
  const old = structure.pbc.includes(true) ? structure.lattice : null;
  const centre = scale(sites.map(({ position }) => position).reduce(add), 1 / sites.length);
  const place = (position: Vec3): Vec3 =>
    old === null || determinant(old) === 0
      ? add(subtract(position, centre), combineRows(lattice, [0.5, 0.5, 0.5]))
      : combineRows(lattice, dotRows(reciprocal(old), position));
  return createStructure(
    sites.map((site) => ({ ...site, position: place(site.position) })),
    lattice,
    old === null ? PERIODIC : structure.pbc,
  );
}

export interface SlabOptions {
  /** Of the structure's own cell. */
  readonly miller: Vec3;
  /** Å. The slab is the fewest whole layers that are this thick. */
  readonly thickness: number;
  readonly vacuum: number;
  /** Where the crystal is cut, as a share of one layer. */
  readonly shift?: number;
}

/** Whole rows of which the first two lie in the plane and the third leads to the next one, by Euclid's algorithm. */
function planeBasis(miller: Vec3): Mat3 {
  let rows = [...UNIT_VECTORS];
  const height = (row: Vec3): number => dot(row, miller);
  for (;;) {
    rows.sort((a, b) => Math.abs(height(a)) - Math.abs(height(b)));
    const pivot = rows.find((row) => height(row) !== 0) ?? rows[2];
    if (pivot === rows[2]) return [rows[0], rows[1], scale(pivot, Math.sign(height(pivot)))];
    rows = rows.map((row) =>
      row === pivot ? row : subtract(row, scale(pivot, Math.round(height(row) / height(pivot)))),
    );
  }
}

/** Its surfaces lie across z. It repeats along a and b only, and c holds the vacuum for codes that need a full cell. */
export function slab(structure: Structure, { miller, thickness, vacuum, shift = 0 }: SlabOptions): Structure {
  const lattice = crystalLattice(structure);
  if (lattice === null) throw new UserError('A slab is cut from a crystal.');
  if (!miller.every((index) => Number.isInteger(index) && Math.abs(index) <= 20) || norm(miller) === 0)
    throw new UserError('Miller indices are three whole numbers from −20 to 20, and not all zero.');
  if (!(thickness > 0 && vacuum >= 0 && Number.isFinite(shift + vacuum)))
    throw new UserError('A slab needs a thickness above zero, and a vacuum of zero or more.');
  const [first, second, up] = reduceLattice(product(planeBasis(miller), lattice), [true, true, false]);
  const [a, b] = dot(cross(first, second), up) > 0 ? [first, second] : [second, first];
  const frame = orthonormalFrame(a, b);
  const layers = Math.ceil(thickness / dot(frame[2], up) - 1e-9);
  if (layers * siteCount(structure) > MOST_BUILT_SITES)
    throw new UserError(`That slab would have more than ${counted(MOST_BUILT_SITES, 'atom')}.`);
  const [toLayer, toSlab] = [reciprocal([a, b, up]), reciprocal([a, b, frame[2]])];
  const wrapped = (part: number): number => part - Math.floor(part + 1e-6);
  const atoms = Array.from({ length: layers }, (_, layer) =>
    sitesOf(structure).map(({ position, species }) => {
      const height = dot(toLayer[2], position) - shift;
      const raised = add(position, scale(up, layer + Math.round(wrapped(height) - height)));
      return { species, place: dotRows(toSlab, raised) };
    }),
  ).flat();
  const [bottom, top] = extent(atoms.map(({ place }) => place[2]));
  const flat: Lattice = [dotRows(frame, a), dotRows(frame, b), [0, 0, 1]];
  return createStructure(
    atoms.map(({ species, place }) => ({
      species,
      position: combineRows(
        flat,
        vectorOf((axis) => (axis === 2 ? place[2] - bottom + vacuum / 2 : wrapped(place[axis]))),
      ),
    })),
    [flat[0], flat[1], [0, 0, Math.max(1, top - bottom + vacuum)]],
    [true, true, false],
  );
}
