// The inputs of DFT codes are free-form lines with comments.
import { FileError, quote } from '../../base/errors.ts';
import { type CellParameters, type Lattice, latticeFromParameters } from '../../chem/lattice.ts';
import { scale, type Vec3, vectorAt } from '../../chem/vector.ts';
import { fieldsOf } from '../text.ts';
import { parseArithmetic } from './arithmetic.ts';

/** A line that is not blank, without its comment. */
export interface Row {
  readonly fields: readonly string[];
  /** The first field, in small letters. */
  readonly keyword: string;
  readonly line: number;
}

export function rowOf(text: string, line: number): Row | undefined {
  const fields = fieldsOf(text);
  return fields.length === 0 ? undefined : { fields, keyword: fields[0].toLowerCase(), line };
}

/** `comment` matches from where a comment begins to the end of its line. */
export function* rowsOf(lines: Iterable<string>, comment: RegExp): Generator<Row, void, undefined> {
  let line = 0;
  for (const text of lines) {
    const row = rowOf(text.replace(comment, ''), ++line);
    if (row !== undefined) yield row;
  }
}

/** The three fields from `first` on, times `unit`. */
export function vectorIn({ fields, line }: Row, first: number, unit = 1, meaning = 'a position'): Vec3 {
  const numbers = fields.slice(first, first + 3).flatMap((field) => parseArithmetic(field) ?? []);
  if (numbers.length < 3)
    throw new FileError(
      `${meaning} should be three numbers, but the line is ${quote(fields.join(' '))}`,
      line,
    );
  return scale(vectorAt(numbers, 0), unit);
}

/** From three rows, each with a vector from field `first` on. `line` is where they are announced. */
export function latticeIn(rows: readonly Row[], first: number, unit: number, line: number): Lattice {
  if (rows.length !== 3) throw new FileError(`the cell should have 3 vectors, but has ${rows.length}`, line);
  const [a, b, c] = rows.map((row) => vectorIn(row, first, unit, 'a cell vector'));
  return [a, b, c];
}

export function latticeWith(parameters: CellParameters, line: number): Lattice {
  const lattice = latticeFromParameters(parameters);
  if (lattice === undefined) throw new FileError('no cell has these lengths and angles', line);
  return lattice;
}

/** Job scripts and notes quote whole inputs, with variables in the place of numbers. */
export function quotesInput(head: readonly string[]): boolean {
  return head.some((text) =>
    /^#! ?\/|^```|^(?:import|from) [a-z][\w.]*(?: import | as |$)|<<-? ?['"]?[A-Z]{3}/.test(text),
  );
}
