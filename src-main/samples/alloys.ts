import { Random } from '../base/random.ts';
import { mean } from '../base/statistics.ts';
import { atomicNumberOf } from '../chem/elements.ts';
import { type Fingerprint, fingerprintOf, isSameShape } from '../chem/fingerprint.ts';
import { createStructure, PERIODIC, pureSpecies, type Structure } from '../chem/structure.ts';
import { combineRows, determinant, diagonalMatrix, scale, type Vec3 } from '../chem/vector.ts';
import type { StructureRecord } from '../formats/records.ts';
import { relaxVolume, SUTTON_CHEN } from './sutton-chen.ts';

/** Cell lengths over the fcc lattice constant at the same volume per atom, and fractional positions. */
interface Parent {
  readonly name: string;
  readonly lengths: Vec3;
  readonly positions: readonly Vec3[];
}

function doubled(name: string, [a, b, c]: Vec3, positions: readonly Vec3[]): Parent {
  const copies = [0, 1].flatMap((copy) => positions.map(([x, y, z]): Vec3 => [x, y, (z + copy) / 2]));
  return { name, lengths: [a, b, 2 * c], positions: copies };
}

// prettier-ignore
const FCC: Parent = { name: 'fcc', lengths: [1, 1, 1], positions: [[0, 0, 0], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]] };
const BCC_EDGE = Math.cbrt(0.5);

// prettier-ignore
const PARENTS: readonly Parent[] = [
  FCC,
  doubled('fcc', FCC.lengths, FCC.positions),
  doubled('bcc', [BCC_EDGE, BCC_EDGE, BCC_EDGE], [[0, 0, 0], [0.5, 0.5, 0.5]]),
  doubled('hcp', [Math.sqrt(1 / 2), Math.sqrt(3 / 2), Math.sqrt(4 / 3)], [[0, 0, 0], [0.5, 0.5, 0], [0.5, 1 / 6, 0.5], [0, 2 / 3, 0.5]]),
];

const ALLOY_COUNT = 600;

/** The parent with these metals on its sites, at the volume that the potential prefers. */
export function relaxedAlloy(
  metals: readonly string[],
  parent = FCC,
): { structure: Structure; energy: number } {
  const build = (edge: number): { structure: Structure; volume: number } => {
    const lattice = diagonalMatrix(scale(parent.lengths, edge));
    const sites = parent.positions.map((fractional, index) => ({
      position: combineRows(lattice, fractional),
      species: pureSpecies(atomicNumberOf(metals[index % metals.length]) ?? NaN),
    }));
    return { structure: createStructure(sites, lattice, PERIODIC), volume: determinant(lattice) };
  };
  const edge = mean(metals.map((metal) => SUTTON_CHEN[metal].a));
  const guess = build(edge);
  const { stretch, energy } = relaxVolume(guess.structure, guess.volume);
  return { structure: build(edge * stretch).structure, energy };
}

/** Ordered binary and ternary alloys on fcc, bcc and hcp lattices, each once, the same on every call. */
export function* modelAlloys(): Generator<StructureRecord, void, undefined> {
  const random = new Random(1990);
  const metals = Object.keys(SUTTON_CHEN);
  const pure = new Map(metals.map((metal) => [metal, relaxedAlloy([metal]).energy]));
  const seen: Fingerprint[] = [];
  while (seen.length < ALLOY_COUNT) {
    const parent = random.pick(PARENTS);
    const choices = random.shuffled(metals).slice(0, random.pick([2, 3]));
    const occupants = parent.positions.map(() => random.pick(choices));
    if (new Set(occupants).size === 1) continue;
    const { structure, energy } = relaxedAlloy(occupants, parent);
    // Two decorations may be one crystal, shifted or turned, which must not land in two splits.
    const fingerprint = fingerprintOf(structure);
    if (seen.some((other) => isSameShape(other, fingerprint))) continue;
    seen.push(fingerprint);
    const formationEnergy = energy - mean(occupants.map((metal) => pure.get(metal) ?? NaN));
    yield {
      id: `alloy-${String(seen.length).padStart(3, '0')}`,
      structure,
      labels: new Map<string, string | number>([
        ['formation_energy_per_atom', Number(formationEnergy.toFixed(6))],
        ['lattice', parent.name],
      ]),
      warnings: [],
    };
  }
}
