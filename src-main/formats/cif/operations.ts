import { FileError, quote } from '../../base/errors.ts';
import { parseCoordinate } from '../../chem/coordinate-terms.ts';
import type { SymmetryOperation } from '../../chem/symmetry-expansion.ts';
import { determinant, type Mat3, vectorOf } from '../../chem/vector.ts';
import type { CifBlock, CifValue } from './syntax.ts';
import { findColumn, isGiven, valuesByLine } from './values.ts';

const OPERATION_TAGS = ['_space_group_symop_operation_xyz', '_symmetry_equiv_pos_as_xyz'];

export const SUPERSPACE_TAG = '_space_group_symop_ssg_operation_algebraic';

/** Writers round 1/3 to 0.333; the translations of space groups are multiples of 1/24. */
function restoreFraction(shift: number): number {
  const nearest = Math.round(24 * shift) / 24;
  return Math.abs(shift - nearest) < 1e-3 ? nearest : shift;
}

export function parseOperation({ text, line }: CifValue): SymmetryOperation {
  const components = text
    .toLowerCase()
    .replace(/[\s'"‘’“”]/g, '')
    .replace(/[−–]/g, '-')
    .split(',');
  const rows = components.map(parseCoordinate).filter((row) => row !== undefined);
  if (components.length === 3 && rows.length === 3) {
    const [x, y, z] = rows.map((row) => vectorOf((axis) => row[axis]));
    const rotation: Mat3 = [x, y, z];
    if (Math.abs(Math.abs(determinant(rotation)) - 1) < 1e-6) {
      return { rotation, translation: vectorOf((axis) => restoreFraction(rows[axis][3])) };
    }
  }
  throw new FileError(`${quote(text)} is not a symmetry operation such as "-x, y+1/2, -z"`, line);
}

export function operationTexts(block: CifBlock, tag: string): CifValue[] {
  const loop = block.loops.get(tag);
  if (loop === undefined) return [];
  const column = loop.tags.indexOf(tag);
  const lacksQuotes = loop.values.some(({ text }) => text.endsWith(',')) && column === loop.tags.length - 1;
  if (!lacksQuotes) return findColumn(block, tag);
  return valuesByLine(loop).map((row) => ({
    text: row
      .slice(column)
      .map(({ text }) => text)
      .join(''),
    line: row[0].line,
  }));
}

/** The superspace group of a modulated crystal acts on the average structure through its first three components. */
function averageOperations(block: CifBlock): CifValue[] {
  return operationTexts(block, SUPERSPACE_TAG).map(({ text, line }) => ({
    text: text
      .split(',', 3)
      .join()
      .replace(/x([123])/gi, (_, axis: string) => 'xyz'[Number(axis) - 1]),
    line,
  }));
}

/** The operations that the block lists; empty if it lists none. */
export function listedOperations(block: CifBlock): SymmetryOperation[] {
  const lists = OPERATION_TAGS.map((tag) => operationTexts(block, tag).filter(isGiven));
  return (lists.find((list) => list.length > 0) ?? averageOperations(block)).map(parseOperation);
}
