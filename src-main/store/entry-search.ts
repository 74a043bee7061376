import { parseFormula, reducedFormula } from '../chem/composition.ts';
import { atomicNumberOf, element } from '../chem/elements.ts';
import type { SqlValue } from './catalogue.ts';

export function elementsKey(symbols: readonly string[]): string {
  return `-${symbols.toSorted().join('-')}-`;
}

function asSymbols(words: readonly string[]): string[] | undefined {
  const isSymbol = (word: string): boolean => {
    const number = atomicNumberOf(word);
    return number !== undefined && element(number).symbol === word;
  };
  return words.length <= 20 && words.every(isSymbol) ? [...new Set(words)] : undefined;
}

/**
 * A condition on `entries e` for what a user types: "Li O" has those elements, "Li-O" has no others, a formula
 * matches in any order or multiple, and anything else is a part of an id or a formula.
 */
export function searchCondition(dataset: number, search: string): { sql: string; values: SqlValue[] } {
  const text = search.trim();
  const where = (condition: string, ...values: SqlValue[]): { sql: string; values: SqlValue[] } => ({
    sql: `e.dataset_id = ? AND (${condition})`,
    values: [dataset, ...values],
  });
  if (text === '') return where('TRUE');
  if (text === 'is:excluded') return where('e.excluded');
  const contained = asSymbols(text.split(/[\s,]+/));
  if (contained !== undefined) {
    const has = contained.map(() => 'instr(e.elements, ?)').join(' AND ');
    return where(`e.name = ? OR ${has}`, text, ...contained.map((symbol) => `-${symbol}-`));
  }
  const system = asSymbols(text.split('-'));
  if (system !== undefined) return where('e.name = ? OR e.elements = ?', text, elementsKey(system));
  const composition = parseFormula(text);
  const pattern = `%${text.replace(/[\\%_]/g, '\\$&')}%`;
  if (composition !== undefined) {
    return where(
      String.raw`e.name LIKE ? ESCAPE '\' OR e.formula IN (?, ?)`,
      pattern,
      text,
      reducedFormula(composition),
    );
  }
  return where(String.raw`e.name LIKE ? ESCAPE '\' OR e.formula LIKE ? ESCAPE '\'`, pattern, pattern);
}
