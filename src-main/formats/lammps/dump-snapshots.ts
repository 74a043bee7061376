// The text of the dump styles atom and custom, as it is written: https://docs.lammps.org/dump.html
import { FileError, quote } from '../../base/errors.ts';
import type { Periodicity } from '../../chem/lattice.ts';
import { type Mat3, vectorAt } from '../../chem/vector.ts';
import { checkAtomCount } from '../limits.ts';
import { isWrittenInFull, LineScanner } from '../line-scanner.ts';
import { parseField } from '../numbers.ts';
import { fieldsOf, isBlank, type Text } from '../text.ts';

export interface Snapshot {
  /** Stated before the first snapshot, if at all. */
  readonly units?: string;
  readonly time?: number;
  readonly timestep?: number;
  readonly box: Mat3;
  readonly pbc: Periodicity;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Of the first row. */
  readonly line: number;
}

/** https://docs.lammps.org/Howto_triclinic.html */
function boxOf(words: readonly string[], rows: readonly number[][]): Mat3 {
  if (words.includes('abc')) return [vectorAt(rows[0], 0), vectorAt(rows[1], 0), vectorAt(rows[2], 0)];
  const [x, y, z] = rows.map(([low, high]) => high - low);
  const [xy, xz, yz] = ['xy', 'xz', 'yz'].map((tilt) =>
    words.includes(tilt) ? rows[words.indexOf(tilt)][2] : 0,
  );
  // The bounds are those of the upright box around the tilted one.
  return [
    [x - Math.abs(xy) - Math.abs(xz), 0, 0],
    [xy, y - Math.abs(yz), 0],
    [xz, yz, z],
  ];
}

class DumpLines {
  /** Of the line that was taken last. */
  line = 0;
  private readonly scanner: LineScanner;

  constructor(text: Text) {
    this.scanner = new LineScanner(text);
  }

  get unfinished(): string {
    return this.scanner.unfinished;
  }

  /** The fields of the next line that has any. */
  next(): string[] | undefined {
    for (let text = this.scanner.next(); text !== undefined; text = this.scanner.next()) {
      this.line++;
      const fields = fieldsOf(text);
      if (fields.length > 0) return fields;
    }
    return undefined;
  }

  /** The next `count` lines, which must have `width` numbers each. */
  numbers(count: number, width: number): number[][] | undefined {
    const rows: number[][] = [];
    while (rows.length < count) {
      const fields = this.next();
      if (fields === undefined) return undefined;
      const numbers = fields.flatMap((field) => parseField(field) ?? []);
      if (numbers.length < Math.max(width, fields.length))
        throw new FileError(`${quote(fields.join(' '))} is not what its ITEM should hold`, this.line);
      rows.push(numbers);
    }
    return rows;
  }

  atoms(count: number, width: number): string[][] | undefined {
    const rows: string[][] = [];
    while (rows.length < count) {
      const fields = this.next();
      if (fields === undefined) {
        // LAMMPS ends every line, but an editor may have taken the last line end away.
        const last = fieldsOf(this.unfinished);
        const isWhole = (): boolean =>
          /\s$/.test(this.unfinished) ||
          isWrittenInFull(
            last[width - 1],
            rows.map((row) => row[width - 1]),
          );
        if (rows.length < count - 1 || last.length !== width || !isWhole()) return undefined;
        this.scanner.unfinished = '';
        return [...rows, last];
      }
      if (fields.length !== width)
        throw new FileError(
          `an atom should have ${String(width)} columns, but the line is ${quote(fields.join(' '))}`,
          this.line,
        );
      rows.push(fields);
    }
    return rows;
  }
}

/** Returns whether the file ends with a whole snapshot. */
export function* snapshots(text: Text): Generator<Snapshot, boolean> {
  const lines = new DumpLines(text);
  let units: string | undefined;
  let items: Partial<Snapshot> & { count?: number } = {};
  let isBetween = true;
  for (let fields = lines.next(); fields !== undefined; fields = lines.next()) {
    const item = fields.join(' ');
    isBetween = false;
    if (item === 'ITEM: UNITS') units = lines.next()?.[0];
    else if (item === 'ITEM: TIME') items = { ...items, time: lines.numbers(1, 1)?.[0][0] };
    else if (item.startsWith('ITEM: TIMESTEP')) items = { ...items, timestep: lines.numbers(1, 1)?.[0][0] };
    else if (item === 'ITEM: NUMBER OF ATOMS') items = { ...items, count: lines.numbers(1, 1)?.[0][0] };
    else if (item.startsWith('ITEM: BOX BOUNDS')) {
      const words = fields.slice(3);
      const rows = lines.numbers(3, words.includes('abc') || words.includes('xy') ? 3 : 2);
      const flags = words.filter((word) => /^[pfsm]{2}$/.test(word));
      const repeats = (axis: number): boolean => (flags.at(axis) ?? 'pp') === 'pp';
      if (words.some((word, index) => index > 2 && /^(?:xy|xz|yz)$/.test(word)))
        throw new FileError('the tilts of the box should come before its boundaries', lines.line);
      items = { ...items, box: rows && boxOf(words, rows), pbc: [repeats(0), repeats(1), repeats(2)] };
    } else if (item.startsWith('ITEM: ATOMS')) {
      const [{ count, box, pbc }, columns, line] = [items, fields.slice(2), lines.line + 1];
      if (count === undefined || !Number.isInteger(count) || box === undefined || pbc === undefined)
        throw new FileError('the atoms come without their number or their box', lines.line);
      checkAtomCount(count, lines.line);
      const rows = lines.atoms(count, columns.length);
      if (rows === undefined) return false;
      if (rows.length > 0) yield { ...items, units, box, pbc, columns, rows, line };
      [items, isBetween] = [{}, true];
    } else if (item.startsWith('ITEM: NUMBER OF ENTRIES'))
      throw new FileError('this dump lists bonds or pairs, and no atoms', lines.line);
    else throw new FileError(`${quote(item)} is no ITEM of a dump of atoms`, lines.line);
  }
  return isBetween && isBlank(lines.unfinished);
}
