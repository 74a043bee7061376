// Random crystals with symmetry, after Pickard and Needs, J. Phys.: Condens. Matter 23, 053201 (2011).
import type { Random } from '../base/random.ts';
import { sum } from '../base/statistics.ts';
import type { Composition } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import { type Lattice, latticeFromParameters } from '../chem/lattice.ts';
import { createStructure, PERIODIC, pureSpecies, type Structure } from '../chem/structure.ts';
import type { SymmetryOperation } from '../chem/symmetry-expansion.ts';
import {
  add,
  combineRows,
  determinant,
  dotRows,
  mapRows,
  norm,
  scale,
  UNIT_VECTORS,
  type Vec3,
  vectorOf,
} from '../chem/vector.ts';
import { standardCell } from '../symmetry/analysis.ts';
import { operationsOf, type Setting, settingsOfNumber } from '../symmetry/settings.ts';
import {
  cellOf,
  freeConstants,
  placeOn,
  type WyckoffPosition,
  wyckoffPositions,
} from '../symmetry/wyckoff.ts';

/** Half of all draws are from the groups that inorganic crystals have most often, and half from all 230. */
const COMMON_GROUPS = [
  2, 11, 12, 14, 14, 15, 33, 36, 55, 58, 60, 61, 62, 62, 63, 64, 71, 74, 123, 127, 129, 136, 139, 140, 141,
  148, 160, 164, 166, 167, 176, 186, 187, 189, 191, 193, 194, 194, 205, 216, 221, 225, 225, 227,
];

/** Atoms stay this share of their covalent radii, and this many Å, apart. */
const [CLOSEST_SHARE, CLOSEST] = [0.75, 1.2];

/** For one choice of positions in a group, and for each atom in one cell. */
const [FILLINGS, PLACINGS] = [6, 12];

interface Group {
  readonly setting: Setting;
  readonly operations: readonly SymmetryOperation[];
  readonly positions: readonly WyckoffPosition[];
  /** Primitive cells in the conventional one. */
  readonly cells: number;
}

interface Atom {
  readonly number: number;
  readonly fractions: Vec3;
}

const groups = new Map<number, Group>();

function groupOf(number: number): Group {
  const known = groups.get(number);
  if (known !== undefined) return known;
  const [setting] = settingsOfNumber(number);
  const operations = operationsOf(setting);
  const cells = operations.filter(({ rotation }) => rotation.join() === UNIT_VECTORS.join()).length;
  const group = { setting, operations, cells, positions: wyckoffPositions(setting) };
  groups.set(number, group);
  return group;
}

/** Positions for all atoms. Large ones are preferred, as in nature, and one without freedom is used once. */
function drawPositions(
  group: Group,
  counts: Composition,
  random: Random,
): [number, WyckoffPosition][] | undefined {
  const chosen: [number, WyckoffPosition][] = [];
  for (const [number, count] of random.shuffled([...counts]))
    for (let left = count * group.cells; left > 0;) {
      const open = group.positions.filter(
        (position) =>
          position.multiplicity <= left &&
          (position.free.length > 0 || !chosen.some(([, own]) => own === position)),
      );
      if (open.length === 0) return undefined;
      const position = random.weighted(open, ({ multiplicity }) => multiplicity ** 2);
      chosen.push([number, position]);
      left -= position.multiplicity;
    }
  return chosen.sort(([, a], [, b]) => a.free.length - b.free.length);
}

function drawLattice({ setting }: Group, volume: number, random: Random): Lattice | undefined {
  const values = freeConstants(setting).map((name) =>
    name.length === 1 ? Math.exp(random.between(-0.65, 0.65)) : random.between(70, 120),
  );
  const shape = latticeFromParameters(cellOf(setting, values));
  return shape && mapRows(shape, (row) => scale(row, Math.cbrt(volume / determinant(shape))));
}

function separation(lattice: Lattice, a: Vec3, b: Vec3): number {
  return norm(
    combineRows(
      lattice,
      vectorOf((axis) => a[axis] - b[axis] - Math.round(a[axis] - b[axis])),
    ),
  );
}

/** The atoms of one more position, unless they come too near to each other or to those `placed`. */
function drawOrbit(
  { operations }: Group,
  lattice: Lattice,
  [number, position]: [number, WyckoffPosition],
  placed: readonly Atom[],
  random: Random,
): Atom[] | undefined {
  const limit = (other: number): number =>
    Math.max(CLOSEST, CLOSEST_SHARE * (element(number).covalentRadius + element(other).covalentRadius));
  if (Math.min(...lattice.map(norm)) < limit(number)) return undefined;
  for (let attempt = position.free.length === 0 ? 1 : PLACINGS; attempt > 0; attempt--) {
    const first = placeOn(position, vectorOf(random.next.bind(random)));
    if (placed.some((atom) => separation(lattice, first, atom.fractions) < limit(atom.number))) continue;
    const orbit = [first];
    for (const { rotation, translation } of operations) {
      const image = add(dotRows(rotation, first), translation);
      if (orbit.every((other) => separation(lattice, image, other) > 1e-6)) orbit.push(image);
    }
    if (orbit.slice(1).every((image) => separation(lattice, first, image) >= limit(number)))
      return orbit.map((fractions) => ({ number, fractions }));
  }
  return undefined;
}

/** Its primitive cell holds `counts` atoms, with `volume` Å³ for each. Undefined if they do not fit the group that was drawn. */
export function randomCrystal(counts: Composition, volume: number, random: Random): Structure | undefined {
  const group = groupOf(random.next() < 0.5 ? random.pick(COMMON_GROUPS) : 1 + random.below(230));
  const total = group.cells * sum(counts.values());
  for (let filling = 0; filling < FILLINGS; filling++) {
    const [chosen, lattice] = [
      drawPositions(group, counts, random),
      drawLattice(group, volume * total, random),
    ];
    if (chosen === undefined || lattice === undefined) continue;
    const atoms: Atom[] = [];
    for (const choice of chosen) {
      const orbit = drawOrbit(group, lattice, choice, atoms, random);
      if (orbit === undefined) break;
      atoms.push(...orbit);
    }
    if (atoms.length !== total) continue;
    const sites = atoms.map(({ number, fractions }) => ({
      position: combineRows(lattice, fractions),
      species: pureSpecies(number),
    }));
    return standardCell(createStructure(sites, lattice, PERIODIC), 'primitive') ?? undefined;
  }
  return undefined;
}
