import { formatNumber } from '../base/text.ts';
import { element } from './elements.ts';
import { forEachNeighbor } from './neighbors.ts';
import type { Structure } from './structure.ts';

/** Of the sum of two covalent radii. The shortest real bonds, such as uranyl's and quadruple ones, are 0.65 of it. */
export const IMPOSSIBLE_SHARE = 0.5;

/** Å, for each site, of its most abundant element. */
export function covalentRadii({ species, speciesOfSite }: Structure): Float64Array {
  const bySpecies = species.map(([{ atomicNumber }]) => element(atomicNumber).covalentRadius);
  return new Float64Array(speciesOfSite.length).map((_, site) => bySpecies[speciesOfSite[site]]);
}

/** "Na and Cl are 0.9 Å apart", for the pair that is most impossibly close, if any is. Only pairs with one of `centers` count. */
export function impossibleContact(structure: Structure, centers?: ArrayLike<number>): string | undefined {
  const radii = covalentRadii(structure);
  const symbolAt = (site: number): string =>
    element(structure.species[structure.speciesOfSite[site]][0].atomicNumber).symbol;
  let [least, contact]: [number, string | undefined] = [IMPOSSIBLE_SHARE, undefined];
  forEachNeighbor(
    structure,
    2 * IMPOSSIBLE_SHARE * radii.reduce((a, b) => Math.max(a, b)),
    (center, neighbor, distance) => {
      const share = distance / (radii[center] + radii[neighbor]);
      if (share < least)
        [least, contact] = [
          share,
          `${symbolAt(center)} and ${symbolAt(neighbor)} are ${formatNumber(Number(distance.toFixed(2)))} Å apart`,
        ];
    },
    centers,
  );
  return contact;
}
