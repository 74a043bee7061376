import { sum } from '../base/statistics.ts';
import { formatNumber } from '../base/text.ts';
import { compositionOf } from './composition.ts';
import { covalentRadii } from './covalent-radii.ts';
import { element } from './elements.ts';
import { forEachNeighbor } from './neighbors.ts';
import { speciesAt, type Structure, volume } from './structure.ts';

/** Of the sum of two covalent radii. The shortest real bonds, such as uranyl's and quadruple ones, are 0.65 of it. */
export const IMPOSSIBLE_SHARE = 0.55;

/** Å³ for each atom. Diamond has 5.7, and the superhydrides keep more than this at 300 GPa. */
const LEAST_VOLUME = 2;

/** Small atoms can be packed impossibly without any pair being too close. */
export function impossibleDensity(structure: Structure): string | undefined {
  const each = (volume(structure) ?? Infinity) / sum(compositionOf(structure).values());
  return each < LEAST_VOLUME
    ? `the cell leaves ${formatNumber(each)} Å³ for each atom, which is impossibly dense`
    : undefined;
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
