// What follows the positions in CHGCAR, PARCHG, LOCPOT and ELFCAR.
import { FileError } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { coarsened, type Grid } from '../../chem/grid.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { determinant, mapRows, scale, vectorAt } from '../../chem/vector.ts';
import type { ParsedStructure } from '../records.ts';
import { fieldsOf, isBlank, type LineCursor } from '../text.ts';
import { readGridValues } from './grid-values.ts';

const SHAPE_LINE = /^\s*[1-9]\d*\s+[1-9]\d*\s+[1-9]\d*\s*$/;

/** A density is stored times the cell's volume, so its mean is the number of electrons. A potential's is about zero. */
const LEAST_ELECTRONS = 0.95;

export function isGridAhead(cursor: LineCursor): boolean {
  const [blank, shape] = [cursor.peek() ?? '.', cursor.peek(1) ?? ''];
  return (
    isBlank(blank) &&
    SHAPE_LINE.test(shape) &&
    fieldsOf(shape).every((points) => Number(points) > 1) &&
    !SHAPE_LINE.test(cursor.peek(2) ?? '')
  );
}

function readGrids(cursor: LineCursor, lattice: Lattice): Grid[] {
  cursor.next();
  const heading = fieldsOf(cursor.take('the size of the grid'));
  const shape = vectorAt(heading.map(Number), 0);
  const sets = [readGridValues(cursor, shape)];
  // The occupancies of the augmentation spheres lie between the grids.
  for (let text = cursor.next(); text !== undefined; text = cursor.next())
    if (SHAPE_LINE.test(text) && fieldsOf(text).join() === heading.join())
      sets.push(readGridValues(cursor, shape));
  const isDensity = sum(sets[0]) / sets[0].length > LEAST_ELECTRONS;
  const spin =
    sets.length === 2 ? ['spin density'] : ['x', 'y', 'z'].map((axis) => `magnetisation along ${axis}`);
  const [size, steps] = [
    Math.abs(determinant(lattice)),
    mapRows(lattice, (row) => scale(row, 1 / shape[lattice.indexOf(row)])),
  ];
  return sets.slice(0, 4).map((values, set) =>
    coarsened({
      name: isDensity ? ['charge density', ...spin][set] : `grid ${set + 1}`,
      unit: isDensity ? (set === 0 ? 'e/Å³' : 'µB/Å³') : null,
      shape,
      origin: [0, 0, 0],
      steps,
      isPeriodic: true,
      values: isDensity ? values.map((value) => value / size) : values,
    }),
  );
}

/** A grid that cannot be read costs the file only its grid. */
export function withGrids(frame: ParsedStructure, cursor: LineCursor, lattice: Lattice): ParsedStructure {
  try {
    return { ...frame, structure: { ...frame.structure, grids: readGrids(cursor, lattice) } };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { ...frame, warnings: [...frame.warnings, `Its density was left out (${error.message}).`] };
  }
}
