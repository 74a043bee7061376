// Numbers as papers print them, with an uncertainty or a unit, and the units that headings name.
import { type DecimalMark, parseCell, plainCell } from './decimal-mark.ts';

export interface Quantity {
  readonly value: number;
  readonly unit: string | null;
}

const PREFIXES = new Map(
  Object.entries({ f: -15, p: -12, n: -9, μ: -6, u: -6, m: -3, c: -2, k: 3, M: 6, G: 9, T: 12 }),
);

const SCALABLE = 'eV|J|cal|Pa|bar|Ry|Ha|mol|g|m|s|K|Hz|V|W|S|N|L|l|Ah|Wh|Ω|M';
const OTHERS =
  'ev|mev|Å|A|[Aa]ngstroms?|[Bb]ohr|[Hh]artrees?|[Dd]ebye|D|μB|°[CF]?|deg|atm|[Tt]orr|ppm|min|h|cc|amu|Da|(?:wt|at|mol|vol)?\\.?%';
const SYMBOL = `(?:[${[...PREFIXES.keys()].join('')}]?(?:${SCALABLE})|${OTHERS})`;
const POWER = '(?:\\^?[-−]?\\d)?';
const UNIT = new RegExp(
  `^(?:1/)?${SYMBOL}${POWER}(?:(?: ?[/·⋅*] ?| per | )\\(?(?:${SYMBOL}|atom|at\\.?|f\\.?u\\.?|formula(?: unit)?|cell)${POWER}\\)?){0,3}$`,
);

/** Written hard against a whole number, these are names: the point group 4mm, the orbital 2s, the polytype 2M, the sieve 4A. */
const ALSO_NAMES = /^(?:mm?|[sghlADMNS]|[A-Za-z]\d.*)$/;

const LONGEST_QUANTITY = 60;

export function isUnit(text: string): boolean {
  return text.length < LONGEST_QUANTITY && UNIT.test(text.normalize('NFKC'));
}

/** A number, its uncertainty, its exponent and the rest. */
const QUANTITY =
  /^([+\-−–]?[.,]?\d(?:[\d.,]*\d)?(?:[eE][+-]?\d+)?)(\(\d+\)|\s*(?:±|\+\/?[-−])\s*[\d.,]+(?:[eE][+-]?\d+)?)?([eE][+-]?\d+)?(\s*)(.*)$/;

/** Reads "1.5", "1.5 eV", "15%", "1.5 ± 0.1", "(1.5 ± 0.1) eV" and "5.640(2) Å". The uncertainty is dropped. */
export function parseQuantity(cell: string, mark: DecimalMark): Quantity | undefined {
  const plain = parseCell(cell, mark);
  if (plain !== undefined) return { value: plain, unit: null };
  if (cell.length > LONGEST_QUANTITY) return undefined;
  const match = QUANTITY.exec(
    plainCell(cell)
      .replace(/^\(([^()]*±[^()]*)\)/, '$1')
      .replace(/^([^\s±]+)( ?[^\s\d±]+) ?± ?([\d.,]+)\2$/, '$1±$3$2'),
  );
  if (match === null) return undefined;
  const [digits, gap, unit] = [match[1], match[4], match[5]];
  const value = parseCell(digits + (match.at(3) ?? ''), mark);
  if (value === undefined) return undefined;
  if (unit === '') return { value, unit: null };
  const isName = gap === '' && !/[.,]/.test(digits) && ALSO_NAMES.test(unit);
  return isUnit(unit) && !isName ? { value, unit } : undefined;
}

export function looksLikeQuantity(cell: string): boolean {
  return (parseQuantity(cell, '.') ?? parseQuantity(cell, ',')) !== undefined;
}

const PREFIXED = new RegExp(`^(.)((?:${SCALABLE})(?:/.*)?)$`);

function withoutPrefix(unit: string): { base: string; power: number } {
  const plain = unit.normalize('NFKC').replace(/ ?\/ ?| per /g, '/');
  const match = PREFIXED.exec(plain);
  const power = PREFIXES.get(match?.[1] ?? '');
  return match === null || power === undefined ? { base: plain, power: 0 } : { base: match[2], power };
}

/** Undefined unless the units differ by no more than a prefix, as meV/atom and eV/atom do. */
export function convert(value: number, from: string, to: string): number | undefined {
  if (from === to) return value;
  const [own, wanted] = [withoutPrefix(from), withoutPrefix(to)];
  if (own.base !== wanted.base) return undefined;
  return Number((value * 10 ** (own.power - wanted.power)).toPrecision(15));
}

/** The unit that ends "Tc(K)", "a / Å", "gap, eV" or "gap in eV". */
export function unitAfterName(heading: string): string | undefined {
  if (heading.length > 200) return undefined;
  const endings = [...heading.matchAll(/ \/ |, | in |\(/g)].map(({ 0: sign, index }) =>
    heading.slice(index + sign.length, sign === '(' ? -1 : undefined),
  );
  // "E(N)" and "chi(M)" are names.
  return endings.find((ending) => isUnit(ending) && !/^[A-JL-Za-z]\d?$/.test(ending));
}
