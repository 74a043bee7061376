// Gaussian's cube files, which many other codes write too.
import { FileError } from '../../base/errors.ts';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import { coarsened, type Grid } from '../../chem/grid.ts';
import { createStructure, NOT_PERIODIC, PERIODIC, pureSpecies, type Site } from '../../chem/structure.ts';
import { type Mat3, mapRows, norm, scale, type Vec3, vectorOf } from '../../chem/vector.ts';
import { checkAtomCount } from '../limits.ts';
import { BOHR, parseField, parseVector } from '../numbers.ts';
import type { Parsed } from '../records.ts';
import type { TextFormat } from '../text-format.ts';
import { fieldsOf, LineCursor } from '../text.ts';
import { readGridValues } from './grid-values.ts';

/** Of a file with many orbitals. */
const MOST_SETS = 8;

const AS_CRYSTAL =
  'A cube file does not say whether it repeats. Its grid starts at the origin, so it was read as a crystal.';

function looksLike(head: readonly string[]): boolean {
  const rows = head.slice(2, 7).map((text) => fieldsOf(text).map(parseField));
  return (
    rows.length === 5 &&
    rows.every((row) => Number.isInteger(row[0]) && !row.includes(undefined)) &&
    [[4, 5], [4], [4], [4], [5]].every((widths, at) => widths.includes(rows[at].length))
  );
}

/** A whole number, and a vector that begins at the field `first`. */
function takeRow(
  cursor: LineCursor,
  what: string,
  first = 1,
): { count: number; vector: Vec3; last?: number } {
  const fields = fieldsOf(cursor.take(what));
  const count = parseField(fields.at(0) ?? '') ?? NaN;
  if (!Number.isInteger(count)) throw new FileError(`${what} should begin with a whole number`, cursor.line);
  return {
    count,
    vector: parseVector(fields, first, cursor.line, what),
    last: parseField(fields.at(4) ?? ''),
  };
}

/** Their count, and then their numbers, over as many lines as they need. */
function takeOrbitals(cursor: LineCursor): string[] {
  const fields: string[] = [];
  do fields.push(...fieldsOf(cursor.take('the list of orbitals')));
  while (fields.length <= Number(fields[0]));
  return fields.slice(1).map((number) => `orbital ${number}`);
}

function* read(lines: Iterable<string>): Parsed {
  const cursor = new LineCursor(lines);
  cursor.take('the title');
  cursor.take('the second comment');
  const start = takeRow(cursor, 'the origin');
  checkAtomCount(Math.abs(start.count), cursor.line);
  const [a, b, c] = [0, 1, 2].map(() => takeRow(cursor, 'an axis of the grid'));
  const unit = a.count < 0 ? 1 : BOHR;
  const shape = vectorOf((axis) => Math.abs([a, b, c][axis].count));
  const steps: Mat3 = mapRows([a.vector, b.vector, c.vector], (row) => scale(row, unit));
  const sites: Site[] = [];
  for (let left = Math.abs(start.count); left > 0; left--) {
    const { count: number, vector } = takeRow(cursor, 'an atom', 2);
    if (number < 0 || number > ELEMENT_COUNT)
      throw new FileError(`${number} is no atomic number`, cursor.line);
    // Zero is a ghost atom.
    if (number > 0) sites.push({ position: scale(vector, unit), species: pureSpecies(number) });
  }
  const orbitals = start.count < 0 ? takeOrbitals(cursor) : [];
  const sets = orbitals.length || Math.max(1, Math.floor(start.last ?? 1));
  const all = readGridValues(cursor, shape, sets);
  const isPeriodic = norm(start.vector) < 1e-6;
  const grids = Array.from({ length: Math.min(MOST_SETS, sets) }, (_, set): Grid => {
    // In the file, the last axis runs fastest.
    const values = new Float32Array(all.length / sets).map((_, at) => {
      const [x, y, z] = [
        at % shape[0],
        Math.floor(at / shape[0]) % shape[1],
        Math.floor(at / (shape[0] * shape[1])),
      ];
      return all[((x * shape[1] + y) * shape[2] + z) * sets + set];
    });
    const name = orbitals.at(set) ?? `grid ${set + 1}`;
    return coarsened({
      name,
      unit: null,
      shape,
      origin: scale(start.vector, unit),
      steps,
      isPeriodic,
      values,
    });
  });
  const lattice = isPeriodic ? mapRows(steps, (row) => scale(row, shape[steps.indexOf(row)])) : null;
  const structure = createStructure(sites, lattice, isPeriodic ? PERIODIC : NOT_PERIODIC);
  yield { structure: { ...structure, grids }, labels: new Map(), warnings: isPeriodic ? [AS_CRYSTAL] : [] };
}

export const CUBE: TextFormat = { kind: 'cube', looksLike, read };
