// A fingerprint is blind to small displacements. This tells a copy that was only rounded from one whose atoms moved.
import { type Lattice, reciprocal } from './lattice.ts';
import { forEachNeighbor } from './neighbors.ts';
import { siteCount, speciesAt, type Structure, volumePerSite } from './structure.ts';
import { add, combineRows, dot, dotRows, norm, scale, subtract, vectorAt, vectorOf } from './vector.ts';

const NEIGHBORS = 24;

/** In units of the cube root of the volume per site; about 33 neighbours. */
const REACH = 2;

/** Å. Copies that agree this well differ by no more than arithmetic. */
const EXACT = 2e-4;

/** Å. An atom that is this near to its place in another frame is the same atom. */
const SAME_ATOM = 0.5;

/** Of a larger cell, this many evenly spaced sites are looked for in the other. */
const MOST_SITES_SOUGHT = 200;

export interface Surroundings {
  readonly structure: Structure;
  /** The cube root of the volume per site, in Å. */
  readonly unit: number;
  /** From each site to its nearest neighbours, ascending, in `unit`. [sites, NEIGHBORS] */
  readonly distances: Float32Array;
}

export function surroundingsOf(structure: Structure): Surroundings {
  const unit = Math.cbrt(volumePerSite(structure) ?? 1);
  const distances = new Float32Array(siteCount(structure) * NEIGHBORS).fill(REACH);
  forEachNeighbor(structure, REACH * unit, (center, _neighbor, distance) => {
    const [first, own] = [center * NEIGHBORS, distance / unit];
    let place = first + NEIGHBORS - 1;
    if (own >= distances[place]) return;
    for (; place > first && distances[place - 1] > own; place--) distances[place] = distances[place - 1];
    distances[place] = own;
  });
  return { structure, unit, distances };
}

/** Whether the sites of `a` have counterparts in `b`, whose distances differ by at most `tolerance` Å (root mean square). */
function hasCounterparts(a: Surroundings, b: Surroundings, tolerance: number): boolean {
  const [count, limit] = [siteCount(a.structure), NEIGHBORS * (tolerance / a.unit) ** 2];
  for (let site = 0; site < count; site += Math.ceil(count / MOST_SITES_SOUGHT)) {
    const [{ atomicNumber }] = speciesAt(a.structure, site);
    const isCounterpart = (kind: number, other: number): boolean => {
      if (b.structure.species[kind][0].atomicNumber !== atomicNumber) return false;
      let squares = 0;
      for (let rank = 0; rank < NEIGHBORS && squares <= limit; rank++)
        squares += (a.distances[site * NEIGHBORS + rank] - b.distances[other * NEIGHBORS + rank]) ** 2;
      return squares <= limit;
    };
    if (!b.structure.speciesOfSite.some(isCounterpart)) return false;
  }
  return true;
}

/** Whether these are the same atoms in the same cell and order, moved against each other by more than `tolerance` Å. */
function isMovedFrame(a: Structure, b: Structure, lattice: Lattice, tolerance: number): boolean {
  const count = siteCount(a);
  const hasSameCell = b.lattice?.every((row, axis) => norm(subtract(row, lattice[axis])) < tolerance);
  if (count !== siteCount(b) || hasSameCell !== true) return false;
  const inverse = reciprocal(lattice);
  const steps = Array.from(a.speciesOfSite, (_, site) => {
    const step = dotRows(inverse, subtract(vectorAt(a.positions, site), vectorAt(b.positions, site)));
    return combineRows(
      lattice,
      vectorOf((axis) => step[axis] - Math.round(step[axis])),
    );
  });
  if (steps.some((step) => norm(step) > SAME_ATOM)) return false;
  const drift = scale(steps.reduce(add), 1 / count);
  const moves = steps.map((step) => subtract(step, drift));
  // What the moves do to a distance, on average over pairs and directions.
  const meanSquare = (2 / 3 / Math.max(1, count - 1)) * moves.reduce((sum, move) => sum + dot(move, move), 0);
  return meanSquare > tolerance ** 2 || moves.some((move) => norm(move) > 3 * tolerance);
}

/** For crystals of the same shape and nearly the same volume: whether rounding explains all that differs. */
export function differsOnlyByRounding(a: Surroundings, b: Surroundings): boolean {
  const [first, second] = [a.structure.lattice, b.structure.lattice];
  if (first === null || second === null) return false;
  // Å. Fractions with three decimals are less exact in a longer cell.
  const rounding = Math.min(0.02, Math.max(0.005, ...[...first, ...second].map((row) => 8e-4 * norm(row))));
  // A small cell has so few ways to move that two frames are often near each other's mirror image.
  const tolerance = isMovedFrame(a.structure, b.structure, first, rounding) ? EXACT : rounding;
  return hasCounterparts(a, b, tolerance) && hasCounterparts(b, a, tolerance);
}
