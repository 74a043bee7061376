import { FileError, quote } from '../../base/errors.ts';
import { type Mat3, type Vec3, vectorAt } from '../../chem/vector.ts';
import type { LineCursor } from '../text.ts';

/** No line that we read is longer, and patterns stay quick on it. */
const LONGEST_LINE = 300;

/** Fortran's columns may touch at a minus sign, overflow into stars, and drop the E of a three-digit exponent. */
const DECIMALS = /(?:[+-]|(?<![\d.]))\d*\.\d+(?:[ED][+-]?\d+|[+-]\d{3}(?![\d.]))?|NaN|Infinity|\*{4,}/gi;

/** The numbers that have a decimal point, which leaves out indices. NaN for one that is not finite. */
export function decimalsIn(text: string): number[] {
  return (text.match(DECIMALS) ?? []).map((field) => {
    const value = Number(field);
    if (Number.isFinite(value)) return value;
    return field.includes('.') ? Number(field.replace(/D|(?<=\d)(?=[+-])/i, 'e')) : NaN;
  });
}

/** The lines of one run, trimmed, in a file to which several may have been appended. */
export class RunLog {
  /** The code's last words were seen. */
  isFinished = false;
  private isOver = false;
  private readonly lines: LineCursor;
  private readonly words: { readonly first: RegExp; readonly last: RegExp };

  /** `lines` stands just after the run's first words. */
  constructor(lines: LineCursor, words: RunLog['words']) {
    this.lines = lines;
    this.words = words;
  }

  get line(): number {
    return this.lines.line;
  }

  /** The run's last line is withheld, because it may end in the middle of a number. */
  next(): string | undefined {
    const text = this.isOver ? undefined : this.lines.next()?.trim().slice(0, LONGEST_LINE);
    if (text === undefined) return undefined;
    if (this.words.last.test(text)) this.isFinished = true;
    const after = this.lines.peek();
    this.isOver = after === undefined || this.words.first.test(after || (this.lines.peek(1) ?? ''));
    return this.isOver ? undefined : text;
  }

  take(): string {
    const text = this.next();
    if (text === undefined) throw new FileError('the output ends inside a table', this.line);
    return text;
  }

  /** The next line that matches, within the few that a table's heading takes. */
  find(pattern: RegExp): string {
    for (let skipped = 0; skipped < 12; skipped++) {
      const text = this.take();
      if (pattern.test(text)) return text;
    }
    throw new FileError('a table lacks some of its rows', this.line);
  }

  /** Reads each row of the next table, and takes the line that ends it. */
  table<Row>(pattern: RegExp, read: (text: string) => Row): Row[] {
    const rows: Row[] = [];
    for (let text = this.find(pattern); pattern.test(text); text = this.take()) rows.push(read(text));
    return rows;
  }

  /** The same for a table of known length, so that it is whole even if nothing follows. */
  rows<Row>(count: number, pattern: RegExp, read: (text: string) => Row): Row[] {
    const rows: Row[] = [];
    while (rows.length < count) {
      const text = rows.length === 0 ? this.find(pattern) : this.take();
      if (!pattern.test(text))
        throw new FileError(
          `a table should have ${count} rows, but one of them is ${quote(text)}`,
          this.line,
        );
      rows.push(read(text));
    }
    return rows;
  }

  /** The first three decimals of a line, times `unit`. */
  vector(text: string, unit = 1): Vec3 {
    const numbers = decimalsIn(text);
    if (numbers.length < 3) throw new FileError(`${quote(text)} should hold three numbers`, this.line);
    return [numbers[0] * unit, numbers[1] * unit, numbers[2] * unit];
  }

  /** The same for coordinates, which must be finite. */
  position(text: string, unit = 1): Vec3 {
    const vector = this.vector(text, unit);
    if (vector.some(Number.isNaN))
      throw new FileError(`a coordinate in ${quote(text)} is not a number`, this.line);
    return vector;
  }

  /** [count, 3] */
  vectors(count: number, pattern: RegExp, unit: number): Float64Array {
    return new Float64Array(this.rows(count, pattern, (text) => this.vector(text, unit)).flat());
  }

  matrix(pattern: RegExp, unit: number): Mat3 {
    const numbers = this.vectors(3, pattern, unit);
    return [vectorAt(numbers, 0), vectorAt(numbers, 1), vectorAt(numbers, 2)];
  }
}
