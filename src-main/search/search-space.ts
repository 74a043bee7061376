// What a user asks to explore, and the compositions that follow from it.
import { quote, UserError } from '../base/errors.ts';
import { sum } from '../base/statistics.ts';
import { counted } from '../base/text.ts';
import { isChargeBalanced } from '../chem/charge-balance.ts';
import { type Composition, parseFormula, reducedComposition, reducedFormula } from '../chem/composition.ts';
import { parseElements } from '../chem/elements.ts';
import { combinations } from '../chem/substitution.ts';
import type { Hull } from '../stability/hull.ts';

export interface SearchSpace {
  readonly elements: readonly number[];
  /** In the smallest whole numbers. Absent for a whole system. */
  readonly formula?: Composition;
}

const [MOST_ELEMENTS_OF_SYSTEM, MOST_ELEMENTS_OF_FORMULA, MOST_ATOMS_OF_FORMULA] = [4, 6, 40];

/** In a system: the atoms of any formula that is tried, and of one that is known to be stable. */
const [MOST_ATOMS, MOST_ATOMS_IF_KNOWN] = [8, 20];

/** "Li2O" is a formula, and "Li-O" a system. */
export function parseSearchSpace(text: string): SearchSpace {
  const composition = /[-–,]/.test(text) ? undefined : parseFormula(text.trim());
  if (composition === undefined) {
    if (!/[a-z][\s,–-]+[a-z]/i.test(text))
      throw new UserError(`${quote(text)} is neither a formula, such as Li2O, nor a system, such as Li-O.`);
    const elements = parseElements(text);
    if (elements.length > MOST_ELEMENTS_OF_SYSTEM)
      throw new UserError(`A system to explore has at most ${MOST_ELEMENTS_OF_SYSTEM} elements.`);
    return { elements };
  }
  const formula = reducedComposition(composition);
  if (![...formula.values()].every(Number.isInteger))
    throw new UserError('A formula to explore needs whole numbers, as in Li3Co4O8.');
  if (sum(formula.values()) > MOST_ATOMS_OF_FORMULA || formula.size > MOST_ELEMENTS_OF_FORMULA)
    throw new UserError(
      `A formula to explore has at most ${counted(MOST_ATOMS_OF_FORMULA, 'atom')} of ${MOST_ELEMENTS_OF_FORMULA} elements.`,
    );
  return { elements: [...formula.keys()], formula };
}

export interface Compositions {
  /** For random structures, each in its smallest whole numbers. */
  readonly all: readonly Composition[];
  /** How much effort any composition deserves, or zero for none. */
  readonly priority: (composition: Composition) => number;
}

export function compositionsOf({ elements, formula }: SearchSpace, hull: Hull): Compositions {
  if (formula !== undefined)
    return { all: [formula], priority: (other) => Number(reducedFormula(other) === reducedFormula(formula)) };
  const byFormula = (list: readonly Composition[], most: number): Map<string, Composition> =>
    new Map(
      list
        .filter((own) => own.size >= Math.min(2, elements.length))
        .map(reducedComposition)
        .filter((own) => sum(own.values()) <= most && [...own.values()].every(Number.isInteger))
        .map((own) => [reducedFormula(own), own]),
    );
  const stable = hull.within(elements).filter((phase) => hull.place(phase).energyAboveHull === 0);
  const known = byFormula(
    stable.map(({ composition }) => composition),
    MOST_ATOMS_IF_KNOWN,
  );
  const amounts = Array.from({ length: MOST_ATOMS }, (_, amount) => amount);
  const small = [...combinations(elements.map((number) => [number, amounts]))].map(
    (own) => new Map([...own].filter(([, amount]) => amount > 0)),
  );
  return {
    all: [...new Map([...byFormula(small, MOST_ATOMS), ...known]).values()],
    priority(composition) {
      if (composition.size < Math.min(2, elements.length)) return 0;
      const isLikely = known.has(reducedFormula(composition)) || isChargeBalanced(composition);
      return (isLikely ? 8 : 1) * (composition.size === elements.length ? 2 : 1);
    },
  };
}
