import { z } from 'zod';
import { quote, UserError } from '../base/errors.ts';
import { type Composition, parseFormula, reducedFormula } from '../chem/composition.ts';
import { element, parseElements } from '../chem/elements.ts';
import { fitsPattern, type FormulaPattern, parseFormulaPattern } from '../chem/formula-pattern.ts';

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

export type FormulaCondition = { readonly exact: Composition } | FormulaPattern;

export function formulasOf({ formula }: Query): FormulaCondition[] {
  return itemsOf(formula).map((item) => {
    const exact = parseFormula(item);
    const condition = exact === undefined ? parseFormulaPattern(item) : { exact };
    if (condition === undefined)
      throw new UserError(`${quote(item)} is not a formula such as Fe2O3, ABO3 or Li*O2.`);
    return condition;
  });
}

/** A crystal with shared or partly filled sites is filed under a rounded formula, so only its elements are compared. */
function fitsFormula(formula: FormulaCondition, composition: Composition, isOrdered: boolean): boolean {
  if (!isOrdered)
    return ('exact' in formula ? formula.exact : formula.named)
      .keys()
      .every((number) => composition.has(number));
  return 'exact' in formula
    ? reducedFormula(formula.exact) === reducedFormula(composition)
    : fitsPattern(formula, composition);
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
  formulasOf(query);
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

/** The conditions on composition. They are checked on arrival, because services ignore some and cannot be sent others. */
export function compositionFilter(query: Query): (composition: Composition, isOrdered?: boolean) => boolean {
  const [wanted, unwanted, systems] = [
    symbolsOf(query.elements),
    symbolsOf(query.excludeElements),
    systemsOf(query),
  ];
  const [formulas, ofHull] = [formulasOf(query), symbolsOf(query.hullOf)];
  return (composition, isOrdered = true) => {
    const symbols = [...composition.keys()].map((number) => element(number).symbol);
    const hasAll = (some: readonly string[]): boolean => some.every((symbol) => symbols.includes(symbol));
    return (
      hasAll(wanted) &&
      (ofHull.length === 0 || symbols.every((symbol) => ofHull.includes(symbol))) &&
      !unwanted.some((symbol) => symbols.includes(symbol)) &&
      symbols.length >= (query.minElements ?? 1) &&
      symbols.length <= (query.maxElements ?? Infinity) &&
      (systems.length === 0 ||
        systems.some(
          (system) => hasAll(system.symbols) && symbols.length === system.symbols.length + system.wildcards,
        )) &&
      (formulas.length === 0 || formulas.some((formula) => fitsFormula(formula, composition, isOrdered)))
    );
  };
}
