import { forEachNeighbor } from '../chem/neighbors.ts';
import { siteCount, type Structure } from '../chem/structure.ts';
import type { GraphSettings } from './graph.ts';
import { reachFor } from './reach.ts';

/** Å. Distances this close count as one, so that rounded coordinates do not hide a symmetry. */
const SAME_DISTANCE = 1e-4;

/** Every site's neighbours, with each distance replaced by the number of its shell of equal distances. */
export interface Pairs {
  /** The pairs of site i are those from start[i] up to start[i + 1]. */
  readonly start: Int32Array;
  readonly neighbor: readonly number[];
  /** The distance at which each site's neighbours end, in Å: [sites]. */
  readonly reach: Float64Array;
  readonly shell: Int32Array;
  /** Å, rising, [shells]. */
  readonly shellDistance: readonly number[];
}

/** Shells follow the gaps in the data. Rounding to a grid would split every shell that lies on a grid line. */
function groupIntoShells(distances: readonly number[]): Pick<Pairs, 'shell' | 'shellDistance'> {
  const sorted = Float64Array.from(distances).sort();
  const shellLow: number[] = [];
  const shellDistance: number[] = [];
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    let sum = 0;
    while (end < sorted.length && sorted[end] - sorted[first] < SAME_DISTANCE) sum += sorted[end++];
    shellLow.push(sorted[first]);
    shellDistance.push(sum / (end - first));
  }
  const shell = new Int32Array(distances.length);
  for (let pair = 0; pair < shell.length; pair++) {
    let low = 0;
    for (let high = shellLow.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (shellLow[middle] <= distances[pair]) low = middle;
      else high = middle - 1;
    }
    shell[pair] = low;
  }
  return { shell, shellDistance };
}

/** Å. Most crystals have their nearest neighbours well within this, and a wider search costs its cube. */
const FIRST_SEARCH = 4.5;

/** Undefined if some site's reach may lie beyond `radius`. */
function pairsWithin(structure: Structure, radius: number, settings: GraphSettings): Pairs | undefined {
  const sites = siteCount(structure);
  const start = new Int32Array(sites + 1);
  const neighbor: number[] = [];
  const distances: number[] = [];
  forEachNeighbor(structure, radius, (center, other, distance) => {
    start[center + 1]++;
    neighbor.push(other);
    distances.push(distance);
  });
  const reach = new Float64Array(sites).fill(settings.cutoff);
  let kept = 0;
  for (let site = 0, first = 0; site < sites; site++) {
    const end = first + start[site + 1];
    if (settings.neighbors !== undefined) {
      const sorted = new Float64Array(distances.slice(first, end)).sort();
      reach[site] = Math.min(settings.cutoff, reachFor(sorted, settings.neighbors, settings.fade === true));
      if (reach[site] > radius) return undefined;
    }
    for (; first < end; first++) {
      if (distances[first] >= reach[site]) continue;
      neighbor[kept] = neighbor[first];
      distances[kept++] = distances[first];
    }
    start[site + 1] = kept;
  }
  neighbor.length = distances.length = kept;
  return { start, neighbor, reach, ...groupIntoShells(distances) };
}

export function findPairs(structure: Structure, settings: GraphSettings): Pairs {
  for (let radius = settings.neighbors === undefined ? Infinity : FIRST_SEARCH; ; radius *= 1.3) {
    const pairs = pairsWithin(structure, Math.min(radius, settings.cutoff), settings);
    if (pairs !== undefined) return pairs;
  }
}
