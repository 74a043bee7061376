import { UserError } from '../../src-main/base/errors.ts';
import { parseElements } from '../../src-main/chem/elements.ts';
import type { Vec3 } from '../../src-main/chem/vector.ts';
import { parseMiller } from '../viewer/display.ts';

export const BUILDING_EDITS = ['Add an atom', 'Set the cell', 'Cut a slab'] as const;
export type BuildingEdit = (typeof BUILDING_EDITS)[number];

export function oneElement(text: string): number {
  const numbers = parseElements(text);
  if (numbers.length !== 1) throw new UserError('Type the symbol of one element.');
  return numbers[0];
}

export function millerIndices(text: string): Vec3 {
  const indices = parseMiller(text);
  if (indices === undefined) throw new UserError('Type three Miller indices, such as 1 1 0.');
  return indices;
}
