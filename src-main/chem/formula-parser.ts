// Formulas as papers and programs write them.
import { atomicNumberOf } from './elements.ts';

/** By atomic number. */
type Amounts = Map<number, number>;

const LONGEST_FORMULA = 1000;

/** What names a polymorph before its formula: α-, beta-, h-, fcc-, 4H-. */
const POLYMORPH =
  /^(?:\p{Script=Greek}\d?|[a-z]|alpha|beta|gamma|delta|epsilon|kappa|theta|omega|fcc|bcc|d?hcp|cis|trans|\d{1,2}[HRCT]d?)['′"]*\s?[-‐–−]\s?/u;

/** A state or a name after a formula: (s), (aq), (cr, α), (Rutile). */
const REMARK = /\s*[([](?:[a-z\p{Script=Greek}]|[A-Z][a-z]{2})[^()[\]]*[)\]]$/u;

const OXIDATION_STATE = /(?<=[A-Za-z])\((?:II|III|IV|VI|VII)\)/g;
const MASS_NUMBER = /(?<=^|[₀-₉([])[⁰¹²³⁴-⁹]+(?=[A-Z])/g;

const COEFFICIENT = String.raw`\d+[/⁄]\d+|\d*\.\d+|\d+`;
const SOLVENT = String.raw`\(?(?:[HD]2O|H2O2|NH3|HCl|HF|CH3OH|C2H5OH)\)?(?:$|[.·*])`;

/**
 * A full stop is a decimal point, as in Li0.5CoO2, unless a whole molecule follows: a solvent, as in CaSO4.2H2O, or one
 * oxide after another, as in Al2O3.2SiO2. Nobody writes the subscripts 0 and 1 before such a dot.
 */
const ADDUCT_DOTS = [
  String.raw`(?<![A-Za-z)\]][01])\.(?=\s*(?:${COEFFICIENT})?\s*${SOLVENT})`,
  String.raw`(?:\*|(?<=\d) (?=\d))(?=\s*(?:${COEFFICIENT})?\s*${SOLVENT})`,
  String.raw`(?<=O[2-9]?)\.(?=\d{1,2}[A-Z][a-z]?\d?O\d?(?:$|·|\.\d*[A-Z]))`,
  String.raw`\.(?=\s*[A-Z([])`,
];
// What stands between a dot and its molecule is a coefficient, whose own point is no second dot.
const ADDUCT_DOT = new RegExp(String.raw`(?:·|${ADDUCT_DOTS.join('|')})\s*(${COEFFICIENT})?`, 'g');
const PART = new RegExp(String.raw`^\s*(${COEFFICIENT})?(.*)$`, 's');

function withoutMarks(text: string): string {
  return text
    .trim()
    .replace(MASS_NUMBER, '')
    .normalize('NFKC')
    .replace(/<\/?sub>|\$_(?=[\d{])|_(?=\{)|\$/g, '')
    .replace(/\{([\d.]+)\}/g, '$1')
    .replace(POLYMORPH, '')
    .replace(REMARK, '')
    .replace(OXIDATION_STATE, '')
    .replace(/(?<=\d),(?=\d)/g, '.')
    .replace(/[•∙⋅・×]/g, '·')
    .replace(/(?<=[\w)\]])@(?=[A-Z([])/g, '');
}

function addTo(amounts: Amounts, more: Iterable<readonly [number, number]>, factor: number): void {
  for (const [number, amount] of more) amounts.set(number, (amounts.get(number) ?? 0) + amount * factor);
}

/** Symbols, amounts and brackets. */
function parsePlain(text: string): Amounts | undefined {
  if (/\d\s+\d/.test(text)) return undefined;
  const tokens = text.replace(/\s+/g, '').matchAll(/([A-Z][a-z]?|[)\]}])(\d*\.\d+|\d+\.?)?|./g);
  const groups: Amounts[] = [new Map<number, number>()];
  for (const token of tokens) {
    const [head, amount] = [token.at(1) ?? '', Number(token.at(2) ?? 1)];
    if ('([{'.includes(token[0])) {
      groups.push(new Map());
    } else if (/^[)\]}]/.test(head)) {
      const closed = groups.pop();
      if (closed === undefined || groups.length === 0) return undefined;
      addTo(groups[groups.length - 1], closed, amount);
    } else {
      const number = atomicNumberOf(head);
      if (number === undefined) return undefined;
      addTo(groups[groups.length - 1], [[number, amount]], 1);
    }
  }
  return groups.length === 1 && groups[0].size > 0 ? groups[0] : undefined;
}

/**
 * Reads "LiFePO4", "Ca (O H)2", "Fe₂O₃", "Fe0.5 Ni.5", "CaSO4·2H2O", "α-Fe2O3", "NaCl(s)" or "Li@C60", as amounts by atomic
 * number. Undefined if the text is not a formula, or leaves an amount open, as "TiO2-x" does.
 */
export function parseFormula(text: string): ReadonlyMap<number, number> | undefined {
  if (text.length > LONGEST_FORMULA) return undefined;
  const parts = withoutMarks(text).replace(ADDUCT_DOT, '·$1').split('·');
  const total: Amounts = new Map();
  for (const part of parts) {
    const [, coefficient = '', rest] = PART.exec(part) ?? [];
    const amounts = parsePlain(rest);
    if (amounts === undefined || (coefficient !== '' && parts.length === 1)) return undefined;
    const [above, below = 1] = (coefficient || '1').split(/[/⁄]/).map(Number);
    addTo(total, amounts, above / below);
  }
  if (![...total.values()].every(Number.isFinite)) return undefined;
  const present = new Map([...total].filter(([, amount]) => amount > 0));
  return present.size > 0 ? present : undefined;
}
