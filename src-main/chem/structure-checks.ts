import { formatNumber } from '../base/text.ts';
import { speciesName } from './composition.ts';
import { forEachNeighbor } from './neighbors.ts';
import { type Species, speciesAt, type Structure } from './structure.ts';

/** Å. The shortest real bond, H–H, is 0.74 Å. */
export const OVERLAP = 0.5;

/** Published occupancies are rounded, so a full site may add up to a little over 1. */
export const FULL = 1.011;

export function totalOccupancy(species: Species): number {
  return species.reduce((sum, { occupancy }) => sum + occupancy, 0);
}

/** Split sites, which are never occupied at the same time, may lie as close as they like. */
export function describeOverlap(structure: Structure): string | undefined {
  let closest = Infinity;
  let pair = '';
  forEachNeighbor(structure, OVERLAP, (center, neighbor, distance) => {
    const [first, second] = [speciesAt(structure, center), speciesAt(structure, neighbor)];
    if (distance >= closest || totalOccupancy(first) + totalOccupancy(second) <= FULL) return;
    closest = distance;
    pair = `${speciesName(first)} and ${speciesName(second)}`;
  });
  return pair === '' ? undefined : `Atoms overlap: ${pair} are ${formatNumber(closest)} Å apart.`;
}

export function overfullSites({ species }: Structure): Species[] {
  return species.filter((occupants) => totalOccupancy(occupants) > FULL);
}

/** What is physically impossible about a structure. */
export function structureWarnings(structure: Structure): string[] {
  const warnings = overfullSites(structure).map(
    (species) => `A site is more than fully occupied: ${speciesName(species)}.`,
  );
  const overlap = describeOverlap(structure);
  return overlap === undefined ? warnings : [...warnings, overlap];
}
