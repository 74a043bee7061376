/** Å. Neighbours this close to the last one kept are kept too, or the order of the atoms would decide. */
const TIE = 1e-3;

/** The share of a site's reach within which neighbours count in full. */
const FULL_WITHIN = 0.8;

/** Without it every site's weights would add up to the same, and 12 equal neighbours would look like 8. */
const MARGIN = 1.1;

/** A neighbour's weight at this share of its centre's reach: 1, then a smooth step down to 0. */
export function fading(shareOfReach: number): number {
  const left = Math.min(1, Math.max(0, (1 - shareOfReach) / (1 - FULL_WITHIN)));
  return left * left * (3 - 2 * left);
}

/**
 * How far a site must reach for `count` neighbours, given their rising distances; Infinity if it has fewer.
 * With fading it is a little past the reach at which the weights add up to `count`, and varies continuously with the atoms.
 */
export function reachFor(sorted: Float64Array, count: number, fade: boolean): number {
  if (sorted.length < count) return Infinity;
  let low = sorted[count - 1];
  if (!fade) return low + TIE;
  let high = (low + TIE) / FULL_WITHIN;
  while (high - low > 1e-6) {
    const reach = (low + high) / 2;
    let total = 0;
    for (let index = 0; index < sorted.length && sorted[index] < reach; index++)
      total += fading(sorted[index] / reach);
    if (total < count) low = reach;
    else high = reach;
  }
  return MARGIN * high;
}
