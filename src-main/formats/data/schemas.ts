import { z } from 'zod';
import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf } from '../../chem/elements.ts';

export const vector = z.tuple([z.number(), z.number(), z.number()]);
export const matrix = z.tuple([vector, vector, vector]);

/** `format` names what the data should be, for the error. */
export function parseAs<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  format: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new FileError(
    `the ${format} has no usable ${result.error.issues[0].path.map(String).join('.') || 'content'}`,
  );
}

/** "Fe", "Fe2+" or "T". */
export function elementNamed(symbol: string): number {
  const letters = /^[a-z]*/i.exec(symbol)?.[0] ?? '';
  const number = atomicNumberOf(letters === 'T' ? 'H' : letters);
  if (number === undefined) throw new FileError(`${quote(symbol)} does not name an element`);
  return number;
}
