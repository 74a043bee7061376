import { element } from './elements.ts';
import { forEachNeighbor } from './neighbors.ts';
import {
  createStructure,
  mergeOccupants,
  siteCount,
  sitesOf,
  type Species,
  speciesAt,
  type Structure,
  volumePerSite,
} from './structure.ts';
import { scaleSpace } from './transforms.ts';

/** Contacts up to this many times the shortest of their site count as its bonds. */
const SHELL = 1.15;

/** Å³ for each atom. Covalent radii would pack hydrogen and helium far closer than any crystal does. */
const LEAST_VOLUME = 5;

function radiusOf(species: Species): number {
  const weighted = species.reduce(
    (total, part) => total + part.occupancy * element(part.atomicNumber).covalentRadius,
    0,
  );
  return weighted / species.reduce((total, { occupancy }) => total + occupancy, 0);
}

/** How much longer the bonds of `before` become with the atoms of `after`, by their covalent radii. */
function bondGrowth(before: Structure, after: Structure): number {
  const [old, fresh] = [before, after].map((structure) =>
    Array.from(structure.speciesOfSite, (_, site) => radiusOf(speciesAt(structure, site))),
  );
  const contacts: { from: number; to: number; distance: number }[] = [];
  const shortest = new Float64Array(siteCount(before)).fill(Infinity);
  forEachNeighbor(before, 3 * old.reduce((a, b) => Math.max(a, b)), (from, to, distance) => {
    contacts.push({ from, to, distance });
    shortest[from] = Math.min(shortest[from], distance);
  });
  const bonds = contacts.filter(({ from, distance }) => distance <= SHELL * shortest[from]);
  const length = (radii: readonly number[]): number =>
    bonds.reduce((total, { from, to }) => total + radii[from] + radii[to], 0);
  return bonds.length === 0 ? 1 : length(fresh) / length(old);
}

export function replaceSpecies(structure: Structure, speciesFor: (site: number) => Species): Structure {
  const sites = sitesOf(structure).map((own, site) => ({ ...own, species: speciesFor(site) }));
  return createStructure(sites, structure.lattice, structure.pbc);
}

/** Replaces elements, by atomic number. With `rescale`, the whole is scaled to suit the new atoms; nothing is relaxed. */
export function substitute(
  structure: Structure,
  replacements: ReadonlyMap<number, number>,
  rescale = true,
): Structure {
  const species = structure.species.map((parts) =>
    mergeOccupants(
      parts.map(({ atomicNumber, occupancy }) => ({
        atomicNumber: replacements.get(atomicNumber) ?? atomicNumber,
        occupancy,
      })),
    ),
  );
  const replaced = replaceSpecies(structure, (site) => species[structure.speciesOfSite[site]]);
  if (!rescale) return replaced;
  const least = Math.min(1, Math.cbrt(LEAST_VOLUME / (volumePerSite(structure) ?? Infinity)));
  return scaleSpace(replaced, Math.max(least, bondGrowth(structure, replaced)));
}

/** Every way to give each element one of its options. */
export function* combinations(
  options: readonly (readonly [number, readonly number[]])[],
): Generator<Map<number, number>> {
  if (options.length === 0) {
    yield new Map();
    return;
  }
  const [[from, choices], ...rest] = options;
  for (const to of choices) for (const others of combinations(rest)) yield new Map([[from, to], ...others]);
}

export const UNRELAXED_NOTE =
  'Made by substitution and scaled by atomic radii, not relaxed. Models that learned from relaxed structures are less sure of these.';
