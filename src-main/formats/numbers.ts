import { FileError, quote } from '../base/errors.ts';
import { type Vec3, vectorAt } from '../chem/vector.ts';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** A finite decimal number, also with Fortran's D exponent or a typographic minus. Never NaN, hex or "" as 0. */
export function parseNumber(text: string): number | undefined {
  let plain = text;
  if (!DECIMAL.test(plain)) {
    plain = text.replace(/[−–]/g, '-').replace(/[dD](?<=\.\d*.)(?=[+-]?\d+$)|\*\^/, 'e');
    if (!DECIMAL.test(plain)) return undefined;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : undefined;
}

/** For fields that blanks separate, where a comma can only be a decimal comma. */
export function parseField(text: string): number | undefined {
  return parseNumber(text) ?? parseNumber(text.replace(',', '.'));
}

/** The three fields from `first` on. */
export function parseVector(
  fields: readonly string[],
  first: number,
  line: number,
  meaning = 'a position',
): Vec3 {
  const numbers = fields.slice(first, first + 3).flatMap((field) => parseField(field) ?? []);
  if (numbers.length < 3)
    throw new FileError(
      `${meaning} should be three numbers, but the line is ${quote(fields.join(' '))}`,
      line,
    );
  return vectorAt(numbers, 0);
}

/** In Å (CODATA 2018). */
export const BOHR = 0.529177210903;
