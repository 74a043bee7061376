// The masks of `Structure.fixed`. A site may move in the span of the axes whose bits are not set.
import { completeLattice, reciprocal } from './lattice.ts';
import type { Structure } from './structure.ts';
import { AXES, determinant, dot, type Mat3, norm, UNIT_VECTORS } from './vector.ts';

export const WHOLLY_FIXED = 7;

/** The cosine below which two directions are at right angles; files round their cells. */
const RIGHT_ANGLE = 1e-5;

export function maskOf(isFixed: (axis: number) => boolean): number {
  return AXES.reduce<number>((mask, axis) => mask | (Number(isFixed(axis)) << axis), 0);
}

export function isFixedAlong(mask: number, axis: number): boolean {
  return (mask & (1 << axis)) !== 0;
}

/** For each axis, whether the site may move along it: the flags of VASP, pymatgen and extended XYZ. */
export function freeAxes(mask: number): boolean[] {
  return AXES.map((axis) => !isFixedAlong(mask, axis));
}

/** The directions that the masks refer to, as rows. A slab's cell may lack its third vector. */
export function maskAxes({ lattice, pbc }: Pick<Structure, 'lattice' | 'pbc'>): Mat3 {
  if (lattice !== null && Math.abs(determinant(lattice)) > 1e-9) return lattice;
  return completeLattice(lattice, pbc) ?? UNIT_VECTORS;
}

/**
 * The same freedom along other axes. Where they cannot express it, the site keeps only those of the new axes along
 * which it could move before: it may lose freedom, but never gains any.
 */
export function convertMask(mask: number, from: Mat3, to: Mat3): number {
  if (mask === 0 || mask === WHOLLY_FIXED) return mask;
  const forbidden = reciprocal(from).filter((_, axis) => isFixedAlong(mask, axis));
  return maskOf((axis) =>
    forbidden.some((normal) => Math.abs(dot(normal, to[axis])) > RIGHT_ANGLE * norm(normal) * norm(to[axis])),
  );
}

/** The structure's masks along other axes. */
export function fixedAlong(structure: Structure, axes: Mat3): number[] | undefined {
  const own = maskAxes(structure);
  return structure.fixed?.map((mask) => convertMask(mask, own, axes));
}
