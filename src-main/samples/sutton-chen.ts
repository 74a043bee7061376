/**
 * The many-body potential of Sutton and Chen, Phil. Mag. Lett. 61, 139 (1990), with the mixing rules of Rafii-Tabar
 * and Sutton, Phil. Mag. Lett. 63, 217 (1991): ε and a by the geometric mean, n and m by the arithmetic one.
 *
 *     E_i = ½ Σ_j ε_ij (a_ij / r)^n_ij − c_i ε_i √(Σ_j (a_ij / r)^m_ij)
 */
import { sum } from '../base/statistics.ts';
import { element } from '../chem/elements.ts';
import { forEachNeighbor } from '../chem/neighbors.ts';
import { siteCount, speciesAt, type Structure } from '../chem/structure.ts';

interface Parameters {
  readonly n: number;
  readonly m: number;
  /** eV */
  readonly epsilon: number;
  readonly c: number;
  /** The fcc lattice constant, in Å. */
  readonly a: number;
}

export const SUTTON_CHEN: Readonly<Record<string, Parameters>> = {
  Ni: { n: 9, m: 6, epsilon: 1.5707e-2, c: 39.432, a: 3.52 },
  Cu: { n: 9, m: 6, epsilon: 1.2382e-2, c: 39.432, a: 3.61 },
  Ag: { n: 12, m: 6, epsilon: 2.5415e-3, c: 144.41, a: 4.09 },
  Pt: { n: 10, m: 8, epsilon: 1.9833e-2, c: 34.408, a: 3.92 },
  Au: { n: 10, m: 8, epsilon: 1.2793e-2, c: 34.408, a: 4.08 },
  Al: { n: 7, m: 6, epsilon: 3.3147e-2, c: 16.399, a: 4.05 },
};

/** The sums end at this many times the cube root of the volume per atom, so they end alike in every alloy. */
const RANGE = 4.6;

/** The energy per atom in eV, as a function of a factor on all lengths. Each sum is a sum of powers of that factor. */
function energyByStretch(structure: Structure, spacing: number): (stretch: number) => number {
  const atoms = Array.from({ length: siteCount(structure) }, (_, site) => ({
    own: SUTTON_CHEN[element(speciesAt(structure, site)[0].atomicNumber).symbol],
    repulsion: new Map<number, number>(),
    density: new Map<number, number>(),
  }));
  forEachNeighbor(structure, RANGE * spacing, (center, neighbor, distance) => {
    const { own, repulsion, density } = atoms[center];
    const other = atoms[neighbor].own;
    const [n, m] = [(own.n + other.n) / 2, (own.m + other.m) / 2];
    const closeness = Math.sqrt(own.a * other.a) / distance;
    repulsion.set(n, (repulsion.get(n) ?? 0) + Math.sqrt(own.epsilon * other.epsilon) * closeness ** n);
    density.set(m, (density.get(m) ?? 0) + closeness ** m);
  });
  return (stretch) => {
    const stretched = (terms: Map<number, number>): number =>
      sum([...terms].map(([power, term]) => term / stretch ** power));
    const energies = atoms.map(
      ({ own, repulsion, density }) =>
        stretched(repulsion) / 2 - own.c * own.epsilon * Math.sqrt(stretched(density)),
    );
    return sum(energies) / atoms.length;
  };
}

/** The factor on all lengths that minimises the energy, and that energy in eV/atom. `volume` is the cell's, in Å³. */
export function relaxVolume(structure: Structure, volume: number): { stretch: number; energy: number } {
  const energyAt = energyByStretch(structure, Math.cbrt(volume / siteCount(structure)));
  let [low, high] = [0.7, 1.4];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (energyAt(middle + 1e-8) > energyAt(middle)) high = middle;
    else low = middle;
  }
  return { stretch: low, energy: energyAt(low) };
}
