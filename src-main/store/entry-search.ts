import { parseFormula, storedSpellings } from '../chem/composition.ts';
import { atomicNumberOf, element } from '../chem/elements.ts';
import { fitsPattern, parseFormulaPattern } from '../chem/formula-pattern.ts';
import { settingsOfName } from '../symmetry/settings.ts';

export function elementsKey(symbols: readonly string[]): string {
  return `-${symbols.toSorted().join('-')}-`;
}

export function symbolsOfKey(key: string): string[] {
  return key.slice(1, -1).split('-');
}

/** An entry is found if any of these that is given accepts it. */
export interface Search {
  readonly excluded?: true;
  readonly system?: (symbols: readonly string[]) => boolean;
  readonly formula?: (formula: string) => boolean;
  /** The number of a space group. */
  readonly spaceGroup?: number;
  /** Gets the id in lower case. */
  readonly id?: (id: string) => boolean;
}

const GROUP_NAME = /^[PABCIFR][-\d\s_/abcdemn]+$/;

/** From a number or a name, as a user or a label gives it. */
export function groupNumber(group: string | number): number | undefined {
  return /^\d+$/.test(String(group)) ? Number(group) : settingsOfName(String(group)).at(0)?.number;
}

function asSymbols(words: readonly string[]): string[] | undefined {
  const isSymbol = (word: string): boolean => {
    const number = atomicNumberOf(word);
    return number !== undefined && element(number).symbol === word;
  };
  return words.every(isSymbol) ? [...new Set(words)] : undefined;
}

/**
 * What a user types: "Li O" has those elements, "Li-O" has no others, "within:Li-O" has some of them and no others,
 * "Li-*-O" has one more, a formula matches in any order or multiple, "ABO3" is a pattern, "Fm-3m" a space group, and
 * anything else is a part of an id or a formula.
 */
export function parseSearch(search: string): Search | undefined {
  const text = search.trim();
  const lower = text.toLowerCase();
  if (text === '') return undefined;
  if (text === 'is:excluded') return { excluded: true };
  const within = text.startsWith('within:') ? asSymbols(text.slice('within:'.length).split('-')) : undefined;
  if (within !== undefined)
    return { system: (symbols) => symbols.every((symbol) => within.includes(symbol)) };
  const [contained, system] = [asSymbols(text.split(/[\s,]+/)), asSymbols(text.split('-'))];
  const wanted = contained ?? system;
  if (wanted !== undefined) {
    const hasAll = (symbols: readonly string[]): boolean =>
      wanted.every((symbol) => symbols.includes(symbol));
    return {
      id: (id) => id === lower,
      system: (symbols) => hasAll(symbols) && (contained !== undefined || symbols.length === wanted.length),
    };
  }
  const named = asSymbols(text.split('-').filter((part) => part !== '*'));
  if (named !== undefined) {
    const size = named.length + text.split('*').length - 1;
    return {
      system: (symbols) => symbols.length === size && named.every((symbol) => symbols.includes(symbol)),
    };
  }
  const [composition, pattern] = [parseFormula(text), parseFormulaPattern(text)];
  const spellings = composition && [text, ...storedSpellings(composition)];
  return {
    id: (id) => id.includes(lower),
    formula: (formula) =>
      pattern
        ? fitsPattern(pattern, parseFormula(formula) ?? new Map())
        : (spellings?.includes(formula) ?? formula.toLowerCase().includes(lower)),
    // P4 and C2 are formulas first, and "group:" makes them groups.
    spaceGroup: text.startsWith('group:')
      ? groupNumber(text.slice('group:'.length))
      : composition === undefined && GROUP_NAME.test(text)
        ? groupNumber(text)
        : undefined,
  };
}
