/**
 * Evenly spaced distances. Whatever a layer computes from an edge's length alone, it computes at these knots only,
 * and each edge then reads that table by the cubic through the four knots around it. With eight knots to the width
 * of a Gaussian the error is 2e-5 of its height; it falls with the fourth power of the spacing.
 */
export interface RadialGrid {
  /** Å */
  readonly spacing: number;
  /** Å. Knot k lies at (k − 1) × spacing, so a length at position p = length / spacing reads from knot ⌊p⌋ on. */
  readonly knots: readonly number[];
}

export function radialGrid(cutoff: number, spacing: number): RadialGrid {
  return {
    spacing,
    knots: Array.from({ length: Math.floor(cutoff / spacing) + 5 }, (_, k) => (k - 1) * spacing),
  };
}
