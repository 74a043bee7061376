import { element, isMetal } from './elements.ts';
import { forEachNeighbor } from './neighbors.ts';
import type { Structure } from './structure.ts';
import type { Vec3 } from './vector.ts';

/** Each bond is listed from both of its ends, in the order of `from`. */
export interface Bond {
  readonly from: number;
  readonly to: number;
  /** To the bonded image of `to`, in Å. */
  readonly vector: Vec3;
}

/** The user's longest bond in Å for some pairs of elements, by `pairKey`. It replaces every other rule for that pair. */
export type BondLimits = Readonly<Partial<Record<string, number>>>;

/** A bond is at most this many times the sum of the covalent radii. */
const STRETCH = 1.25;

/** Between metals, a bond is at most this many times an end's shortest, which keeps bcc's second shell out. */
const METALLIC_SHELL = 1.12;

/** Å. Anything closer is a split site. */
const SHORTEST = 0.6;

/** An atom is taken for a cation beside a non-metal that is this much more electronegative; a metal needs less. */
const [IONIC_GAP, IONIC_GAP_OF_METAL] = [0.5, 0.2];

export function pairKey(first: number, second: number): string {
  const [low, high] = [first, second].sort(
    (a, b) => element(a).electronegativity - element(b).electronegativity || a - b,
  );
  return `${element(low).symbol}–${element(high).symbol}`;
}

/**
 * Bonds for drawing; no model uses them. Covalent radii alone would join the cations of every oxide, so two cations
 * are not bonded if both are metals, nor if one is and they do not touch.
 */
export function findBonds(structure: Structure, limits: BondLimits = {}): Bond[] {
  const { speciesOfSite } = structure;
  const numbers = structure.species.map(([{ atomicNumber }]) => atomicNumber);
  const kinds = [...new Set(numbers)];
  const kindOfSite = speciesOfSite.map((species) => kinds.indexOf(numbers[species]));
  const pairs = kinds.map((own) =>
    kinds.map((other) => {
      const touching = element(own).covalentRadius + element(other).covalentRadius;
      const limit = limits[pairKey(own, other)];
      const oxidises =
        !isMetal(other) &&
        element(other).electronegativity - element(own).electronegativity >=
          (isMetal(own) ? IONIC_GAP_OF_METAL : IONIC_GAP);
      return {
        touching,
        longest: limit ?? STRETCH * touching,
        isSet: limit !== undefined,
        oxidises,
        metals: Number(isMetal(own)) + Number(isMetal(other)),
      };
    }),
  );
  const close: (Bond & { distance: number })[] = [];
  const isCation = new Uint8Array(speciesOfSite.length);
  const shortestStretch = new Float64Array(speciesOfSite.length).fill(Infinity);
  forEachNeighbor(
    structure,
    Math.max(SHORTEST, ...pairs.flat().flatMap(({ longest, touching }) => [longest, STRETCH * touching])) +
      1e-6,
    (from, to, distance, x, y, z) => {
      const { touching, longest, oxidises } = pairs[kindOfSite[from]][kindOfSite[to]];
      if (distance < SHORTEST) return;
      if (distance <= longest) close.push({ from, to, vector: [x, y, z], distance });
      // A limit on one pair must not change the bonds of another.
      if (distance > STRETCH * touching) return;
      if (oxidises) isCation[from] = 1;
      shortestStretch[from] = Math.min(shortestStretch[from], distance / touching);
    },
  );
  return close.filter(({ from, to, distance }) => {
    const { touching, isSet, metals } = pairs[kindOfSite[from]][kindOfSite[to]];
    if (isSet) return true;
    if (isCation[from] === 1 && isCation[to] === 1)
      return metals === 0 || (metals === 1 && distance < touching);
    return (
      metals < 2 ||
      distance / touching <= METALLIC_SHELL * Math.max(shortestStretch[from], shortestStretch[to])
    );
  });
}
