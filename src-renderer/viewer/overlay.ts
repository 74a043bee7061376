import { add, type Vec3, vectorAt } from '../../src-main/chem/vector.ts';
import type { SceneModel } from './scene-model.ts';

/** A face or a body between atoms, around a site at the origin. */
export interface Shape {
  readonly site: number;
  readonly corners: readonly Vec3[];
  /** Three points for each. */
  readonly triangles: readonly Vec3[];
  /** As CSS has it. */
  readonly color: string;
}

/** Å */
const GRAIN = 0.25;

/** Each shape on each image of its site where all of its corners are drawn; if that is nowhere, on those in the cell. */
export function placeShapes(
  { sites, positions, insideCount }: SceneModel,
  shapes: readonly Shape[],
): { shape: Shape; at: Vec3 }[] {
  // The offset keeps atoms at round coordinates away from the grid's lines.
  const keyOf = (point: Vec3): string =>
    point.map((coordinate) => Math.floor(coordinate / GRAIN + 0.37137)).join();
  const drawn = new Set(sites.map((_, atom) => keyOf(vectorAt(positions, atom))));
  const bySite = Map.groupBy(shapes, ({ site }) => site);
  const all = sites.flatMap((site, atom) =>
    (bySite.get(site) ?? []).map((shape) => ({ shape, atom, at: vectorAt(positions, atom) })),
  );
  const whole = all.filter(({ shape, at }) =>
    shape.corners.every((corner) => drawn.has(keyOf(add(at, corner)))),
  );
  return whole.length > 0 ? whole : all.filter(({ atom }) => atom < insideCount);
}
