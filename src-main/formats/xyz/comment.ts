import { FileError, quote } from '../../base/errors.ts';
import type { Lattice, Periodicity } from '../../chem/lattice.ts';
import { NOT_PERIODIC, PERIODIC } from '../../chem/structure.ts';
import { vectorAt } from '../../chem/vector.ts';
import { ID_KEYS, isMissing } from '../labels.ts';
import { parseField } from '../numbers.ts';
import type { LabelValue } from '../records.ts';
import { TENSOR_NAME } from '../array-labels.ts';
import { tensorInText, tensorLabels } from '../calculation-labels.ts';

/** Where the element and x stand in an atom's row, and how many fields the row must have. */
export interface Columns {
  readonly element: number;
  /** What a number in the element's field is, if the column's name says. */
  readonly numbersAre?: 'types' | 'atomic numbers';
  readonly position: number;
  readonly count: number;
  /** The fields of ASE's `move_mask`: none, one for the atom, or one for each of x, y and z. */
  readonly moveMask: readonly number[];
  /** The other numeric fields, by name. */
  readonly quantities: ReadonlyMap<string, number>;
}

/** What the second line of an extended XYZ frame says. */
export interface FrameHeader {
  readonly ownId?: string;
  readonly lattice: Lattice | null;
  readonly pbc: Periodicity;
  readonly columns: Columns;
  readonly labels: Map<string, LabelValue>;
}

const MAX_COMMENT_LENGTH = 1_000_000;

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'|“[^”]*”`;
const ARRAY = String.raw`\{[^}]*\}|\[(?:[^\[\]]|\[[^\]]*\])*\]`;
const PAIR = new RegExp(
  String.raw`(${QUOTED}|[^\s=]+)(?:\s*=(?:\s+(?![^\s="]+=))?(${QUOTED}|${ARRAY}|\S*))?`,
  'g',
);

function unquote(text: string): string {
  return /^(?:".*"|'.*'|“.*”)$/.test(text) ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text;
}

function arrayItems(text: string): string[] {
  // Commas separate items unless they are all there is between digits, as in "4,05 0,0 0,0".
  const separator = /[[{]|,\s|^\S*$/.test(text) ? /[\s,[\]{}]+/ : /\s+/;
  return text.split(separator).filter((item) => item !== '');
}

function parseLattice(text: string): Lattice {
  const numbers = arrayItems(text).map((item) => parseField(item) ?? NaN);
  if (numbers.length !== 9 || numbers.some(Number.isNaN)) {
    throw new FileError(`Lattice should be nine numbers in quotes, but is ${quote(text)}`);
  }
  return [vectorAt(numbers, 0), vectorAt(numbers, 1), vectorAt(numbers, 2)];
}

function parsePeriodicity(text: string): Periodicity {
  const items = arrayItems(text);
  if (![1, 3].includes(items.length) || !items.every((item) => /^(?:t|f|true|false|0|1)$/i.test(item))) {
    throw new FileError(`pbc should be three of T and F, but is ${quote(text)}`);
  }
  const along = (axis: number): boolean => /^[t1]/i.test(items[axis % items.length]);
  return [along(0), along(1), along(2)];
}

function parseColumns(text: string): Columns {
  const fields = text.split(':');
  const start = new Map<string, number>();
  const quantities = new Map<string, number>();
  let moveMask: number[] = [];
  let count = 0;
  for (let field = 0; field < fields.length; field += 3) {
    const [name, width] = [fields[field], Number(fields[field + 2])];
    start.set(name.toLowerCase(), count);
    if (
      /^[ri]$/i.test(fields[field + 1]) &&
      [1, 3].includes(width) &&
      !/^(?:pos|positions|z|numbers)$/i.test(name)
    )
      for (let axis = 0; axis < width; axis++)
        quantities.set(width === 1 ? name : `${name}_${'xyz'[axis]}`, count + axis);
    if (/^move_mask:l:[13]$/i.test(fields.slice(field, field + 3).join(':')))
      moveMask = Array.from({ length: width }, (_, axis) => count + axis);
    count += width;
  }
  const elementName = ['species', 'element', 'symbols', 'z', 'numbers', 'type'].find((name) =>
    start.has(name),
  );
  const element = start.get(elementName ?? '');
  const numbersAre = { z: 'atomic numbers', numbers: 'atomic numbers', type: 'types' } as const;
  const position = start.get('pos') ?? start.get('positions');
  if (element === undefined || position === undefined || !Number.isInteger(count) || position + 3 > count) {
    throw new FileError(`Properties should have species:S:1 and pos:R:3, but is ${quote(text)}`);
  }
  return {
    element,
    numbersAre: new Map(Object.entries(numbersAre)).get(elementName ?? ''),
    position,
    count,
    moveMask,
    quantities,
  };
}

/** A plain XYZ title has no pairs, and gives a molecule without labels. */
export function parseComment(comment: string): FrameHeader {
  if (comment.length > MAX_COMMENT_LENGTH)
    throw new FileError('the comment line is longer than 1,000,000 characters');
  const pairs = new Map<string, string>();
  for (const match of comment.matchAll(PAIR)) {
    const value = match.at(2);
    // Lists typed by people separate the pairs with commas or semicolons.
    if (value !== undefined) pairs.set(unquote(match[1]), unquote(value.replace(/[,;]$/, '')).trim());
  }
  const take = (name: string): string | undefined => {
    const [key, value] = [...pairs].find(([key]) => key.toLowerCase() === name) ?? [];
    if (key !== undefined) pairs.delete(key);
    return value;
  };
  const [latticeText, pbcText, columnsText] = [take('lattice'), take('pbc'), take('properties')];
  const stated = latticeText === undefined ? null : parseLattice(latticeText);
  // Some programs write nine zeros for a molecule.
  const lattice = stated?.flat().some(Boolean) === true ? stated : null;
  const impliedPbc = lattice === null ? NOT_PERIODIC : PERIODIC;
  const ownId = ID_KEYS.values().map(take).find(Boolean)?.normalize();
  const labels = new Map<string, LabelValue>();
  for (const [name, text] of pairs) {
    const tensor = TENSOR_NAME.test(name) ? tensorInText(text.replace(/^_JSON /, '')) : undefined;
    if (tensor !== undefined) for (const pair of tensorLabels(name, tensor)) labels.set(...pair);
    else if (!isMissing(text)) labels.set(name, parseField(text) ?? text);
  }
  return {
    ownId,
    lattice,
    pbc:
      pbcText === undefined || (stated !== null && lattice === null) ? impliedPbc : parsePeriodicity(pbcText),
    columns:
      columnsText === undefined
        ? { element: 0, position: 1, count: 4, moveMask: [], quantities: new Map() }
        : parseColumns(columnsText),
    labels,
  };
}
