// A query in OPTIMADE's language, and the same query as a test of what comes back.
import { UserError } from '../base/errors.ts';
import { amountsBySymbol, type Composition, reducedComposition } from '../chem/composition.ts';
import { spellParts } from '../chem/formula-spelling.ts';
import type { StructureRecord } from '../formats/records.ts';
import { ownId, type Provider } from './optimade-providers.ts';
import {
  type FormulaCondition,
  formulasOf,
  itemsOf,
  type Query,
  RANGES,
  subsystemsOf,
  symbolsOf,
  systemsOf,
} from './query.ts';

function strings(items: readonly string[]): string {
  return items.map((item) => `"${item.replace(/["\\]/g, '\\$&')}"`).join(',');
}

function hasAll(symbols: readonly string[]): string[] {
  return symbols.length > 0 ? [`elements HAS ALL ${strings(symbols)}`] : [];
}

function systemFilter(symbols: readonly string[], count: number): string {
  return [...hasAll(symbols), `nelements=${String(count)}`].join(' AND ');
}

function alphabetical(composition: Composition): [string, number][] {
  return Object.entries(amountsBySymbol(composition)).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** The language cannot say which place of a prototype a named element takes. That is checked on arrival. */
function formulaFilter(formula: FormulaCondition): string {
  if ('exact' in formula)
    return `chemical_formula_reduced=${strings([spellParts(alphabetical(reducedComposition(formula.exact)))])}`;
  const counts = [...formula.open, ...formula.named.values()].sort((a, b) => b - a);
  const prototype = spellParts(counts.map((count, place) => [String.fromCharCode(65 + place), count]));
  return [
    `chemical_formula_anonymous=${strings([prototype])}`,
    ...hasAll(alphabetical(formula.named).map(([symbol]) => symbol)),
  ].join(' AND ');
}

/** One search for each. `HAS ONLY` is optional for servers, so a hull is a search for each sub-system. */
export function filtersOf(query: Query, provider: Provider): string[] {
  const fieldFor = (index: number): string => {
    const field = provider.fields.at(index);
    if (field === undefined) throw new UserError(`${provider.name} has no ${RANGES[index][0]} to search by.`);
    return field;
  };
  if (query.hullOf) {
    fieldFor(1);
    return subsystemsOf(query.hullOf).map((symbols) => systemFilter(symbols, symbols.length));
  }
  const anyOf = (options: string[]): string[] =>
    options.length < 2 || provider.ignoresParentheses === true
      ? options
      : [`(${options.map((one) => `(${one})`).join(' OR ')})`];
  const between = (field: () => string, least?: number, most?: number): string[] =>
    [
      least !== undefined && `${field()}>=${String(least)}`,
      most !== undefined && `${field()}<=${String(most)}`,
    ].filter((bound) => bound !== false);
  const sent =
    provider.filtersSignedDistance === true && query.minHull === 0 ? { ...query, minHull: undefined } : query;
  const unwanted = symbolsOf(query.excludeElements);
  const alternatives = [
    anyOf(itemsOf(query.ids).map((id) => `id=${strings([ownId(provider, id)])}`)),
    anyOf(formulasOf(query).map(formulaFilter)),
    anyOf(
      systemsOf(query).map(({ symbols, wildcards }) => systemFilter(symbols, symbols.length + wildcards)),
    ),
  ];
  const common = [
    ...hasAll(symbolsOf(query.elements)),
    ...(unwanted.length > 0 ? [`NOT elements HAS ANY ${strings(unwanted)}`] : []),
    ...between(() => 'nelements', query.minElements, query.maxElements),
    ...RANGES.flatMap(([, least, most], index) => between(() => fieldFor(index), sent[least], sent[most])),
  ];
  return alternatives
    .filter((options) => options.length > 0)
    .reduce<string[][]>(
      (searches, options) => searches.flatMap((search) => options.map((one) => [...search, one])),
      [[]],
    )
    .map((search) => [...search, ...common].join(' AND ') || 'nelements>=1');
}

/** eV. Providers filter by the values that they store, and report them rounded. */
const ROUNDING = 5e-4;

export function isInRanges(query: Query, provider: Provider, { labels }: StructureRecord): boolean {
  const reported =
    provider.filtersSignedDistance === true && (query.maxHull ?? 0) < 0 ? { ...query, maxHull: 0 } : query;
  return RANGES.every(([label, least, most]) => {
    if ((reported[least] ?? reported[most]) === undefined) return true;
    const value = labels.get(label);
    return (
      typeof value === 'number' &&
      value >= (reported[least] ?? -Infinity) - ROUNDING &&
      value <= (reported[most] ?? Infinity) + ROUNDING
    );
  });
}
