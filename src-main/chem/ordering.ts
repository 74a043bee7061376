// A potential needs whole atoms, so a disordered crystal is stood in for by ordered supercells.
import type { Random } from '../base/random.ts';
import { indexOfLargest, sum } from '../base/statistics.ts';
import { compositionOf } from './composition.ts';
import { covalentRadii } from './covalent-radii.ts';
import { forEachNeighbor } from './neighbors.ts';
import {
  createStructure,
  isOrdered,
  pureSpecies,
  type Site,
  siteCount,
  sitesOf,
  type Species,
  type Structure,
} from './structure.ts';
import { supercell } from './transforms.ts';
import { diagonalMatrix, norm, vectorOf } from './vector.ts';

/** A supercell grows no further than this to fit the occupancies. */
const MOST_SITES = 100;

/** Of an element's amount. Published occupancies are no more exact than this. */
const CLOSE_ENOUGH = 0.02;

/** Partly occupied sites nearer than this share of their covalent radii, or than this many Å, exclude each other. */
const [EXCLUDING_SHARE, EXCLUDING_DISTANCE] = [0.75, 0.9];

/** How many of `sites` each occupant gets, by largest remainders. What is left stays empty. */
function wholeCounts(species: Species, sites: number): number[] {
  const shares = species.map(({ occupancy }) => occupancy);
  const wanted = [...shares, Math.max(0, 1 - sum(shares))].map(
    (share) => (share * sites) / Math.max(1, sum(shares)),
  );
  const counts = wanted.map(Math.floor);
  while (sum(counts) < sites) counts[indexOfLargest(wanted.map((amount, index) => amount - counts[index]))]++;
  return counts.slice(0, -1);
}

function sitesOfKind({ speciesOfSite }: Structure, kind: number): number[] {
  return [...speciesOfSite.keys()].filter((site) => speciesOfSite[site] === kind);
}

/** The largest share by which rounding changes the amount of an element, in so many copies of the cell. */
function roundingError(structure: Structure, copies: number): number {
  const amounts = new Map<number, number>();
  structure.species.forEach((species, kind) => {
    wholeCounts(species, copies * sitesOfKind(structure, kind).length).forEach((count, index) => {
      const { atomicNumber } = species[index];
      amounts.set(atomicNumber, (amounts.get(atomicNumber) ?? 0) + count / copies);
    });
  });
  return Math.max(
    ...[...compositionOf(structure)].map(([number, amount]) =>
      Math.abs((amounts.get(number) ?? 0) / amount - 1),
    ),
  );
}

/** The smallest supercell that fits the occupancies, or else the one that fits best. Its shortest axes are repeated first. */
function fittingCell(structure: Structure): Structure {
  const { lattice, pbc } = structure;
  if (lattice === null || pbc.includes(false)) return structure;
  const errors = Array.from(
    { length: Math.max(1, Math.floor(MOST_SITES / siteCount(structure))) },
    (_, index) => Math.max(CLOSE_ENOUGH, roundingError(structure, index + 1)),
  );
  let copies = 1 + errors.findIndex((error) => error < Math.min(...errors) + 1e-9);
  const repeats = [1, 1, 1];
  for (let factor = 2; copies > 1;) {
    if (copies % factor === 0) {
      repeats[indexOfLargest(lattice.map((row, axis) => -norm(row) * repeats[axis]))] *= factor;
      copies /= factor;
    } else factor++;
  }
  return supercell(structure, diagonalMatrix(vectorOf((axis) => repeats[axis])));
}

function exclusionsOf(cell: Structure): number[][] {
  const radii = covalentRadii(cell);
  const isPartial = cell.species.map((species) => sum(species.map(({ occupancy }) => occupancy)) < 0.99);
  const excluded = Array.from(radii, (): number[] => []);
  const limit = (first: number, second: number): number =>
    Math.max(EXCLUDING_DISTANCE, EXCLUDING_SHARE * (first + second));
  const largest = radii.reduce((a, b) => Math.max(a, b));
  forEachNeighbor(cell, limit(largest, largest), (center, neighbor, distance) => {
    const areBothPartial = isPartial[cell.speciesOfSite[center]] && isPartial[cell.speciesOfSite[neighbor]];
    if (areBothPartial && distance < limit(radii[center], radii[neighbor])) excluded[center].push(neighbor);
  });
  return excluded;
}

/** Of `attempts` random ways to fill the sites, those in which every atom found a place. */
export function randomOrderings(structure: Structure, attempts: number, random: Random): Structure[] {
  const cell = fittingCell(structure);
  const [sites, excluded] = [sitesOf(cell), exclusionsOf(cell)];
  const attempt = (): Structure[] => {
    const [placed, taken] = [new Map<number, Site>(), new Set<number>()];
    for (const [kind, species] of cell.species.entries()) {
      const own = sitesOfKind(cell, kind);
      const waiting = wholeCounts(species, own.length).flatMap((count, index) =>
        new Array<number>(count).fill(species[index].atomicNumber),
      );
      for (const site of isOrdered({ species: [species] }) ? own : random.shuffled(own)) {
        const number = taken.has(site) ? undefined : waiting.pop();
        if (number === undefined) continue;
        placed.set(site, { ...sites[site], species: pureSpecies(number) });
        for (const other of excluded[site]) taken.add(other);
      }
      if (waiting.length > 0) return [];
    }
    const filled = [...sites.keys()].flatMap((site) => placed.get(site) ?? []);
    return filled.length === 0 ? [] : [createStructure(filled, cell.lattice, cell.pbc)];
  };
  return Array.from({ length: attempts }, attempt).flat();
}
