import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import type { Vec3 } from '../../chem/vector.ts';
import { parseField } from '../numbers.ts';
import { fieldsOf, type LineCursor } from '../text.ts';
import { fortranNumbers } from '../vasp/fortran-numbers.ts';

const MOST_VALUES = 200_000_000;

/** The numbers of a grid with so many `sets` on each point, in the file's order. */
export function readGridValues(cursor: LineCursor, shape: Vec3, sets = 1): Float32Array {
  const count = shape[0] * shape[1] * shape[2] * sets;
  if (!shape.every((points) => Number.isInteger(points) && points >= 2) || !(count <= MOST_VALUES))
    throw new FileError(
      `a grid has two points or more along each axis, and at most ${counted(MOST_VALUES, 'value')}`,
      cursor.line,
    );
  const values = new Float32Array(count);
  for (let filled = 0; filled < count;) {
    const text = cursor.take('the end of its grid');
    const plain = fieldsOf(text).map(parseField);
    for (const value of plain.includes(undefined) ? fortranNumbers(text) : plain) {
      if (value === undefined || !Number.isFinite(value))
        throw new FileError(`${quote(text.trim())} is not a row of the grid’s numbers`, cursor.line);
      if (filled < count) values[filled++] = value;
    }
  }
  return values;
}
