import { sum } from '../base/statistics.ts';
import type { Composition } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import type { Structure } from '../chem/structure.ts';

/** A structure to relax. Its `origin` is "random", "ordering", or the name of a prototype. */
export interface Candidate {
  readonly structure: Structure;
  readonly origin: string;
}

/** Å³ for each atom. Anions are far larger than their covalent radii say. */
const LEAST_VOLUME = 9;

/** Spheres fill about two thirds of a crystal. */
const FILLING = 0.67;

/** Å³ for each atom, within about a third for most solids. */
export function likelyVolume(composition: Composition): number {
  const sphere = (number: number): number => (4 / 3) * Math.PI * element(number).covalentRadius ** 3;
  const volumes = [...composition].map(
    ([number, amount]) => amount * Math.max(LEAST_VOLUME, sphere(number) / FILLING),
  );
  return sum(volumes) / sum(composition.values());
}
