import { compositionOf, reducedFormula } from './composition.ts';
import { forEachNeighbor } from './neighbors.ts';
import { siteCount, speciesAt, type Structure, volumePerSite } from './structure.ts';

/** In units of the cube root of the volume per site: about 70 neighbours, enough to tell fcc from hcp. */
const [REACH, BINS] = [2.6, 26];

/** The share by which the neighbours of any pair of elements may differ: what distances 0.01 Å apart amount to. */
const TOLERANCE = 0.06;

/**
 * For each pair of elements, their neighbours per site by distance. It is the same for any cell, origin, order of
 * atoms and size of a crystal, and for its mirror image.
 */
export interface Fingerprint {
  readonly formula: string;
  /** [pairs of elements, BINS] */
  readonly counts: Float32Array;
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
  forEachNeighbor(structure, reach, (center, neighbor, distance) => {
    const place = (BINS * distance) / reach;
    const bin = Math.floor(place);
    const first = (kinds[center] * elements.length + kinds[neighbor]) * BINS;
    // Shared between two bins, and fading out in the last, so that a small shift changes little.
    counts[first + bin] += (bin + 1 - place) / sites;
    if (bin + 1 < BINS) counts[first + bin + 1] += (place - bin) / sites;
  });
  return { formula: reducedFormula(composition), counts };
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
  return true;
}
