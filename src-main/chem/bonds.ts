import { element, isMetal } from './elements.ts';
import { forEachNeighbor } from './neighbors.ts';
import { siteCount, speciesAt, type Structure } from './structure.ts';
import type { Vec3 } from './vector.ts';

/** Each bond is listed from both of its ends. */
export interface Bond {
  readonly from: number;
  readonly to: number;
  /** To the bonded image of `to`, in Å. */
  readonly vector: Vec3;
}

/** A bond is at most this many times the sum of the covalent radii. */
const STRETCH = 1.25;

/** Å. Anything closer is a split site. */
const SHORTEST = 0.6;

/** An atom with a neighbour this much more electronegative is taken for a cation. */
const IONIC_GAP = 0.5;

/**
 * Bonds for drawing; no model uses them. Covalent radii alone would join the cations of every oxide, so two cations
 * are not bonded if both are metals, nor if one is and they do not touch.
 */
export function findBonds(structure: Structure): Bond[] {
  const numbers = Array.from(
    { length: siteCount(structure) },
    (_, site) => speciesAt(structure, site)[0].atomicNumber,
  );
  const elements = numbers.map(element);
  const largest = Math.max(
    ...structure.species.map(([{ atomicNumber }]) => element(atomicNumber).covalentRadius),
  );
  const close: (Bond & { stretch: number })[] = [];
  const isCation = numbers.map(() => false);
  forEachNeighbor(structure, 2 * STRETCH * largest, (from, to, distance, ...vector) => {
    const stretch = distance / (elements[from].covalentRadius + elements[to].covalentRadius);
    if (stretch > STRETCH || distance < SHORTEST) return;
    close.push({ from, to, vector, stretch });
    isCation[from] ||=
      !isMetal(numbers[to]) && elements[to].electronegativity - elements[from].electronegativity >= IONIC_GAP;
  });
  return close.filter(({ from, to, stretch }) => {
    const metals = Number(isMetal(numbers[from])) + Number(isMetal(numbers[to]));
    return !isCation[from] || !isCation[to] || metals === 0 || (metals === 1 && stretch < 1);
  });
}
