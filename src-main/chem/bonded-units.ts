// The molecules, chains, layers and frameworks that a structure's bonds join its atoms into.
import { type Bond, findBonds } from './bonds.ts';
import { siteCount, type Structure } from './structure.ts';
import { add, dot, norm, scale, subtract, type Vec3 } from './vector.ts';

export interface BondedUnit {
  readonly sites: readonly number[];
  /** In how many directions its bonds run on without end: 0 for a molecule, 1 for a chain, 2 for a layer, 3 for a framework. */
  readonly dimensions: number;
}

/** Å. Two paths to one site end farther apart than this only if they reach it in different cells. */
const SAME_PLACE = 0.1;

export function bondedUnits(count: number, bonds: readonly Bond[]): BondedUnit[] {
  const bondsOf = Map.groupBy(bonds, ({ from }) => from);
  const [places, units] = [new Map<number, Vec3>(), new Array<BondedUnit>()];
  for (let first = 0; first < count; first++) {
    if (places.has(first)) continue;
    places.set(first, [0, 0, 0]);
    const [sites, directions] = [[first], new Array<Vec3>()];
    for (const site of sites)
      for (const { to, vector } of bondsOf.get(site) ?? []) {
        const known = places.get(to);
        if (known !== undefined && directions.length === 3) continue;
        const place = add(places.get(site) ?? vector, vector);
        if (known === undefined) {
          places.set(to, place);
          sites.push(to);
          continue;
        }
        // A site that is reached in two cells shows a direction, which counts if it is new.
        const rest = directions.reduce(
          (left, unit) => subtract(left, scale(unit, dot(left, unit))),
          subtract(place, known),
        );
        if (norm(rest) > SAME_PLACE) directions.push(scale(rest, 1 / norm(rest)));
      }
    units.push({ sites, dimensions: directions.length });
  }
  return units;
}

/** The dimensions of its most extended unit. */
export function dimensionality(structure: Structure): number {
  const units = bondedUnits(siteCount(structure), findBonds(structure));
  return units.reduce((most, { dimensions }) => Math.max(most, dimensions), 0);
}
