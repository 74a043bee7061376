import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { parseField, parseNumber } from '../numbers.ts';
import type { CifBlock, CifLoop, CifValue } from './syntax.ts';

export function isGiven(value: CifValue | undefined): value is CifValue {
  return value !== undefined && value.text !== '?' && value.text !== '.' && value.text.trim() !== '';
}

/** The value of the first of these tags that has one. */
export function findItem(block: CifBlock, ...tags: string[]): CifValue | undefined {
  return tags
    .map((tag) => {
      const loop = block.loops.get(tag);
      return loop?.values.at(loop.tags.indexOf(tag));
    })
    .find(isGiven);
}

export function valuesByLine({ values }: CifLoop): CifValue[][] {
  return [...Map.groupBy(values, ({ line }) => line).values()];
}

/** One value a row; empty if the block lacks the tag. */
export function findColumn(block: CifBlock, tag: string): CifValue[] {
  const loop = block.loops.get(tag);
  if (loop === undefined) return [];
  const width = loop.tags.length;
  if (loop.values.length % width !== 0) {
    const row = valuesByLine(loop).find((values) => values.length % width !== 0) ?? loop.values;
    throw new FileError(
      `this row has ${counted(row.length, 'value')}, but the loop of ${tag} has ${counted(width, 'column')}`,
      row[0].line,
    );
  }
  const column: CifValue[] = [];
  for (let index = loop.tags.indexOf(tag); index < loop.values.length; index += width)
    column.push(loop.values[index]);
  return column;
}

/** Drops a standard uncertainty, as in 5.431(2), and takes a fraction such as 1/3. */
export function numberOf({ text, line }: CifValue, meaning: string): number {
  const plain = parseNumber(text);
  if (plain !== undefined) return plain;
  const parts = text
    .replace(/\(\d*\)?/, '')
    .trim()
    .split('/');
  const value = (parseField(parts[0]) ?? NaN) / (parts.length > 1 ? (parseField(parts[1]) ?? NaN) : 1);
  if (parts.length > 2 || !Number.isFinite(value)) {
    throw new FileError(`${meaning} should be a number, but is ${quote(text)}`, line);
  }
  return value;
}
