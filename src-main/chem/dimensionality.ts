import { findBonds } from './bonds.ts';
import { siteCount, type Structure } from './structure.ts';
import { add, dot, norm, scale, subtract, type Vec3 } from './vector.ts';

/** In how many directions its bonds run on without end: 0 for molecules, 1 for chains, 2 for layers, 3 for a framework. */
export function dimensionality(structure: Structure): number {
  const bonds = Map.groupBy(findBonds(structure), ({ from }) => from);
  const places = new Map<number, Vec3>();
  let most = 0;
  for (let first = 0; first < siteCount(structure); first++) {
    if (places.has(first)) continue;
    places.set(first, [0, 0, 0]);
    const [members, directions] = [[first], new Array<Vec3>()];
    for (const site of members)
      for (const { to, vector } of bonds.get(site) ?? []) {
        const [place, known] = [add(places.get(site) ?? vector, vector), places.get(to)];
        if (known === undefined) {
          places.set(to, place);
          members.push(to);
          continue;
        }
        // A site that is reached in two cells shows a direction, which counts if it is new.
        const rest = directions.reduce(
          (left, unit) => subtract(left, scale(unit, dot(left, unit))),
          subtract(place, known),
        );
        if (norm(rest) > 0.1) directions.push(scale(rest, 1 / norm(rest)));
      }
    most = Math.max(most, directions.length);
  }
  return most;
}
