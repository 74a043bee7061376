// Small random crystals from all over the periodic table: what replay keeps a potential to, and what shows what it forgot.
import type { Random } from '../../base/random.ts';
import { covalentRadii } from '../../chem/covalent-radii.ts';
import { element } from '../../chem/elements.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { forEachNeighbor } from '../../chem/neighbors.ts';
import { createStructure, PERIODIC, pureSpecies, type Structure } from '../../chem/structure.ts';
import { perturb, scaleSpace, strain } from '../../chem/transforms.ts';
import { combineRows, type Vec3, vectorOf } from '../../chem/vector.ts';

// prettier-ignore
const [CUBIC, FACE_CENTRED, HEXAGONAL]: readonly Lattice[] = [
  [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  [[0, 0.7, 0.7], [0.7, 0, 0.7], [0.7, 0.7, 0]],
  [[1, 0, 0], [-0.5, Math.sqrt(0.75), 0], [0, 0, 1.6]],
];

/** A, B and C are any elements, and X is mostly an anion. Positions are fractional. */
// prettier-ignore
const PROTOTYPES: Readonly<Record<string, readonly [Lattice, string, ...Vec3[]]>> = {
  'hexagonal close packing': [HEXAGONAL, 'AA', [1 / 3, 2 / 3, 0.25], [2 / 3, 1 / 3, 0.75]],
  'caesium chloride': [CUBIC, 'AB', [0, 0, 0], [0.5, 0.5, 0.5]],
  'rock salt': [FACE_CENTRED, 'AX', [0, 0, 0], [0.5, 0.5, 0.5]],
  fluorite: [FACE_CENTRED, 'AXX', [0, 0, 0], [0.25, 0.25, 0.25], [0.75, 0.75, 0.75]],
  'half Heusler': [FACE_CENTRED, 'ABX', [0, 0, 0], [0.5, 0.5, 0.5], [0.25, 0.25, 0.25]],
  Heusler: [FACE_CENTRED, 'ABCC', [0, 0, 0], [0.5, 0.5, 0.5], [0.25, 0.25, 0.25], [0.75, 0.75, 0.75]],
  Cu3Au: [CUBIC, 'ABBB', [0, 0, 0], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]],
  wurtzite: [HEXAGONAL, 'AAXX', [1 / 3, 2 / 3, 0], [2 / 3, 1 / 3, 0.5], [1 / 3, 2 / 3, 0.38], [2 / 3, 1 / 3, 0.88]],
  'nickel arsenide': [HEXAGONAL, 'AAXX', [0, 0, 0], [0, 0, 0.5], [1 / 3, 2 / 3, 0.25], [2 / 3, 1 / 3, 0.75]],
  perovskite: [CUBIC, 'ABXXX', [0, 0, 0], [0.5, 0.5, 0.5], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]],
};

const ANIONS = ['O', 'O', 'O', 'F', 'Cl', 'Br', 'I', 'S', 'Se', 'Te', 'N', 'P', 'H'];

/** Å. The least radius, since helium and hydrogen would otherwise pack far closer than they ever do. */
const LEAST_RADIUS = 0.7;

/** Of the nearest pair: its distance over the sum of its radii. */
function tightness(structure: Structure): number {
  const radii = covalentRadii(structure).map((radius) => Math.max(LEAST_RADIUS, radius));
  let least = Infinity;
  forEachNeighbor(structure, 1.1, (center, neighbor, distance) => {
    least = Math.min(least, distance / (radii[center] + radii[neighbor]));
  });
  return least;
}

/** With atoms that about touch, strained and rattled. It holds `first`, and others of these elements. */
function probeCrystal(first: number, atomicNumbers: readonly number[], random: Random): Structure {
  const [lattice, letters, ...fractions] = random.pick(Object.values(PROTOTYPES));
  const anions = ANIONS.flatMap((symbol) =>
    atomicNumbers.filter((number) => element(number).symbol === symbol),
  );
  const numberOf: Record<string, number> = {
    A: first,
    B: random.pick(atomicNumbers),
    C: random.pick(atomicNumbers),
    X: random.pick(anions.length > 0 && random.next() < 0.8 ? anions : atomicNumbers),
  };
  const sites = fractions.map((fraction, site) => ({
    position: combineRows(lattice, fraction),
    species: pureSpecies(numberOf[letters[site]]),
  }));
  const unit = createStructure(sites, lattice, PERIODIC);
  const sized = scaleSpace(unit, random.between(0.94, 1.08) / tightness(unit));
  return perturb(
    strain(
      sized,
      vectorOf(() => random.between(0.96, 1.04)),
    ),
    random,
    0.2,
    0,
  );
}

/** `count` of them, with each element first in turn, beginning at the `from`th. */
export function probeCrystals(
  atomicNumbers: readonly number[],
  from: number,
  count: number,
  random: Random,
): Structure[] {
  return Array.from({ length: count }, (_, index) =>
    probeCrystal(atomicNumbers[(from + index) % atomicNumbers.length], atomicNumbers, random),
  );
}
