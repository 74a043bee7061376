import { covalentRadii } from './covalent-radii.ts';
import { forEachNeighbor } from './neighbors.ts';
import { siteCount, type Structure } from './structure.ts';
import { add, norm, subtract, type Vec3 } from './vector.ts';

/** A covalent bond is at most this many times the sum of the radii. */
const STRETCH = 1.2;

/** How many molecules the cell holds, if it holds only molecules and all have the same atoms. */
export function countMolecules(structure: Structure): number | undefined {
  const radii = covalentRadii(structure);
  const bonds = Array.from(radii, (): { to: number; vector: Vec3 }[] => []);
  const reach = 2 * STRETCH * radii.reduce((a, b) => Math.max(a, b));
  forEachNeighbor(structure, reach, (from, to, distance, x, y, z) => {
    if (distance < STRETCH * (radii[from] + radii[to])) bonds[from].push({ to, vector: [x, y, z] });
  });
  const places = new Map<number, Vec3>();
  const molecules: string[] = [];
  for (let first = 0; first < siteCount(structure); first++) {
    if (places.has(first)) continue;
    places.set(first, [0, 0, 0]);
    const members = [first];
    for (const site of members)
      for (const { to, vector } of bonds[site]) {
        const [place, known] = [add(places.get(site) ?? vector, vector), places.get(to)];
        // An atom that is reached in two cells belongs to a chain, a sheet or a framework.
        if (known !== undefined && norm(subtract(known, place)) > 0.1) return undefined;
        if (known !== undefined) continue;
        places.set(to, place);
        members.push(to);
      }
    molecules.push(
      Int32Array.from(members, (site) => structure.speciesOfSite[site])
        .sort()
        .join(),
    );
  }
  return new Set(molecules).size === 1 ? molecules.length : undefined;
}
