import { type Lattice, reduceLattice } from '../chem/lattice.ts';
import { crystalLattice, PERIODIC, siteCount, type Structure } from '../chem/structure.ts';
import { combineRows, determinant, dot, norm, type Vec3 } from '../chem/vector.ts';
import { standardCell } from '../symmetry/analysis.ts';

export const CELL_FEATURE_COUNT = 7;

function comesBefore(a: readonly number[], b: readonly number[]): boolean {
  const differing = a.findIndex((value, index) => Math.abs(value - b[index]) > 1e-4);
  return differing >= 0 && a[differing] < b[differing];
}

/** Lengths and |cosines| of the shortest cell. Where several are equally short, as in fcc, the squarest is taken. */
function shortestCell(lattice: Lattice): number[] {
  const reduced = reduceLattice(lattice, PERIODIC);
  // One of each opposite pair of the 26 nearest lattice points.
  const vectors = Array.from({ length: 13 }, (_, index) =>
    combineRows(reduced, [(index % 3) - 1, (Math.floor(index / 3) % 3) - 1, Math.floor(index / 9) - 1]),
  );
  const volume = Math.abs(determinant(reduced));
  const cosine = (u: Vec3, v: Vec3): number => Math.abs(dot(u, v)) / (norm(u) * norm(v));
  let best = [Infinity];
  for (const a of vectors) {
    for (const b of vectors) {
      for (const c of vectors) {
        if (Math.abs(Math.abs(determinant([a, b, c])) / volume - 1) > 0.5) continue;
        const cell = [norm(a), norm(b), norm(c), cosine(b, c), cosine(a, c), cosine(a, b)];
        if (comesBefore(cell, best)) best = cell;
      }
    }
  }
  return best;
}

/**
 * The reduced primitive cell, whichever cell the file used: the logarithms of its lengths over 5 Å, the |cosines|
 * of its angles, and the logarithm of the volume per site over 15 Å³. All zero for anything but a crystal.
 */
export function cellFeatures(structure: Structure): number[] {
  const lattice = crystalLattice(structure);
  if (lattice === null) return new Array<number>(CELL_FEATURE_COUNT).fill(0);
  const cell = shortestCell(standardCell(structure, 'primitive')?.lattice ?? lattice);
  const volumePerSite = Math.abs(determinant(lattice)) / siteCount(structure);
  return [
    ...cell.slice(0, 3).map((length) => Math.log(length / 5)),
    ...cell.slice(3),
    Math.log(volumePerSite / 15),
  ];
}
