/** A structure's distance to the hull, in eV/atom. */
export interface HullPair {
  readonly actual: number;
  readonly predicted: number;
}

/** Null where there is nothing to divide by. */
export interface DiscoveryMetrics {
  readonly count: number;
  /** Structures that are stable, those that the model calls so, and those that are both. */
  readonly stable: number;
  readonly picked: number;
  readonly hits: number;
  readonly precision: number | null;
  readonly recall: number | null;
  readonly f1: number | null;
  /** The precision over that of picking at random. */
  readonly gain: number | null;
}

/** Stable is within `threshold` of the hull, for labels and predictions alike (Riebesell et al., Matbench Discovery). */
export function discoveryMetrics(pairs: readonly HullPair[], threshold: number): DiscoveryMetrics {
  const chosen = pairs.filter(({ predicted }) => predicted <= threshold);
  const [stable, hits] = [pairs, chosen].map(
    (some) => some.filter(({ actual }) => actual <= threshold).length,
  );
  const ratio = (numerator: number, denominator: number): number | null =>
    denominator > 0 ? numerator / denominator : null;
  return {
    count: pairs.length,
    stable,
    picked: chosen.length,
    hits,
    precision: ratio(hits, chosen.length),
    recall: ratio(hits, stable),
    f1: ratio(2 * hits, stable + chosen.length),
    gain: ratio(hits * pairs.length, chosen.length * stable),
  };
}
