// Which element a type symbol or a label means.
import { FileError, quote } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { atomicNumberOf, element } from '../../chem/elements.ts';
import { forEachNeighbor } from '../../chem/neighbors.ts';
import { FULL } from '../../chem/structure-checks.ts';
import type { Occupant } from '../../chem/structure.ts';
import type { AsymmetricSite, Expansion } from '../../chem/symmetry-expansion.ts';
import type { CifValue } from './syntax.ts';

export interface NamedOccupant extends Occupant {
  /** What the first letter alone would mean, where a label in capitals leaves that open: sulfur for "SI1". */
  readonly byFirstLetter?: number;
}

/** What the rest of the file says about its labels. */
export interface LabelContext {
  /** Of its formula or its list of atom types. */
  readonly elements: ReadonlySet<number>;
  /** The beginnings of the labels that are written as elements are: "Ca". */
  readonly mixedCase: ReadonlySet<string>;
}

const SHARE = String.raw`(?:[01]?\.\d+)`;
const SHARES_FIRST = new RegExp(String.raw`(${SHARE})\s*([a-z]+)`, 'gi');
const SHARES_LAST = new RegExp(String.raw`(?<![a-z])([a-z]+)\s*(${SHARE})`, 'gi');

/** Mineralogists write Wat, OW and OH for the oxygen of water and hydroxyl. */
function readings(text: string): { byTwo?: number; byOne?: number; isCapitals: boolean } {
  const letters = /^\d*([a-z]*)/i.exec(text)?.[1] ?? '';
  if (/^wat/i.test(letters)) return { byOne: 8, isCapitals: false };
  const byTwo = letters.length > 1 ? atomicNumberOf(letters.slice(0, 2)) : undefined;
  const byOne = atomicNumberOf(letters.slice(0, 1));
  // "Cg1", "Nh2" and "Og" in old files mean C, N and O: no crystal holds an element past lawrencium.
  const isReal = byTwo !== undefined && (byTwo <= 103 || byOne === undefined);
  return { byTwo: isReal ? byTwo : undefined, byOne, isCapitals: /^.[A-Z]/.test(letters) };
}

function elementIn(text: string, { text: whole, line }: CifValue): number {
  const { byTwo, byOne } = readings(text);
  const number = byTwo ?? byOne;
  if (number === undefined) throw new FileError(`${quote(whole)} does not name an element`, line);
  return number;
}

/** One element in any case ("CA", "Fe3+"), or several with their shares ("0.75Cu + 0.25Ni", "Cu0.75Ni0.25"). */
export function occupantsOfSymbol(symbol: CifValue): Occupant[] {
  const { text, line } = symbol;
  if (text.length > 4) {
    const parts = /^[\d.]/.test(text)
      ? [...text.matchAll(SHARES_FIRST)].map(([, share, name]) => [name, share])
      : [...text.matchAll(SHARES_LAST)].map(([, name, share]) => [name, share]);
    const names = text.match(/[a-z]+/gi) ?? [];
    const hasShares = parts.length === names.length && sum(parts.map(([, share]) => Number(share))) <= FULL;
    // The number of "Fe0.5+" is a charge.
    if (hasShares && (parts.length > 1 || /^[\d.].*[a-z]/i.test(text)))
      return parts.map(([name, share]) => ({
        atomicNumber: elementIn(name, symbol),
        occupancy: Number(share),
      }));
  }
  const named = text.length > 2 && /[/,+][^/,+a-z]*[a-z]/i.test(text) ? (text.match(/[a-z]+/gi) ?? []) : [];
  if (named.length > 1 && named.every((name) => atomicNumberOf(name) !== undefined))
    throw new FileError(
      `${quote(text)} names several elements without shares that fill one site; give each a row with its occupancy`,
      line,
    );
  return [{ atomicNumber: elementIn(text, symbol), occupancy: 1 }];
}

/** "CA1" is calcium or a carbon named A1. What the file says elsewhere decides, if it can. */
export function occupantOfLabel(label: CifValue, { elements, mixedCase }: LabelContext): NamedOccupant {
  const { byTwo, byOne, isCapitals } = readings(label.text);
  if (byTwo === undefined || byOne === undefined || !isCapitals)
    return { atomicNumber: elementIn(label.text, label), occupancy: 1 };
  if (elements.has(byTwo) !== elements.has(byOne))
    return { atomicNumber: elements.has(byTwo) ? byTwo : byOne, occupancy: 1 };
  const { symbol } = element(byTwo);
  // Beside "Ca1", both "CA1" and "OS1" are something else. The oxygen of a solvent has no bond to tell by.
  const isOther = mixedCase.has(symbol) || (symbol === 'Os' && !elements.has(byTwo) && mixedCase.size > 0);
  return isOther
    ? { atomicNumber: byOne, occupancy: 1 }
    : { atomicNumber: byTwo, occupancy: 1, byFirstLetter: byOne };
}

/** He, Ne, Po, Fr, Pa, Cm, Bk, Cf and No: a label with these letters is nearly always a light atom's. */
const IMPROBABLE = new Set([2, 10, 84, 87, 91, 96, 97, 98, 102]);

/** Å. The range of the bonds that can tell a light atom from a heavy one. */
const [SHORTEST_BOND, LONGEST_BOND] = [0.7, 2.4];

/** The rows in doubt that have a bond which suits their first letter's element, and is too short for the other. */
export function rowsOfLightAtoms<Row extends AsymmetricSite & NamedOccupant>({
  structure,
  copiesOnSite,
}: Expansion<Row>): Set<Row> {
  const radius = (number: number): number => element(number).covalentRadius;
  const light = new Set<Row>();
  forEachNeighbor(structure, LONGEST_BOND, (center, neighbor, distance) => {
    const other = copiesOnSite[neighbor][0].row;
    const reach = radius(other.byFirstLetter ?? other.atomicNumber);
    for (const { row } of copiesOnSite[center]) {
      // Two halves of a split site are no bond.
      const isSplit = row.atomicNumber === other.atomicNumber && row.occupancy + other.occupancy <= FULL;
      if (row.byFirstLetter === undefined || distance < SHORTEST_BOND || isSplit) continue;
      const isTooShort =
        IMPROBABLE.has(row.atomicNumber) || distance < 0.8 * (radius(row.atomicNumber) + reach);
      const longest = (row.byFirstLetter === 1 ? 1.2 : 1.1) * (radius(row.byFirstLetter) + reach);
      if (isTooShort && distance < longest) light.add(row);
    }
  });
  return light;
}
