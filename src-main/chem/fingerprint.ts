import { sum } from '../base/statistics.ts';
import { compositionOf, reducedFormula } from './composition.ts';
import { forEachNeighbor } from './neighbors.ts';
import { siteCount, speciesAt, type Structure, volumePerSite } from './structure.ts';

/** In units of the cube root of the volume per site: about 70 neighbours, enough to tell fcc from hcp. */
const [REACH, BINS] = [2.6, 26];

/** The share by which the neighbours of any pair of elements may differ: what distances 0.01 Å apart amount to. */
const TOLERANCE = 0.06;

/** One of twelve nearest neighbours is a share of about 0.06. */
const SHARE_TOLERANCE = 0.02;

/**
 * For each pair of elements, their neighbours per site by distance. It is the same for any cell, origin, order of
 * atoms and size of a crystal, and for its mirror image.
 */
export interface Fingerprint {
  readonly formula: string;
  /** [pairs of elements, BINS] */
  readonly counts: Float32Array;
  /** [pairs of elements, 2]: the least and the most that one element makes up of the near neighbours of the other. */
  readonly shares: Float32Array;
}

/** A molecule or slab has no volume to go by, so it is measured in this many Å. */
const PLAIN_UNIT = 2.5;

export function fingerprintOf(structure: Structure): Fingerprint {
  const composition = compositionOf(structure);
  const elements = [...composition.keys()].sort((a, b) => a - b);
  const sites = siteCount(structure);
  const kinds = Array.from({ length: sites }, (_, site) =>
    elements.indexOf(speciesAt(structure, site)[0].atomicNumber),
  );
  const reach = REACH * Math.cbrt(volumePerSite(structure) ?? PLAIN_UNIT ** 3);
  const counts = new Float32Array(elements.length ** 2 * BINS);
  const nearness = new Float64Array(sites * elements.length);
  forEachNeighbor(structure, reach, (center, neighbor, distance) => {
    nearness[center * elements.length + kinds[neighbor]] += (1 - distance / reach) ** 4;
    const place = (BINS * distance) / reach;
    const bin = Math.floor(place);
    const first = (kinds[center] * elements.length + kinds[neighbor]) * BINS;
    // Shared between two bins, and fading out in the last, so that a small shift changes little.
    counts[first + bin] += (bin + 1 - place) / sites;
    if (bin + 1 < BINS) counts[first + bin + 1] += (place - bin) / sites;
  });
  return {
    formula: reducedFormula(composition),
    counts,
    shares: shareRanges(nearness, kinds, elements.length),
  };
}

/** Two orderings of one lattice can have the same neighbours on average, and still differ from site to site. */
function shareRanges(nearness: Float64Array, kinds: readonly number[], size: number): Float32Array {
  const ranges = Float32Array.from({ length: 2 * size ** 2 }, (_, cell) => 1 - (cell % 2));
  kinds.forEach((kind, site) => {
    const own = nearness.subarray(site * size, (site + 1) * size);
    const total = sum(own) || 1;
    own.forEach((amount, other) => {
      const cell = 2 * (kind * size + other);
      ranges[cell] = Math.min(ranges[cell], amount / total);
      ranges[cell + 1] = Math.max(ranges[cell + 1], amount / total);
    });
  });
  return ranges;
}

export function isSameShape(a: Fingerprint, b: Fingerprint): boolean {
  if (a.formula !== b.formula || a.counts.length !== b.counts.length) return false;
  for (let first = 0; first < a.counts.length; first += BINS) {
    let [difference, total] = [0, 1e-3];
    for (let cell = first; cell < first + BINS; cell++) {
      difference += Math.abs(a.counts[cell] - b.counts[cell]);
      total += (a.counts[cell] + b.counts[cell]) / 2;
    }
    if (difference > TOLERANCE * total) return false;
  }
  return a.shares.every((share, cell) => Math.abs(share - b.shares[cell]) <= SHARE_TOLERANCE);
}
