import { forEachNeighbor } from '../chem/neighbors.ts';
import { siteCount, type Structure } from '../chem/structure.ts';

/** Å. Distances this close count as one, so that rounded coordinates do not hide a symmetry. */
const SAME_DISTANCE = 1e-4;

/** Every site's neighbours, with each distance replaced by the number of its shell of equal distances. */
export interface Pairs {
  /** The pairs of site i are those from start[i] up to start[i + 1]. */
  readonly start: Int32Array;
  readonly neighbor: readonly number[];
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
    for (let high = shellLow.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (shellLow[middle] <= distances[pair]) low = middle;
      else high = middle - 1;
    }
    shell[pair] = low;
  }
  return { shell, shellDistance };
}

export function findPairs(structure: Structure, cutoff: number): Pairs {
  const start = new Int32Array(siteCount(structure) + 1);
  const neighbor: number[] = [];
  const distances: number[] = [];
  forEachNeighbor(structure, cutoff, (center, other, distance) => {
    start[center + 1]++;
    neighbor.push(other);
    distances.push(distance);
  });
  for (let site = 1; site < start.length; site++) start[site] += start[site - 1];
  return { start, neighbor, ...groupIntoShells(distances) };
}
