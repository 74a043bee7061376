import { sum } from '../base/statistics.ts';
import { type Composition, reducedComposition } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import { OXIDATION_STATE_COUNTS } from './oxidation-state-counts.ts';

/** The Materials Project makes no guess for a reduced formula with more atoms. */
const MOST_ATOMS = 20;

/** For each total charge that some atoms can reach: their best score, and each element's share of the charge. */
type Assignments = Map<number, { readonly score: number; readonly charges: readonly number[] }>;

/**
 * Each element's mean oxidation state, by atomic number. Every atom takes one of its element's states, and the neutral
 * assignment whose states are the most common wins. Undefined if none is neutral, or the formula is too long.
 *
 * Atoms are added one by one, and only the best way to each total charge is kept.
 */
export function guessOxidationStates(composition: Composition): Map<number, number> | undefined {
  const amounts = [...reducedComposition(composition)].sort(([a], [b]) => a - b);
  if (sum(amounts.map(([, amount]) => amount)) > MOST_ATOMS) return undefined;
  let assignments: Assignments = new Map([[0, { score: 0, charges: amounts.map(() => 0) }]]);
  amounts.forEach(([number, amount], place) => {
    const states = OXIDATION_STATE_COUNTS[element(number).symbol] ?? [];
    for (let atom = 0; atom < amount; atom++) {
      const next: Assignments = new Map();
      for (const [total, { score, charges }] of assignments)
        for (const [state, count] of states)
          if (score + count > (next.get(total + state)?.score ?? -1))
            next.set(total + state, {
              score: score + count,
              charges: charges.with(place, charges[place] + state),
            });
      assignments = next;
    }
  });
  const neutral = assignments.get(0);
  return (
    neutral && new Map(amounts.map(([number, amount], place) => [number, neutral.charges[place] / amount]))
  );
}
