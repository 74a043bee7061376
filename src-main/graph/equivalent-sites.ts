import { mix32 } from '../base/random.ts';
import type { Pairs } from './pairs.ts';

/** A long chain with one defect needs as many rounds as it has atoms. Giving up keeps the time linear. */
const MAX_ROUNDS = 32;

/**
 * Colour refinement: sites stay in one class while they have the same species and the same list of (distance,
 * neighbour's class). No message passing can tell such sites apart.
 *
 * A list is compared by two independent 32-bit sums of hashes, which need no sorting.
 * Returns the class of each site, numbered by first appearance, or undefined if the classes did not settle.
 */
export function findEquivalentSites(speciesOfSite: Int32Array, pairs: Pairs): Int32Array | undefined {
  let classOfSite = speciesOfSite;
  let classCount = new Set(speciesOfSite).size;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const previous = classOfSite;
    const classOfSignature = new Map<string, number>();
    classOfSite = previous.map((ownClass, site) => {
      let first = 0;
      let second = 0;
      for (let pair = pairs.start[site]; pair < pairs.start[site + 1]; pair++) {
        const shell = pairs.shell[pair];
        const otherClass = previous[pairs.neighbor[pair]];
        first = (first + mix32(mix32(shell + 0x3c6ef372) + otherClass)) | 0;
        second = (second + mix32(mix32(otherClass + 0x510e527f) + shell)) | 0;
      }
      const signature = `${String(ownClass)} ${String(first)} ${String(second)}`;
      const refined = classOfSignature.get(signature) ?? classOfSignature.size;
      classOfSignature.set(signature, refined);
      return refined;
    });
    if (classOfSignature.size === classCount || classOfSignature.size === previous.length) return classOfSite;
    classCount = classOfSignature.size;
  }
  return undefined;
}
