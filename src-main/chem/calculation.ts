import type { Mat3 } from './vector.ts';

/** xx, yy, zz, yz, xz, xy */
export type Voigt = readonly [number, number, number, number, number, number];

/** What a potential or a DFT code says of one structure. */
export interface Calculation {
  /** eV, for the whole cell, without corrections. */
  readonly energy: number;
  /** eV/Å, [sites, 3]. */
  readonly forces: Float64Array;
  /** eV/Å³, positive under tension. Null unless the structure repeats along all three axes. */
  readonly stress: Voigt | null;
}

/** Of the symmetric part. */
export function toVoigt([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]]: Mat3): Voigt {
  return [xx, yy, zz, (yz + zy) / 2, (xz + zx) / 2, (xy + yx) / 2];
}

export function fromVoigt([xx, yy, zz, yz, xz, xy]: Voigt): Mat3 {
  return [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
}

/** The length of the longest row of [n, 3]. */
export function largestForce(forces: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < forces.length; at += 3)
    largest = Math.max(largest, forces[at] ** 2 + forces[at + 1] ** 2 + forces[at + 2] ** 2);
  return Math.sqrt(largest);
}
