import { bondedUnits } from './bonded-units.ts';
import type { Bond } from './bonds.ts';
import { covalentRadii } from './covalent-radii.ts';
import { forEachNeighbor } from './neighbors.ts';
import { siteCount, type Structure } from './structure.ts';

/** A covalent bond is at most this many times the sum of the radii. */
const STRETCH = 1.2;

/** How many molecules the cell holds, if it holds only molecules and all have the same atoms. */
export function countMolecules(structure: Structure): number | undefined {
  const radii = covalentRadii(structure);
  const bonds: Bond[] = [];
  const reach = 2 * STRETCH * radii.reduce((a, b) => Math.max(a, b));
  forEachNeighbor(structure, reach, (from, to, distance, x, y, z) => {
    if (distance < STRETCH * (radii[from] + radii[to])) bonds.push({ from, to, vector: [x, y, z] });
  });
  const units = bondedUnits(siteCount(structure), bonds);
  if (units.some(({ dimensions }) => dimensions > 0)) return undefined;
  const molecules = units.map(({ sites }) =>
    Int32Array.from(sites, (site) => structure.speciesOfSite[site])
      .sort()
      .join(),
  );
  return new Set(molecules).size === 1 ? molecules.length : undefined;
}
