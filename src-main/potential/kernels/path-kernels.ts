// One path's messages into one atom, and their gradient. Four fifths of the potential's arithmetic is here.
import type { Path } from '../architecture.ts';
import { componentsOf } from '../harmonics.ts';
import { CHANNEL_STEP } from '../nqx.ts';
import { INTERVALS } from '../radial-filters.ts';
import {
  add,
  type Int,
  int,
  type Kernel,
  LANES,
  load,
  multiply,
  multiplyAdd,
  type Wide,
  WIDE_BYTES,
  type WideVariable,
  ZERO,
} from './assembler.ts';
import { EDGE, LANE_SUM_BYTES, type MatrixEntry } from './edge-kernels.ts';
import { PANEL_BYTES } from './matrix-kernels.ts';

/** The radial table is [panels of 16 filters, INTERVALS, 4 powers, 16]. */
export const PIECE_BYTES = 4 * PANEL_BYTES;
export const TABLE_PANEL_BYTES = INTERVALS * PIECE_BYTES;

export interface PathPlan {
  readonly path: Path;
  readonly entries: readonly MatrixEntry[];
  /** Of the matrices of eight edges. */
  readonly groupBytes: number;
  /** Of one component of the messages of this path's degree. */
  readonly messageRowBytes: number;
  /** In the first layer what an atom sends depends on its element alone, and needs no gradient. */
  readonly isFirstLayer: boolean;
}

/** Blocks of eight channels at a time, by the message's degree: as many as leave the sums in 15 registers. */
const FORWARD_BLOCKS = [4, 2, 2, 1];
const BACKWARD_BLOCKS = 4;

