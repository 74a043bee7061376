import { bondedUnits } from '../../src-main/chem/bonded-units.ts';
import type { Bond } from '../../src-main/chem/bonds.ts';
import { isMetal } from '../../src-main/chem/elements.ts';
import { completeLattice, type Lattice, reciprocal } from '../../src-main/chem/lattice.ts';
import { siteCount, speciesAt, type Structure } from '../../src-main/chem/structure.ts';
import {
  add,
  AXES,
  combineRows,
  dotRows,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  vectorOf,
} from '../../src-main/chem/vector.ts';

export interface SceneOptions {
  /** Cells along a, b and c. */
  readonly repeats?: Vec3;
  /** Draw the bonds that leave the cells, with the atoms that they end on. */
  readonly beyondCell?: boolean;
  /** Atomic numbers. */
  readonly hidden?: readonly number[];
}

/** What to draw, with no word of how. */
export interface SceneModel {
  /** The site of each drawn atom. Those inside the cells and on their faces come first. */
  readonly sites: readonly number[];
  readonly insideCount: number;
  /** [atoms, 3] */
  readonly positions: readonly number[];
  /** The cell of each atom, [atoms, 3], in a block of `repeats` cells. */
  readonly cells: readonly number[];
  readonly repeats: Vec3;
  /** Pairs of atoms, [bonds, 2]. */
  readonly bonds: readonly number[];
  readonly cellEdges: readonly (readonly [Vec3, Vec3])[];
}

/** An atom this near a face, in fractional coordinates, is drawn on the opposite face too. */
const ON_FACE = 0.005;

/** More bonds than this on a cation, completed on every corner of a cell, make a thicket. */
const MOST_COMPLETED_BONDS = 8;

/** Cells are numbered from −this along each axis, to give every image a key. */
const CELL_MARGIN = 128;

function cellEdges({ lattice, pbc }: Structure): [Vec3, Vec3][] {
  if (lattice === null || !pbc.includes(true)) return [];
  const corners = Array.from({ length: 8 }, (_, bits) => vectorOf((axis) => (bits >> axis) & 1));
  return corners.flatMap((corner) => {
    const start = combineRows(lattice, corner);
    return AXES.filter((axis) => corner[axis] === 0).map((axis): [Vec3, Vec3] => [
      start,
      add(start, lattice[axis]),
    ]);
  });
}

/** The drawn atoms, each an image of a site in some cell. */
class Images {
  readonly sites: number[] = [];
  readonly cells: number[] = [];
  readonly positions: number[] = [];
  private readonly cell: Lattice;
  private readonly fractions: readonly Vec3[];
  private readonly repeats: Vec3;
  /** Images within the block have a place in an array; the few around it are looked up. */
  private readonly within: Int32Array;
  private readonly around = new Map<number, number>();

  constructor(cell: Lattice, fractions: readonly Vec3[], repeats: Vec3) {
    this.cell = cell;
    this.fractions = fractions;
    this.repeats = repeats;
    this.within = new Int32Array(fractions.length * repeats[0] * repeats[1] * repeats[2]).fill(-1);
  }

  /** −1 if it is not drawn. */
  find(site: number, a: number, b: number, c: number): number {
    const slot = this.slotOf(site, a, b, c);
    return slot >= 0 ? this.within[slot] : (this.around.get(slot) ?? -1);
  }

  place(site: number, a: number, b: number, c: number): number {
    const [slot, atom, [u, v, w]] = [this.slotOf(site, a, b, c), this.sites.length, this.fractions[site]];
    if (slot >= 0) this.within[slot] = atom;
    else this.around.set(slot, atom);
    this.sites.push(site);
    this.cells.push(a, b, c);
    this.positions.push(...combineRows(this.cell, [u + a, v + b, w + c]));
    return atom;
  }

  private slotOf(site: number, a: number, b: number, c: number): number {
    const { repeats, fractions } = this;
    if (a >= 0 && b >= 0 && c >= 0 && a < repeats[0] && b < repeats[1] && c < repeats[2])
      return ((a * repeats[1] + b) * repeats[2] + c) * fractions.length + site;
    const side = 2 * CELL_MARGIN;
    return (
      -1 - ((((a + CELL_MARGIN) * side + b + CELL_MARGIN) * side + c + CELL_MARGIN) * fractions.length + site)
    );
  }
}

function fractionsIn(cell: Lattice, structure: Structure): Vec3[] {
  const inverse = reciprocal(cell);
  return Array.from({ length: siteCount(structure) }, (_, site) => {
    const own = dotRows(inverse, vectorAt(structure.positions, site));
    return vectorOf((axis) => own[axis] - (structure.pbc[axis] ? Math.floor(own[axis] + ON_FACE) : 0));
  });
}

