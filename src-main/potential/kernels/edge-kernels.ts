// What all paths share of an edge: its record, its coupling matrices, and the sums that become its gradient.
import type { Path } from '../architecture.ts';
import { coupling, type CouplingTerm, HARMONICS } from '../harmonics.ts';
import { add, int, type Kernel, LANES, load, multiply, multiplyAdd, WIDE_BYTES, ZERO } from './assembler.ts';

/** The 32-bit words of an edge's record: its sender's row and element, its piece of the radial table, and its place in that piece. */
export const EDGE = { sender: 0, element: 1, interval: 2, fraction: 3, words: 4 } as const;

/** An edge's gradient is 16 floats: by its place in the radial table, then by harmonics 1 to 15. */
export const GRADIENT_BYTES = 4 * HARMONICS;

/** Each of those is first summed over the channels in eight lanes. */
export const LANE_SUM_BYTES = HARMONICS * WIDE_BYTES;

/** An entry M[i, k] = Σ_j C[i, j, k] Y_b[j] of a path's matrix that is not always zero. */
export interface MatrixEntry {
  readonly i: number;
  readonly k: number;
  readonly terms: readonly CouplingTerm[];
  /** In bytes, among the entries of a group of edges. */
  readonly offset: number;
}

/** The matrices of a layer's paths are kept for eight edges together, as [entries, 8]. */
export interface MatrixLayout {
  readonly entriesOfPath: readonly (readonly MatrixEntry[])[];
  readonly groupBytes: number;
}

export function matrixLayout(paths: readonly Path[]): MatrixLayout {
  let count = 0;
  const entriesOfPath = paths.map(({ a, b, c }) =>
    [...Map.groupBy(coupling(a, b, c), ({ i, k }) => i * HARMONICS + k).values()].map((terms) => ({
      i: terms[0].i,
      k: terms[0].k,
      terms,
      offset: WIDE_BYTES * count++,
    })),
  );
  return { entriesOfPath, groupBytes: WIDE_BYTES * count };
}

/** From harmonics [groups, 16, 8 edges]. */
export function writeMatrices(kernel: Kernel, paths: readonly Path[], layout: MatrixLayout): void {
  const { matrices, harmonics, groups } = kernel.parameters('matrices', 'harmonics', 'groups');
  kernel.loop(kernel.int(0), groups, 1, () => {
    paths.forEach(({ b }, path) => {
      for (const { terms, offset } of layout.entriesOfPath[path]) {
        const [first, ...rest] = terms.map(({ j, value }) => [
          kernel.constant(value),
          load(harmonics, (b * b + j) * WIDE_BYTES),
        ]);
        kernel.store(
          matrices,
          offset,
          rest.reduce((sum, pair) => multiplyAdd(...pair, sum), multiply(...first)),
        );
      }
    });
    matrices.advance(layout.groupBytes);
    harmonics.advance(HARMONICS * WIDE_BYTES);
  });
}

/** Adds the lane sums of some edges to their gradients, and clears them. */
export function writeLaneReduction(kernel: Kernel): void {
  const { gradients, laneSums, edges } = kernel.parameters('gradients', 'laneSums', 'edges');
  const end = kernel.int(int.add(gradients, int.multiply(edges, GRADIENT_BYTES)));
  kernel.loop(gradients, end, WIDE_BYTES, () => {
    const totals = kernel.laneTotals(
      Array.from({ length: LANES }, (_, row) => load(laneSums, row * WIDE_BYTES)),
    );
    kernel.store(gradients, 0, add(load(gradients), totals));
    for (let row = 0; row < LANES; row++) kernel.store(laneSums, row * WIDE_BYTES, ZERO);
    laneSums.advance(LANES * WIDE_BYTES);
  });
}
