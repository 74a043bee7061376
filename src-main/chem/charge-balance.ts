import { sum } from '../base/statistics.ts';
import type { Composition } from './composition.ts';
import { element, isMetal, placeInTable } from './elements.ts';

/** Oxidation states that are usual in solids, by the elements that share them. */
const STATES: readonly (readonly [string, readonly number[]])[] = [
  ['He Ne Ar Rn', [0]],
  ['Kr Xe', [0, 2, 4, 6]],
  ['H', [1, -1]],
  ['Li Na K Rb Cs Fr', [1]],
  ['Be Mg Ca Sr Ba Ra Zn Cd', [2]],
  ['Al Sc Y La Nd Pm Gd Dy Ho Er Tm Lu Ac Ga Am Cm', [3]],
  ['Sm Eu Yb', [3, 2]],
  ['Ce Pr Tb', [3, 4]],
  ['Zr Hf Th', [4]],
  ['B', [3, -3]],
  ['C Si Ge Sn', [4, 2, -4]],
  ['Pb Pd Pt', [2, 4]],
  ['N P As Sb Bi', [-3, 3, 5]],
  ['O', [-2]],
  ['S Se Te Po', [-2, 4, 6]],
  ['F', [-1]],
  ['Cl Br I At', [-1, 5, 7]],
  ['Ti', [4, 3, 2]],
  ['V', [5, 4, 3, 2]],
  ['Nb Ta Pa', [5, 4, 3]],
  ['Cr', [3, 6, 4, 2]],
  ['Mo W U Np Pu', [6, 5, 4, 3]],
  ['Mn', [2, 3, 4, 7]],
  ['Tc Re', [4, 5, 6, 7]],
  ['Fe', [3, 2]],
  ['Co Ni', [2, 3, 4]],
  ['Ru Rh Ir', [3, 4, 5]],
  ['Os', [4, 5, 6, 8]],
  ['Cu Ag Hg', [1, 2]],
  ['Au In Tl', [1, 3]],
];

const STATES_OF_SYMBOL = new Map(
  STATES.flatMap(([symbols, states]) => symbols.split(' ').map((symbol) => [symbol, states])),
);

/** Transition metals and the f block, which may hold two states at once, as iron does in magnetite. */
function mayMixStates(number: number): boolean {
  const { group } = placeInTable(number);
  return group >= 3 && group <= 11;
}

/**
 * Whether usual oxidation states can add up to zero, with every anion more electronegative than every cation
 * (Davies et al., Chem 1, 617, 2016). Elements and alloys pass, since they have no ions to balance.
 */
export function isChargeBalanced(composition: Composition): boolean {
  const numbers = [...composition.keys()].sort(
    (a, b) => element(a).electronegativity - element(b).electronegativity,
  );
  if (numbers.length === 1 || numbers.every(isMetal)) return true;
  const tolerance = 1e-3 * sum(composition.values());
  /** Whether the elements from `place` on can cancel some charge from `least` to `most`. */
  const cancels = (place: number, least: number, most: number, hasAnion: boolean): boolean => {
    if (place === numbers.length) return least <= tolerance && most >= -tolerance;
    const number = numbers[place];
    const amount = composition.get(number) ?? 0;
    const states = STATES_OF_SYMBOL.get(element(number).symbol) ?? [3];
    const ranges = mayMixStates(number)
      ? [[Math.min(...states), Math.max(...states)]]
      : states.map((state) => [state, state]);
    return ranges.some(
      ([low, high]) =>
        !(hasAnion && low > 0) &&
        cancels(place + 1, least + amount * low, most + amount * high, hasAnion || low < 0),
    );
  };
  return cancels(0, 0, 0, false);
}
