// Potentials with known minima, on the same interface as the network.
import { findEdges, forcesAndStress } from '../../src-main/potential/edges.ts';

/** An atom's energy is Σ pair(r) + embed(Σ density(r)). Slopes are taken numerically. */
function embeddedAtom(cutoff, pair, density = () => 0, embed = () => 0) {
  const slope = (of, x) => (of(x + 1e-6) - of(x - 1e-6)) / 2e-6;
  const faded = (of) => (r) => of(r) * (r < cutoff - 1 ? 1 : Math.sin((Math.PI / 2) * (cutoff - r)) ** 2);
  const [fadedPair, fadedDensity] = [faded(pair), faded(density)];
  return {
    async compute(structure) {
      const edges = findEdges(structure, cutoff);
      const gradients = new Float64Array(3 * edges.senders.length);
      const energies = Float64Array.from(edges.receivers, (_, atom) => {
        const own = [...edges.senders.keys()].slice(edges.firstEdge[atom], edges.firstEdge[atom + 1]);
        const vectors = own.map((edge) => [...edges.vectors.subarray(4 * edge, 4 * edge + 3)]);
        const total = (of) => vectors.reduce((sum, vector) => sum + of(Math.hypot(...vector)), 0);
        const embedding = slope(embed, total(fadedDensity));
        vectors.forEach((vector, place) => {
          const r = Math.hypot(...vector);
          const pull = slope(fadedPair, r) + embedding * slope(fadedDensity, r);
          gradients.set(
            vector.map((part) => (pull * part) / r),
            3 * own[place],
          );
        });
        return total(fadedPair) + embed(total(fadedDensity));
      });
      return {
        energy: energies.reduce((a, b) => a + b),
        energies,
        ...forcesAndStress(structure, edges, gradients, 3),
      };
    },
  };
}

export const pairPotential = (cutoff, energy) => embeddedAtom(cutoff, (r) => energy(r) / 2);

/** With ε = 1 eV and σ = 2.3 Å, a pair is 2.58 Å apart, as in copper. */
export const lennardJones = pairPotential(9, (r) => 4 * ((2.3 / r) ** 12 - (2.3 / r) ** 6));

/** Copper, fitted to a = 3.61 Å. */
export const suttonChen = embeddedAtom(
  11,
  (r) => 0.006191 * (3.61 / r) ** 9,
  (r) => (3.61 / r) ** 6,
  (density) => -39.432 * 0.012382 * Math.sqrt(density),
);
