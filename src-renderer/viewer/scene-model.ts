import { findBonds } from '../../src-main/chem/bonds.ts';
import { completeLattice, type Lattice, reciprocal } from '../../src-main/chem/lattice.ts';
import { siteCount, type Structure } from '../../src-main/chem/structure.ts';
import {
  add,
  AXES,
  combineRows,
  dotRows,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  vectorOf,
} from '../../src-main/chem/vector.ts';

export interface DrawnAtom {
  readonly site: number;
  readonly position: Vec3;
}

/** What to draw, with no word of how. */
export interface SceneModel {
  readonly atoms: readonly DrawnAtom[];
  /** Pairs of indices into `atoms`. */
  readonly bonds: readonly (readonly [number, number])[];
  readonly cellEdges: readonly (readonly [Vec3, Vec3])[];
}

/** An atom this near a face, in fractional coordinates, is drawn on the opposite face too. */
const ON_FACE = 0.005;

function cellEdges(lattice: Lattice): [Vec3, Vec3][] {
  const corners = Array.from({ length: 8 }, (_, bits) => vectorOf((axis) => (bits >> axis) & 1));
  return corners.flatMap((corner) => {
    const start = combineRows(lattice, corner);
    return AXES.filter((axis) => corner[axis] === 0).map((axis): [Vec3, Vec3] => [
      start,
      add(start, lattice[axis]),
    ]);
  });
}

function imagesInCell(structure: Structure, cell: Lattice, site: number): Vec3[] {
  const fractional = dotRows(reciprocal(cell), vectorAt(structure.positions, site));
  const [along, across, up] = AXES.map((axis) => {
    if (!structure.pbc[axis]) return [fractional[axis]];
    const wrapped = fractional[axis] - Math.floor(fractional[axis] + ON_FACE);
    return wrapped < ON_FACE ? [wrapped, wrapped + 1] : [wrapped];
  });
  return along.flatMap((a) => across.flatMap((b) => up.map((c) => combineRows(cell, [a, b, c]))));
}

/** One cell with its faces complete. With `beyondCell`, bonds that leave it are drawn with the atom that they end on. */
export function buildSceneModel(structure: Structure, beyondCell: boolean): SceneModel {
  const cell = completeLattice(structure.lattice, structure.pbc) ?? UNIT_VECTORS;
  const inverse = reciprocal(cell);
  const atoms: DrawnAtom[] = [];
  const atomOfImage = new Map<string, number>();
  const imageKey = (site: number, position: Vec3): string =>
    [
      site,
      ...dotRows(inverse, subtract(position, vectorAt(structure.positions, site))).map(Math.round),
    ].join();
  const place = (site: number, position: Vec3): number => {
    atomOfImage.set(imageKey(site, position), atoms.length);
    return atoms.push({ site, position }) - 1;
  };
  for (let site = 0; site < siteCount(structure); site++) {
    for (const position of imagesInCell(structure, cell, site)) place(site, position);
  }

  const bondsOfSite = Map.groupBy(findBonds(structure), ({ from }) => from);
  const bonds: [number, number][] = [];
  [...atoms].forEach(({ site, position }, start) => {
    for (const { to, vector } of bondsOfSite.get(site) ?? []) {
      const end = add(position, vector);
      const other = atomOfImage.get(imageKey(to, end)) ?? (beyondCell ? place(to, end) : -1);
      if (other > start) bonds.push([start, other]);
    }
  });
  const hasCell = structure.lattice !== null && structure.pbc.includes(true);
  return { atoms, bonds, cellEdges: hasCell ? cellEdges(structure.lattice) : [] };
}
