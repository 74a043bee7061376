// Formulas with open places, such as ABO3, MX2 and Li*O2.
import { type Composition, reducedComposition } from './composition.ts';
import { atomicNumberOf } from './elements.ts';

/** In the smallest whole numbers. */
export interface FormulaPattern {
  readonly named: Composition;
  /** The amount of each element that is left open. They differ from each other and from the named ones. */
  readonly open: readonly number[];
}

const ALPHABET = 'ABCDEFGH';

/**
 * Undefined unless a place is open. A star is open, and so is a letter that is no element. B, C, F and H are open only
 * after all the letters before them, so ABC3 is any such compound and ABF3 a fluoride.
 */
export function parseFormulaPattern(text: string): FormulaPattern | undefined {
  if (!/^(?:(?:[A-Z][a-z]?|\*)(?:[1-9]\d*)?)+$/.test(text)) return undefined;
  const parts = [...text.matchAll(/([A-Z][a-z]?|\*)(\d*)/g)].map(([, name, count]) => ({
    name,
    count: Number(count || 1),
  }));
  const continuesAlphabet = (name: string): boolean =>
    name.length === 1 &&
    ALPHABET.includes(name) &&
    Array.from(ALPHABET.slice(0, ALPHABET.indexOf(name))).every((letter) =>
      parts.some((part) => part.name === letter),
    );
  // Open places get keys that no element has, so that all amounts are reduced together.
  const amounts = new Map<number, number>();
  for (const [place, { name, count }] of parts.entries()) {
    const number = continuesAlphabet(name) ? undefined : atomicNumberOf(name);
    if (number === undefined && name.length > 1) return undefined;
    const key = number ?? -1 - place;
    amounts.set(key, (amounts.get(key) ?? 0) + count);
  }
  const reduced = [...reducedComposition(amounts)];
  const open = reduced.filter(([key]) => key < 0).map(([, count]) => count);
  return open.length === 0 ? undefined : { named: new Map(reduced.filter(([key]) => key > 0)), open };
}

export function fitsPattern({ named, open }: FormulaPattern, composition: Composition): boolean {
  const reduced = reducedComposition(composition);
  const others = [...reduced].filter(([number]) => !named.has(number)).map(([, count]) => count);
  return (
    [...named].every(([number, count]) => reduced.get(number) === count) &&
    others.sort().join() === open.toSorted().join()
  );
}
