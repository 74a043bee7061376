import { convexFaces } from '../../src-main/chem/polyhedron.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { add, scale, subtract, type Vec3 } from '../../src-main/chem/vector.ts';
import type { Complex } from '../../src-main/topology/complex.ts';
import { positionOf } from '../../src-main/topology/net.ts';
import { SERIES_COLORS } from '../shared/chart-style.ts';
import type { Shape } from '../viewer/overlay.ts';

/** A hull is found by trying every plane. */
const MOST_CORNERS = 30;

export function sizeColor(size: number): string {
  return SERIES_COLORS[(size + 2) % SERIES_COLORS.length];
}

/** A ring is a fan around its middle, and anything else the hull of its corners. */
export function shapesOf(
  structure: Structure,
  { ranks }: Complex,
  areRings: boolean,
  colorOf: (cell: number, size: number) => string,
): Shape[] {
  return ranks[ranks.length - 1].flatMap(({ corners: images }, cell) => {
    if (images.length < 3 || images.length > MOST_CORNERS) return [];
    const corners = images.map((image) =>
      subtract(positionOf(structure, image), positionOf(structure, images[0])),
    );
    const middle = scale(corners.reduce(add), 1 / corners.length);
    const fan = (rim: readonly Vec3[], hub: Vec3): Vec3[] =>
      rim.flatMap((corner, place) => [hub, corner, rim[(place + 1) % rim.length]]);
    const faces =
      areRings || corners.length === 3
        ? []
        : convexFaces(corners).map((face) => face.map((corner) => corners[corner]));
    const triangles = faces.length === 0 ? fan(corners, middle) : faces.flatMap((face) => fan(face, face[0]));
    return [{ site: images[0], corners, triangles, color: colorOf(cell, images.length) }];
  });
}
