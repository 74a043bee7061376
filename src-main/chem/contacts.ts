import { formatNumber } from '../base/text.ts';
import { element } from './elements.ts';
import { forEachNeighbor } from './neighbors.ts';
import { speciesAt, type Structure } from './structure.ts';

/** Of the sum of two covalent radii. The shortest real bonds, such as uranyl's and quadruple ones, are 0.65 of it. */
export const IMPOSSIBLE_SHARE = 0.55;

/** Å, for each site, of its most abundant element. */
export function covalentRadii({ species, speciesOfSite }: Structure): Float64Array {
  const bySpecies = species.map(([{ atomicNumber }]) => element(atomicNumber).covalentRadius);
  return new Float64Array(speciesOfSite.length).map((_, site) => bySpecies[speciesOfSite[site]]);
}

function symbolAt(structure: Structure, site: number): string {
  return element(speciesAt(structure, site)[0].atomicNumber).symbol;
}

/** "an atom of Na has no neighbour within 6 Å", if an atom has none. */
export function lonelyAtom(structure: Structure, cutoff: number): string | undefined {
  const hasNeighbor = new Uint8Array(structure.speciesOfSite.length);
  forEachNeighbor(structure, cutoff, (center) => (hasNeighbor[center] = 1));
  const site = hasNeighbor.indexOf(0);
  return site < 0
    ? undefined
    : `an atom of ${symbolAt(structure, site)} has no neighbour within ${formatNumber(cutoff)} Å`;
}

/** "Na and Cl are 0.9 Å apart", for the pair that is most impossibly close, if any is. Only pairs with one of `centers` count. */
export function impossibleContact(structure: Structure, centers?: ArrayLike<number>): string | undefined {
  const radii = covalentRadii(structure);
  let [least, contact]: [number, string | undefined] = [IMPOSSIBLE_SHARE, undefined];
  forEachNeighbor(
    structure,
    2 * IMPOSSIBLE_SHARE * radii.reduce((a, b) => Math.max(a, b)),
    (center, neighbor, distance) => {
      const share = distance / (radii[center] + radii[neighbor]);
      if (share < least)
        [least, contact] = [
          share,
          `${symbolAt(structure, center)} and ${symbolAt(structure, neighbor)} are ${formatNumber(Number(distance.toFixed(2)))} Å apart`,
        ];
    },
    centers,
  );
  return contact;
}