export function blocksAtOnce({ channels }: Path, most: number): number {
  return channels % (most * LANES) === 0 ? most : CHANNEL_STEP / LANES;
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function addProduct(a: Wide, b: Wide, sum: Wide | undefined): Wide {
  return sum === undefined ? multiply(a, b) : multiplyAdd(a, b, sum);
}

/** Where the data of edge number `edge` lie. `table` is that of the first channel in hand. */
export function locateEdge(
  kernel: Kernel,
  { path, groupBytes, isFirstLayer }: PathPlan,
  { edge, edges, matrices, table }: Record<'edge' | 'edges' | 'matrices' | 'table', Int>,
): {
  record: Int;
  senderOffset: Int;
  matrix: Int;
  fraction: Wide;
  power: (block: number, power: number) => Wide;
} {
  const record = kernel.int(int.add(edges, int.multiply(edge, 4 * EDGE.words)));
  const sender = int.load(record, 4 * (isFirstLayer ? EDGE.element : EDGE.sender));
  const piece = kernel.int(int.add(table, int.multiply(int.load(record, 4 * EDGE.interval), PIECE_BYTES)));
  const group = int.multiply(int.shiftRight(edge, 3), groupBytes);
  const fraction = kernel.wide();
  fraction.broadcast(record, 4 * EDGE.fraction);
  return {
    record,
    senderOffset: kernel.int(int.multiply(sender, 4 * componentsOf(path.a) * path.channels)),
    matrix: kernel.int(int.add(int.add(matrices, group), int.multiply(int.and(edge, LANES - 1), 4))),
    fraction,
    power: (block, power) =>
      load(piece, (block >> 1) * TABLE_PANEL_BYTES + power * PANEL_BYTES + (block & 1) * WIDE_BYTES),
  };
}

/** The table's address for the channel that lies `bytes` into a row. */
export function tableAt(kernel: Kernel, table: Int, bytes: Int, panelBytes = TABLE_PANEL_BYTES): Int {
  const panel = int.multiply(int.shiftRight(bytes, Math.log2(PANEL_BYTES)), panelBytes);
  return kernel.int(int.add(int.add(table, panel), int.and(bytes, PANEL_BYTES - 1)));
}

/** message[k] = Σ over the edges `first` to `end` of filter × Σ_i M[i, k] sent[sender][i], for each channel. */
export function writeMessages(kernel: Kernel, plan: PathPlan): void {
  const { path, entries, messageRowBytes } = plan;
  const { first, end, edges, matrices, table, sent, messages } = kernel.parameters(
    ...(['first', 'end', 'edges', 'matrices', 'table', 'sent', 'messages'] as const),
  );
  const blocks = range(blocksAtOnce(path, FORWARD_BLOCKS[path.c]));
  const sums = range(componentsOf(path.c)).map(() => kernel.wides(blocks.length));
  const [filters, inputs, factor] = [kernel.wides(blocks.length), kernel.wides(blocks.length), kernel.wide()];
  const channel = kernel.int(0);
  kernel.loop(channel, 4 * path.channels, blocks.length * WIDE_BYTES, () => {
    for (const sum of sums.flat()) sum.set(ZERO);
    const [edge, ownTable, ownSent] = [
      kernel.int(first),
      tableAt(kernel, table, channel),
      kernel.int(int.add(sent, channel)),
    ];
    kernel.loop(edge, end, 1, () => {
      const { senderOffset, matrix, fraction, power } = locateEdge(kernel, plan, {
        edge,
        edges,
        matrices,
        table: ownTable,
      });
      const source = kernel.int(int.add(ownSent, senderOffset));
      for (const block of blocks)
        filters[block].set(
          [2, 1, 0].reduce((sum, n) => multiplyAdd(sum, fraction, power(block, n)), power(block, 3)),
        );
      for (const [i, ofInput] of Map.groupBy(entries, (entry) => entry.i)) {
        for (const block of blocks)
          inputs[block].set(
            multiply(load(source, 4 * i * path.channels + block * WIDE_BYTES), filters[block]),
          );
        for (const { k, offset } of ofInput) {
          factor.broadcast(matrix, offset);
          for (const block of blocks) sums[k][block].set(multiplyAdd(factor, inputs[block], sums[k][block]));
        }
      }
    });
    const target = kernel.int(int.add(messages, channel));
    sums.forEach((row, k) => {
      for (const block of blocks) kernel.store(target, k * messageRowBytes + block * WIDE_BYTES, row[block]);
    });
  });
}

/**
 * Given the gradient g[k] of the message, adds to that of each sender, and to each edge's lane sums:
 *   back[i] = Σ_k M[i, k] g[k]
 *   d sent[i] += filter × back[i];   d place += Σ filter′ × sent[i] × back[i];   d Y[j] += Σ C[i, j, k] filter × sent[i] × g[k]
 */
export function writeMessageGradients(kernel: Kernel, plan: PathPlan): void {
  const { path, entries, messageRowBytes, isFirstLayer } = plan;
  const { first, end, edges, matrices, table, sent, messages, sentGradients, laneSums } = kernel.parameters(
    ...([
      'first',
      'end',
      'edges',
      'matrices',
      'table',
      'sent',
      'messages',
      'sentGradients',
      'laneSums',
    ] as const),
  );
  const blocks = range(blocksAtOnce(path, BACKWARD_BLOCKS));
  const [filters, slopes, inputs, backs] = range(4).map(() => kernel.wides(blocks.length));
  const [factor, incoming, overlap, radial, cubic, upper, middle] = kernel.wides(7);
  const angular = kernel.wides(componentsOf(path.b));
  const usesOf = (j: number): MatrixEntry[] =>
    entries.filter(({ terms }) => terms.some((term) => term.j === j));
  const accumulate = (sum: WideVariable, a: Wide, b: Wide, isFirst: boolean): void => {
    sum.set(addProduct(a, b, isFirst ? undefined : sum));
  };
  const channel = kernel.int(0);
  kernel.loop(channel, 4 * path.channels, blocks.length * WIDE_BYTES, () => {
    const [edge, sums, ownTable] = [kernel.int(first), kernel.int(laneSums), tableAt(kernel, table, channel)];
    const gradient = kernel.int(int.add(messages, channel));
    kernel.loop(edge, end, 1, () => {
      const { senderOffset, matrix, fraction, power } = locateEdge(kernel, plan, {
        edge,
        edges,
        matrices,
        table: ownTable,
      });
      const row = kernel.int(int.add(senderOffset, channel));
      const [source, target] = [kernel.int(int.add(sent, row)), kernel.int(int.add(sentGradients, row))];
      // Horner's rule, for the cubic and its derivative at once.
      for (const block of blocks) {
        cubic.set(power(block, 3));
        upper.set(multiplyAdd(cubic, fraction, power(block, 2)));
        middle.set(multiplyAdd(upper, fraction, power(block, 1)));
        filters[block].set(multiplyAdd(middle, fraction, power(block, 0)));
        slopes[block].set(multiplyAdd(multiplyAdd(cubic, fraction, upper), fraction, middle));
      }
      radial.set(load(sums));
      for (const [i, ofInput] of Map.groupBy(entries, (entry) => entry.i)) {
        const at = (block: number): number => 4 * i * path.channels + block * WIDE_BYTES;
        if (path.b > 0)
          for (const block of blocks) inputs[block].set(multiply(load(source, at(block)), filters[block]));
        ofInput.forEach((entry, place) => {
          const { k, offset, terms } = entry;
          factor.broadcast(matrix, offset);
          for (const block of blocks) {
            incoming.set(load(gradient, k * messageRowBytes + block * WIDE_BYTES));
            accumulate(backs[block], factor, incoming, place === 0);
            if (path.b > 0) accumulate(overlap, incoming, inputs[block], block === 0);
          }
          for (const { j, value } of path.b > 0 ? terms : []) {
            const slot = (path.b ** 2 + j) * WIDE_BYTES;
            const [uses, sum] = [usesOf(j), usesOf(j)[0] === entry ? load(sums, slot) : angular[j]];
            angular[j].set(
              Math.fround(value) === 1
                ? add(overlap, sum)
                : multiplyAdd(kernel.constant(value), overlap, sum),
            );
            // Once only: V8 does not widen two stores to one place.
            if (uses.at(-1) === entry) kernel.store(sums, slot, angular[j]);
          }
        });
        for (const block of blocks) {
          if (!isFirstLayer)
            kernel.store(
              target,
              at(block),
              multiplyAdd(filters[block], backs[block], load(target, at(block))),
            );
          accumulate(overlap, multiply(load(source, at(block)), slopes[block]), backs[block], block === 0);
        }
        radial.set(add(radial, overlap));
      }
      kernel.store(sums, 0, radial);
      sums.advance(LANE_SUM_BYTES);
    });
  });
}
