import { type Composition, compositionOf } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import { siteCount } from '../chem/structure.ts';
import { combinations, substitute } from '../chem/substitution.ts';
import { textbookCrystals } from '../samples/textbook-crystals.ts';
import { standardCell } from '../symmetry/analysis.ts';
import { buildCrystal } from '../symmetry/build-crystal.ts';
import type { Candidate } from './candidate.ts';
import { PROTOTYPE_TABLE } from './prototype-table.ts';

let all: Candidate[] | undefined;

/** Each in its primitive cell, the smallest first. */
export function prototypes(): Candidate[] {
  if (all !== undefined) return all;
  const byType = Map.groupBy(textbookCrystals(), ({ labels }) => String(labels.get('structure_type')));
  const built = [
    ...[...byType].map(([type, [{ structure }]]) => ({ origin: type.replaceAll('-', ' '), structure })),
    ...PROTOTYPE_TABLE.map(([origin, spaceGroup, cell, sites]) => ({
      origin,
      structure: buildCrystal({ spaceGroup, cell, sites: sites.split(';') }),
    })),
  ];
  return (all = built
    .map(({ origin, structure }) => ({
      origin,
      structure: standardCell(structure, 'primitive') ?? structure,
    }))
    .sort((a, b) => siteCount(a.structure) - siteCount(b.structure)));
}

/** How many pairs of elements change their order of electronegativity, as in an antifluorite. */
function reversals(swaps: ReadonlyMap<number, number>): number {
  const gap = (a: number, b: number): number => element(a).electronegativity - element(b).electronegativity;
  return [...swaps].flatMap(([a, newA]) =>
    [...swaps].filter(([b, newB]) => gap(a, b) > 0 && gap(newA, newB) < 0),
  ).length;
}

/**
 * Every prototype filled with these elements in every way whose composition has a `priority` above zero, the highest
 * first. Two of its places may take the same element, as in magnetite.
 */
export function* filledPrototypes(
  elements: readonly number[],
  priority: (composition: Composition) => number,
): Generator<Candidate, void> {
  const fillings = prototypes().flatMap((parent) => {
    const amounts = compositionOf(parent.structure);
    return [...combinations([...amounts.keys()].map((number) => [number, elements]))].flatMap((swaps) => {
      const filled = new Map<number, number>();
      for (const [from, to] of swaps) filled.set(to, (filled.get(to) ?? 0) + (amounts.get(from) ?? 0));
      const shared = amounts.size - filled.size;
      const rank = shared > 1 ? 0 : priority(filled) / (1 + reversals(swaps) + 2 * shared);
      return rank > 0 ? [{ parent, swaps, rank }] : [];
    });
  });
  for (const { parent, swaps } of fillings.sort((a, b) => b.rank - a.rank))
    yield { origin: parent.origin, structure: substitute(parent.structure, swaps) };
}
