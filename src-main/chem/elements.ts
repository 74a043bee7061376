import { quote, UserError } from '../base/errors.ts';
import { ELEMENT_TABLE } from './element-table.ts';

export interface ChemicalElement {
  readonly symbol: string;
  readonly name: string;
  /** Å */
  readonly covalentRadius: number;
  readonly electronegativity: number;
  /** 0xRRGGBB */
  readonly color: number;
  /** g/mol */
  readonly mass: number;
}

const ELEMENTS = ELEMENT_TABLE.map(
  ([symbol, name, covalentRadius, electronegativity, color, mass]): ChemicalElement => ({
    symbol,
    name,
    covalentRadius,
    electronegativity,
    color,
    mass,
  }),
);

export const ELEMENT_COUNT = ELEMENTS.length;

const NUMBER_OF_SYMBOL = new Map<string, number>([
  ...ELEMENTS.map(({ symbol }, index): [string, number] => [symbol.toLowerCase(), index + 1]),
  ['d', 1],
]);

export function element(atomicNumber: number): ChemicalElement {
  return ELEMENTS[atomicNumber - 1];
}

/** Takes a symbol in any letter case. Deuterium is hydrogen. */
export function atomicNumberOf(symbol: string): number | undefined {
  return NUMBER_OF_SYMBOL.get(symbol.toLowerCase());
}

const NON_METALS = new Set('H He B C N O F Ne Si P S Cl Ar Ge As Se Br Kr Sb Te I Xe At Rn'.split(' '));

export function isMetal(atomicNumber: number): boolean {
  return !NON_METALS.has(element(atomicNumber).symbol);
}

const PERIOD_ENDS = [0, 2, 10, 18, 36, 54, 86, 118];

/** The 14 elements after lanthanum and after actinium count as group 3, with `fPlace` from 1 to 14; else it is 0. */
export function placeInTable(atomicNumber: number): { period: number; group: number; fPlace: number } {
  const period = PERIOD_ENDS.findIndex((end) => atomicNumber <= end);
  const fromStart = atomicNumber - PERIOD_ENDS[period - 1];
  const fromEnd = PERIOD_ENDS[period] - atomicNumber;
  if (fromStart <= 2 && atomicNumber !== 2) return { period, group: fromStart, fPlace: 0 };
  if (period >= 6 && fromStart <= 17) return { period, group: 3, fPlace: fromStart - 3 };
  return { period, group: 18 - fromEnd, fPlace: 0 };
}

/** Reads "Li-Fe-O", "Li, Fe, O" or "li fe o" as atomic numbers, each once. */
export function parseElements(text: string): number[] {
  const numbers = text
    .split(/[\s,;–-]+/)
    .filter(Boolean)
    .map((symbol) => {
      const number = atomicNumberOf(symbol);
      if (number === undefined) throw new UserError(`${quote(symbol)} is not the symbol of an element.`);
      return number;
    });
  return [...new Set(numbers)];
}
