// What the teacher is given to relax in each stage: known crystals, common prototypes, and substitutions in the stable ones.
import type { Random } from '../../src-main/base/random.ts';
import { compositionOf } from '../../src-main/chem/composition.ts';
import { isOrdered, siteCount } from '../../src-main/chem/structure.ts';
import { substitute } from '../../src-main/chem/substitution.ts';
import { Hull } from '../../src-main/stability/hull.ts';
import { standardCell } from '../../src-main/symmetry/analysis.ts';
import { type FoundPhase, hasAtMost, prototypeKey, recordsIn } from './found-phases.ts';
import type { Candidate } from './teacher.ts';

/** eV/atom. Phases this near to the hull are parents of substitutions, and large crystals farther off are not relaxed. */
export const NEAR = 0.04;

/** Atoms of a primitive cell. */
const [SMALL, LARGEST_PROTOTYPE, LARGEST_PARENT] = [16, 16, 24];

/** How many of the commonest prototypes are filled with every element, and with every ordered pair. */
const PROTOTYPES_BY_ELEMENTS = [12, 24];

/** The shares of substitutions that take any element instead of a like one, and that are relaxed however high they lie. */
const [WILD, THOROUGH] = [0.12, 0.5];

/** Candidates between two builds of the hull. */
const ROUND = 10_000;

export async function* knownCrystals(paths: readonly string[]): AsyncGenerator<Candidate> {
  for await (const { id, structure, labels } of recordsIn(paths)) {
    const isFar = Number(labels.get('energy_above_hull') ?? 0) > NEAR;
    if (!isOrdered(structure) || (isFar && siteCount(structure) > SMALL)) continue;
    yield {
      id: id.startsWith('mp-') ? id : undefined,
      structure: standardCell(structure, 'primitive') ?? structure,
    };
  }
}

export function nearHull(phases: readonly FoundPhase[], within = NEAR): FoundPhase[] {
  const hull = new Hull(phases);
  return phases.filter(({ composition, energy }) => energy - hull.at(composition).energy <= within);
}

function keyOf({ prototype }: FoundPhase, swaps?: ReadonlyMap<number, number>): string {
  return prototypeKey(prototype, (number) => swaps?.get(number) ?? number);
}

function commonPrototypes(phases: readonly FoundPhase[], elements: number): FoundPhase[][] {
  const own = phases
    .filter(({ composition }) => composition.size === elements)
    .filter(hasAtMost(LARGEST_PROTOTYPE));
  return [...Map.groupBy(own, ({ prototype }) => prototypeKey(prototype, () => '')).values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, PROTOTYPES_BY_ELEMENTS[elements - 1]);
}

export function* filledPrototypes(
  known: readonly FoundPhase[],
  elements: readonly number[],
  random: Random,
): Generator<Candidate> {
  const [near, hull, seen] = [nearHull(known), new Hull(known), new Set(known.map((phase) => keyOf(phase)))];
  const pairs = elements.flatMap((first) =>
    elements.flatMap((second) => (first === second ? [] : [[first, second]])),
  );
  for (const fillings of [elements.map((number) => [number]), pairs])
    for (const members of commonPrototypes(near, fillings[0].length))
      for (const filling of fillings) {
        const parent = random.pick(members);
        const roles = [...parent.prototype.positions].sort(([, a], [, b]) => a.localeCompare(b));
        const swaps = new Map(roles.map(([number], place) => [number, filling[place]]));
        if (seen.has(keyOf(parent, swaps))) continue;
        seen.add(keyOf(parent, swaps));
        const structure = substitute(parent.structure, swaps);
        yield filling.length === 1
          ? { structure }
          : { structure, rival: hull.at(compositionOf(structure)).energy, taught: 0.2 };
      }
}

/** By the number of elements: eV/atom from the hull up to which a known crystal is familiar, and its number of frames. */
const FAMILIAR = [
  { within: 0.15, frames: 24 },
  { within: 0.03, frames: 6 },
  { within: 0.005, frames: 2 },
];

/** The simple, stable crystals that every user tries first. They are too few to count among the other stages' frames. */
export function familiarCrystals(known: readonly FoundPhase[]): Candidate[] {
  return FAMILIAR.flatMap(({ within, frames }, index) =>
    nearHull(known, within)
      .filter(({ composition }) => composition.size === index + 1)
      .filter(hasAtMost(index === 2 ? LARGEST_PROTOTYPE : LARGEST_PARENT))
      .map(({ structure }) => ({ structure, strains: frames })),
  );
}

/** Two elements are alike if they take the same place in crystals that are otherwise the same (Glawe et al., New J. Phys. 18, 093011, 2016). */
function likeElements(phases: readonly FoundPhase[], elements: readonly number[]): Map<number, number[]> {
  const places = phases.flatMap(({ prototype }) =>
    [...prototype.positions.keys()].map((number) => ({
      number,
      place: prototypeKey(prototype, (other) => (other === number ? '' : other)),
    })),
  );
  const weights = new Map(elements.map((number) => [number, elements.map(() => 0.01)]));
  for (const sharers of Map.groupBy(places, ({ place }) => place).values())
    for (const { number } of sharers) {
      const own = weights.get(number) ?? [];
      for (const other of sharers)
        own[elements.indexOf(other.number)] += Number(other.number !== number) / sharers.length;
    }
  return weights;
}

/** Without end. The caller adds what it finds to `phases`, and the stable ones among them become parents in turn. */
export function* substitutions(
  phases: readonly FoundPhase[],
  elements: readonly number[],
  random: Random,
): Generator<Candidate> {
  const seen = new Set(phases.map((phase) => keyOf(phase)));
  const likeness = likeElements(nearHull(phases.filter(({ stage }) => stage === 'known')), elements);
  for (let [near, count] = [[] as FoundPhase[], 0]; ;) {
    near = nearHull([...near, ...phases.slice(count)]);
    count = phases.length;
    const hull = new Hull(near);
    // There are many more prototypes of two elements than the known crystals have, and they would crowd those out.
    const parents = near.filter(({ stage }) => stage !== 'prototypes').filter(hasAtMost(LARGEST_PARENT));
    const byElement = elements
      .map((number) => parents.filter(({ composition }) => composition.has(number)))
      .filter(({ length }) => length > 0);
    for (let made = 0; made < ROUND;) {
      const parent = random.pick(random.pick(byElement));
      if (random.next() > 8 / siteCount(parent.structure)) continue;
      const swaps = new Map<number, number>();
      for (const number of random
        .shuffled([...parent.composition.keys()])
        .slice(0, random.next() < 0.6 ? 1 : 2))
        swaps.set(
          number,
          random.next() < WILD
            ? random.pick(elements)
            : random.weighted(elements, (other) => likeness.get(number)?.[elements.indexOf(other)] ?? 0),
        );
      if (seen.has(keyOf(parent, swaps))) continue;
      seen.add(keyOf(parent, swaps));
      const structure = substitute(parent.structure, swaps);
      made++;
      yield {
        structure,
        rival: random.next() < THOROUGH ? undefined : hull.at(compositionOf(structure)).energy,
      };
    }
  }
}
