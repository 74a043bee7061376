import { z } from 'zod';
import { quote, UserError } from '../base/errors.ts';
import { type Composition, parseFormula, reducedFormula } from '../chem/composition.ts';
import { atomicNumberOf, element, parseElements } from '../chem/elements.ts';

const text = z.string().trim().max(100_000).optional();
const bound = z.number().optional();

/** A search of a database. Its conditions all hold at once. */
export const querySchema = z.strictObject({
  /** Lists are separated by commas or blanks. */
  ids: text,
  /** "Fe2O3", "ABO3" or "Li*O2". */
  formula: text,
  /** Exactly these elements: "Li-Fe-O" or "Li-*-*". */
  system: text,
  elements: text,
  excludeElements: text,
  minElements: z.int().min(1).optional(),
  maxElements: z.int().min(1).optional(),
  minHull: bound,
  maxHull: bound,
  minFormation: bound,
  maxFormation: bound,
  minGap: bound,
  maxGap: bound,
  /** Instead of all the above: this chemical system with its sub-systems, on one energy scale. */
  hullOf: text,
});

export type Query = z.output<typeof querySchema>;

/** The standard names of the labels that can be searched by, with the query's fields for them. */
export const RANGES = [
  ['energy_above_hull', 'minHull', 'maxHull'],
  ['formation_energy_per_atom', 'minFormation', 'maxFormation'],
  ['band_gap', 'minGap', 'maxGap'],
] as const;

const MOST_HULL_ELEMENTS = 9;

export function itemsOf(list = ''): string[] {
  return [...new Set(list.split(/[\s,;]+/).filter(Boolean))];
}

/** In the order of the alphabet. */
export function symbolsOf(list = ''): string[] {
  return parseElements(list)
    .map((number) => element(number).symbol)
    .sort();
}

export interface SystemPattern {
  readonly symbols: readonly string[];
  readonly wildcards: number;
}

export function systemsOf({ system }: Query): SystemPattern[] {
  return itemsOf(system?.replace(/\s*-\s*/g, '-')).map((one) => ({
    symbols: symbolsOf(one.replaceAll('*', '')),
    wildcards: one.split('*').length - 1,
  }));
}

export function subsystemsOf(system: string): string[][] {
  const symbols = symbolsOf(system);
  if (symbols.length < 2 || symbols.length > MOST_HULL_ELEMENTS)
    throw new UserError(`A hull needs 2 to ${String(MOST_HULL_ELEMENTS)} elements.`);
  return Array.from({ length: 2 ** symbols.length - 1 }, (_, bits) =>
    symbols.filter((_symbol, place) => ((bits + 1) >> place) & 1),
  );
}

/** Undefined for a pattern such as "ABC3" or "Li*O2". */
export function exactFormula(formula: string): Composition | undefined {
  const composition = parseFormula(formula);
  const isPattern = (formula.match(/[A-Z][a-z]?/g) ?? []).every(
    (symbol) => symbol.length === 1 || atomicNumberOf(symbol) !== undefined,
  );
  if (composition === undefined && !(isPattern && /^(?:(?:[A-Z][a-z]?|\*)\d*)+$/.test(formula)))
    throw new UserError(`${quote(formula)} is not a formula such as Fe2O3, ABC3 or Li*O2.`);
  return composition;
}

/** Throws the first thing that is wrong, before any service is troubled. */
export function checkQuery(query: Query): void {
  const given = Object.entries(query)
    .filter(([, value]) => value !== '' && typeof value !== 'undefined')
    .map(([name]) => name);
  if (given.length === 0)
    throw new UserError('Give something to search for: ids, a formula, a system, elements or a range.');
  if (query.hullOf) subsystemsOf(query.hullOf);
  if (query.hullOf && given.length > 1)
    throw new UserError('A hull needs every phase of its system, so it takes no other condition.');
  for (const formula of itemsOf(query.formula)) exactFormula(formula);
  systemsOf(query);
  const both = symbolsOf(query.elements).find((symbol) => symbolsOf(query.excludeElements).includes(symbol));
  if (both !== undefined) throw new UserError(`${both} is both wanted and excluded.`);
  for (const [name, least, most] of [
    ...RANGES,
    ['the number of elements', 'minElements', 'maxElements'] as const,
  ])
    if ((query[least] ?? -Infinity) > (query[most] ?? Infinity))
      throw new UserError(`The range of ${name} ends before it begins.`);
}

/** The conditions on composition, for those that a service was not asked to apply. Patterns of formulas are left to it. */
export function compositionFilter(query: Query): (composition: Composition) => boolean {
  const [wanted, unwanted, systems] = [
    symbolsOf(query.elements),
    symbolsOf(query.excludeElements),
    systemsOf(query),
  ];
  const formulas = itemsOf(query.formula).map(exactFormula);
  return (composition) => {
    const symbols = [...composition.keys()].map((number) => element(number).symbol);
    const hasAll = (some: readonly string[]): boolean => some.every((symbol) => symbols.includes(symbol));
    return (
      hasAll(wanted) &&
      !unwanted.some((symbol) => symbols.includes(symbol)) &&
      symbols.length >= (query.minElements ?? 1) &&
      symbols.length <= (query.maxElements ?? Infinity) &&
      (systems.length === 0 ||
        systems.some(
          (system) => hasAll(system.symbols) && symbols.length === system.symbols.length + system.wildcards,
        )) &&
      (formulas.length === 0 ||
        formulas.some(
          (formula) => formula === undefined || reducedFormula(formula) === reducedFormula(composition),
        ))
    );
  };
}