/** Where each site is drawn in the first cell. */
export function wrappedPositions(structure: Structure): Vec3[] {
  const cell = completeLattice(structure.lattice, structure.pbc) ?? UNIT_VECTORS;
  return fractionsIn(cell, structure).map((fractions) => combineRows(cell, fractions));
}

/** The same atoms in another frame, without bonds. An image on a face joins its twin once their site has left the face. */
export function movedScene(model: SceneModel, frame: Structure): SceneModel {
  const cell = completeLattice(frame.lattice, frame.pbc) ?? UNIT_VECTORS;
  const fractions = fractionsIn(cell, frame);
  const positions: number[] = [];
  model.sites.forEach((site, atom) => {
    const place = vectorOf((axis) => {
      const own = fractions[site][axis];
      const last = model.repeats[axis] - Number(own >= ON_FACE);
      return own + Math.max(0, Math.min(last, model.cells[3 * atom + axis]));
    });
    positions.push(...combineRows(cell, place));
  });
  return { ...model, positions, bonds: [], cellEdges: cellEdges(frame) };
}

/** A block of cells with its faces complete. The `bonds` of one cell are repeated, never searched for again. */
export function buildSceneModel(
  structure: Structure,
  bonds: readonly Bond[],
  options: SceneOptions = {},
): SceneModel {
  const { pbc } = structure;
  const { beyondCell = false, hidden = [] } = options;
  const repeats = vectorOf((axis) => (pbc[axis] ? (options.repeats?.[axis] ?? 1) : 1));
  const cell = completeLattice(structure.lattice, pbc) ?? UNIT_VECTORS;
  const inverse = reciprocal(cell);
  const fractions = fractionsIn(cell, structure);
  const isShown = fractions.map(
    (_, site) => !speciesAt(structure, site).every(({ atomicNumber }) => hidden.includes(atomicNumber)),
  );
  const images = new Images(cell, fractions, repeats);
  fractions.forEach((own, site) => {
    const ends = vectorOf((axis) =>
      isShown[site] ? repeats[axis] + Number(pbc[axis] && own[axis] < ON_FACE) : 0,
    );
    for (let a = 0; a < ends[0]; a++)
      for (let b = 0; b < ends[1]; b++) for (let c = 0; c < ends[2]; c++) images.place(site, a, b, c);
  });

  const insideCount = images.sites.length;
  const starts = new Int32Array(fractions.length + 1);
  const steps = new Int32Array(3 * bonds.length);
  bonds.forEach(({ from, to, vector }, bond) => {
    starts[from + 1]++;
    const along = dotRows(inverse, vector);
    for (let axis = 0; axis < 3; axis++)
      steps[3 * bond + axis] = Math.round(fractions[from][axis] + along[axis] - fractions[to][axis]);
  });
  for (let site = 0; site < fractions.length; site++) starts[site + 1] += starts[site];
  const metals = fractions.map((_, site) => isMetal(speciesAt(structure, site)[0].atomicNumber));
  // A metal gets its ligands, but a ligand not its further metals, unless it would be left alone.
  const completes = (from: number, to: number): boolean => {
    const count = starts[from + 1] - starts[from];
    if (metals[from] === metals[to]) return true;
    return metals[from] ? count <= MOST_COMPLETED_BONDS : count === 1;
  };
  const pairs: number[] = [];
  const { sites, cells } = images;
  const molecules = bondedUnits(starts.length - 1, bonds).filter(({ dimensions }) => dimensions === 0);
  const inMolecules = new Set(molecules.flatMap((molecule) => molecule.sites));
  for (let atom = 0; atom < sites.length; atom++) {
    // A molecule is followed to its ends, however far beyond the cell they lie.
    const isFollowed = inMolecules.has(sites[atom]);
    if (atom >= insideCount && !isFollowed) continue;
    for (let bond = starts[sites[atom]]; bond < starts[sites[atom] + 1]; bond++) {
      const { to } = bonds[bond];
      const [a, b, c] = [
        cells[3 * atom] + steps[3 * bond],
        cells[3 * atom + 1] + steps[3 * bond + 1],
        cells[3 * atom + 2] + steps[3 * bond + 2],
      ];
      const known = images.find(to, a, b, c);
      const other =
        known < 0 && beyondCell && isShown[to] && (isFollowed || completes(sites[atom], to))
          ? images.place(to, a, b, c)
          : known;
      if (other > atom) pairs.push(atom, other);
    }
  }
  return {
    sites,
    insideCount,
    positions: images.positions,
    cells,
    repeats,
    bonds: pairs,
    cellEdges: cellEdges(structure),
  };
}
