import { completeLattice, reciprocal, reduceLattice } from './lattice.ts';
import type { Structure } from './structure.ts';
import { combineRows, dotRows, subtract, UNIT_VECTORS, vectorAt, vectorOf } from './vector.ts';

/** e / 4πε₀, in V·Å per elementary charge. */
const COULOMB = 14.399645;

/** Every pair is visited, so this many sites take about a second. */
export const MOST_SITES_FOR_POTENTIAL = 2000;

/**
 * In volts at each site: Σ q / r over the other sites, each at its nearest image. This is no Ewald sum, so in a crystal
 * it depends on the cell; it shows the trend from site to site.
 */
export function sitePotentials({ lattice, pbc, positions }: Structure, charges: readonly number[]): number[] {
  const cell = reduceLattice(completeLattice(lattice, pbc) ?? UNIT_VECTORS, pbc);
  const inverse = reciprocal(cell);
  const [along, across, up] = pbc.map((repeats) => (repeats ? [-1, 0, 1] : [0]));
  const shifts = along.flatMap((a) => across.flatMap((b) => up.map((c) => combineRows(cell, [a, b, c]))));
  const potentials = charges.map(() => 0);
  for (let first = 0; first < charges.length; first++) {
    for (let second = 0; second < first; second++) {
      const apart = dotRows(inverse, subtract(vectorAt(positions, first), vectorAt(positions, second)));
      const [x, y, z] = combineRows(
        cell,
        vectorOf((axis) => apart[axis] - (pbc[axis] ? Math.round(apart[axis]) : 0)),
      );
      let nearest = Infinity;
      for (const shift of shifts)
        nearest = Math.min(nearest, (x + shift[0]) ** 2 + (y + shift[1]) ** 2 + (z + shift[2]) ** 2);
      if (nearest === 0) continue;
      potentials[first] += (COULOMB * charges[second]) / Math.sqrt(nearest);
      potentials[second] += (COULOMB * charges[first]) / Math.sqrt(nearest);
    }
  }
  return potentials;
}
