import { counted } from '../base/text.ts';
import { convertMask, freeAxes, maskOf } from '../chem/fixed-sites.ts';
import { type Mat3, UNIT_VECTORS } from '../chem/vector.ts';

/** From one flag or three, each true where the atom may move. Undefined if they are anything else. */
export function parseMoveFlags(flags: readonly string[]): number | undefined {
  if (![1, 3].includes(flags.length) || !flags.every((flag) => /^\.?(?:t|f|true|false|0|1)\.?$/i.test(flag)))
    return undefined;
  return maskOf((axis) => /[f0]/i.test(flags[axis % flags.length]));
}

export function moveFlags(mask: number): string[] {
  return freeAxes(mask).map((isFree) => (isFree ? 'T' : 'F'));
}

/** Masks along x, y and z as masks along these axes, with a warning if some atoms lose freedom by that. */
export function fromCartesianMasks(
  cartesian: readonly number[],
  axes: Mat3,
): { masks: number[]; warnings: string[] } {
  const masks = cartesian.map((mask) => convertMask(mask, UNIT_VECTORS, axes));
  const stricter = masks.filter((mask, site) => convertMask(mask, axes, UNIT_VECTORS) !== cartesian[site]);
  const warning = `${counted(stricter.length, 'atom is', 'atoms are')} fixed in more directions than the file says, because the cell's vectors do not follow x, y and z.`;
  return { masks, warnings: stricter.length > 0 ? [warning] : [] };
}
