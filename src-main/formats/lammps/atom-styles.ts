// The columns of a data file's Atoms section: https://docs.lammps.org/read_data.html
import { FileError } from '../../base/errors.ts';

/** Counted from 0. Three image flags may follow the `width` columns. */
export interface AtomColumns {
  readonly width: number;
  readonly type: number;
  readonly x: number;
  readonly charge?: number;
}

const ATOMIC = { width: 5, type: 1, x: 2 };
const CHARGE = { width: 6, type: 1, charge: 2, x: 3 };
const MOLECULAR = { width: 6, type: 2, x: 3 };
const FULL = { width: 7, type: 2, charge: 3, x: 4 };
const SIZED = { width: 7, type: 1, x: 4 };

const STYLES = new Map<string, AtomColumns>([
  ['atomic', ATOMIC],
  ['charge', CHARGE],
  ...['molecular', 'bond', 'angle'].map((name) => [name, MOLECULAR] as const),
  ...['full', 'amoeba'].map((name) => [name, FULL] as const),
  ...['sphere', 'ellipsoid', 'body', 'peri'].map((name) => [name, SIZED] as const),
  ['dipole', { ...CHARGE, width: 9 }],
  ['spin', { ...ATOMIC, width: 9 }],
  ['dpd', { width: 6, type: 1, x: 3 }],
  ['electron', { width: 8, type: 1, charge: 2, x: 5 }],
  ['template', { width: 8, type: 4, x: 5 }],
]);

const WHOLE = /^[+-]?\d+$/;

/** `style` is the comment on the section's heading. Without one, only one usual style may fit the rows. */
export function atomColumns(
  style: string,
  rows: readonly (readonly string[])[],
  isType: (field: string) => boolean,
  hasBonds: boolean,
): AtomColumns {
  const fits = ({ width, type }: AtomColumns): boolean =>
    rows.every(
      (row) =>
        (row.length === width ||
          (row.length === width + 3 && row.slice(width).every((flag) => WHOLE.test(flag)))) &&
        isType(row[type]),
    );
  const name = style.split(/[\s/]/, 1)[0].toLowerCase();
  // The columns of its sub-styles follow those of the atomic style, so image flags cannot be told from them.
  const stated = name === 'hybrid' ? { ...ATOMIC, width: Math.max(5, rows[0].length) } : STYLES.get(name);
  if (stated !== undefined && fits(stated)) return stated;
  const fitting = [ATOMIC, MOLECULAR, CHARGE, FULL].filter(
    (columns) => fits(columns) && (columns.type === 1 || rows.every((row) => WHOLE.test(row[1]))),
  );
  const [first] = fitting;
  if (fitting.length === 1) return first;
  if (fitting.length > 1 && (hasBonds || rows.every((row) => row[1] === row[2]))) return first;
  throw new FileError(
    fitting.length > 1
      ? 'the atoms’ columns fit two styles; write "Atoms # charge" or "Atoms # molecular" above them'
      : 'the atoms’ columns and types fit no atom style; name it in the heading, as in "Atoms # full"',
  );
}
