// The streams of candidates that a search relaxes.
import { UserError } from '../base/errors.ts';
import { Random } from '../base/random.ts';
import { sum } from '../base/statistics.ts';
import { type Composition, reducedFormula } from '../chem/composition.ts';
import { impossibleContact } from '../chem/contacts.ts';
import { type Fingerprint, fingerprintOf, isSameShape } from '../chem/fingerprint.ts';
import { randomOrderings } from '../chem/ordering.ts';
import { overfullSites } from '../chem/structure-checks.ts';
import { crystalLattice, isOrdered, siteCount, type Structure } from '../chem/structure.ts';
import { supercell } from '../chem/transforms.ts';
import { diagonalMatrix, type Vec3 } from '../chem/vector.ts';
import type { Hull } from '../stability/hull.ts';
import { standardCell } from '../symmetry/analysis.ts';
import { type Candidate, likelyVolume } from './candidate.ts';
import { filledPrototypes } from './prototypes.ts';
import { randomCrystal } from './random-crystal.ts';
import { compositionsOf, type SearchSpace } from './search-space.ts';

/** Of the lowest structure so far with a formula: Å³/atom, and eV/atom above the hull if that is known. */
export type Leader = (
  formula: string,
) => { readonly volume: number; readonly hullDistance?: number } | undefined;

/** A random cell holds up to this many atoms, or two formula units, or one of a very long formula. */
const [USUAL_ATOMS, MOST_ATOMS] = [24, 40];

/** Cells of 1, 2, 4 and 6 formula units are far more common than those of 3, 5 and 7. */
const UNITS = [1, 1, 2, 2, 2, 3, 4, 4, 4, 6, 8];

/** eV/atom. A composition whose best lies this far above the hull gets half the effort. */
const HALF_EFFORT = 0.1;

function drawCrystal(composition: Composition, leader: ReturnType<Leader>, random: Random): Structure {
  const atoms = sum(composition.values());
  const fitting = UNITS.filter((units) => units * atoms <= (units <= 2 ? MOST_ATOMS : USUAL_ATOMS));
  // The cell grows if its atoms never fit.
  for (let growth = 1; ; growth *= 1.002) {
    const units = random.pick(fitting);
    const volume =
      leader && random.next() < 0.7
        ? leader.volume * random.between(0.95, 1.25)
        : likelyVolume(composition) * random.between(0.8, 1.5);
    const counts = new Map([...composition].map(([number, amount]) => [number, amount * units]));
    const structure = randomCrystal(counts, volume * growth, random);
    if (structure !== undefined) return structure;
  }
}

/** Prototypes first, with a random crystal after every few, and then random ones without end. */
export function* proposals(
  space: SearchSpace,
  hull: Hull,
  leader: Leader,
  { seed, prototypes }: { seed: number; prototypes: boolean },
): Generator<Candidate, void> {
  const { all, priority } = compositionsOf(space, hull);
  const options = all.map((own) => ({ own, formula: reducedFormula(own), priority: priority(own) }));
  const filled = filledPrototypes(space.elements, prototypes ? priority : () => 0);
  for (let draw = 0; ; draw++) {
    for (let count = 0; count < 3; count++) {
      const { value } = filled.next();
      if (value !== undefined) yield value;
    }
    const random = new Random(seed, draw);
    const { own, formula } = random.weighted(
      options,
      (option) =>
        option.priority / (1 + Math.max(0, leader(option.formula)?.hullDistance ?? 0) / HALF_EFFORT),
    );
    yield { origin: 'random', structure: drawCrystal(own, leader(formula), random) };
  }
}

// prettier-ignore
const REPEATS: readonly Vec3[] = [[1, 1, 1], [2, 1, 1], [1, 2, 1], [1, 1, 2], [2, 2, 1], [2, 1, 2], [1, 2, 2], [2, 2, 2]];

/** A larger cell is tried only up to this many sites, and is left after so many draws in a row bring nothing new. */
const [MOST_ORDERED_SITES, PATIENCE] = [64, 100];

export function checkDisordered(crystal: Structure): void {
  if (crystalLattice(crystal) === null || isOrdered(crystal))
    throw new UserError('Only a crystal with shared or partly occupied sites has orderings.');
  if (overfullSites(crystal).length > 0) throw new UserError('A site is more than fully occupied.');
}

/** The distinct orderings of a disordered crystal, in ever larger cells. */
export function* orderings(crystal: Structure, seed: number): Generator<Candidate, void> {
  const [random, seen] = [new Random(seed), new Array<Fingerprint>()];
  const cells = REPEATS.map((repeats) => supercell(crystal, diagonalMatrix(repeats)));
  for (const cell of cells.filter((own, place) => place === 0 || siteCount(own) <= MOST_ORDERED_SITES))
    for (let misses = 0; misses < PATIENCE; misses++) {
      const structure = randomOrderings(cell, 1, random).at(0);
      if (structure === undefined || impossibleContact(structure) !== undefined) continue;
      const own = fingerprintOf(structure);
      if (seen.some((other) => isSameShape(own, other))) continue;
      seen.push(own);
      misses = 0;
      yield { origin: 'ordering', structure: standardCell(structure, 'primitive') ?? structure };
    }
}
