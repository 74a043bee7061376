import { CHANNEL_STEP } from '../nqx.ts';
import { add, int, type Kernel, load, multiplyAdd, WIDE_BYTES, ZERO } from './assembler.ts';

/** With two vectors across, this many rows of sums fit in the registers. */
export const TILE_ROWS = 5;

export const PANEL_BYTES = 4 * CHANNEL_STEP;

/**
 * c += a b, for tiles of `rows` rows until `cBytes` of c are done. The columns are taken in panels of 16, which are
 * `bPanel` bytes apart in b and `cPanel` in c. A `Row` is the bytes from one row to the next; a's rows are dense.
 * If `isTransposed`, a is given as its transpose, which has `depth` rows.
 */
export function writeProduct(kernel: Kernel, rows: number, isTransposed: boolean): void {
  const { c, cRow, cPanel, cBytes, a, aRow, b, bRow, bPanel, panels, depth } = kernel.parameters(
    ...(['c', 'cRow', 'cPanel', 'cBytes', 'a', 'aRow', 'b', 'bRow', 'bPanel', 'panels'] as const),
    ...(isTransposed ? (['depth'] as const) : []),
  );
  const sums = Array.from({ length: rows }, () => kernel.wides(2));
  const [factor, across] = [kernel.wide(), kernel.wides(2)];
  kernel.loop(kernel.int(0), panels, 1, () => {
    const [corner, aTile] = [kernel.int(c), kernel.int(a)];
    kernel.loop(corner, int.add(c, cBytes), int.multiply(cRow, rows), () => {
      const targets = sums.map((_, row) => kernel.int(int.add(corner, int.multiply(cRow, row))));
      sums.forEach((pair, row) => {
        for (const [side, sum] of pair.entries()) sum.set(load(targets[row], side * WIDE_BYTES));
      });
      const sources = isTransposed
        ? [kernel.int(aTile)]
        : sums.map((_, row) => kernel.int(int.add(aTile, int.multiply(aRow, row))));
      const [bAt, end] = [
        kernel.int(b),
        kernel.int(int.add(aTile, isTransposed ? int.multiply(aRow, depth) : aRow)),
      ];
      kernel.loop(sources[0], end, isTransposed ? aRow : 4, () => {
        for (const [side, value] of across.entries()) value.set(load(bAt, side * WIDE_BYTES));
        sums.forEach((pair, row) => {
          if (isTransposed) factor.broadcast(sources[0], 4 * row);
          else factor.broadcast(sources[row]);
          for (const [side, sum] of pair.entries()) sum.set(multiplyAdd(factor, across[side], sum));
          if (row > 0 && !isTransposed) sources[row].advance(4);
        });
        bAt.advance(bRow);
      });
      sums.forEach((pair, row) => {
        for (const [side, sum] of pair.entries()) kernel.store(targets[row], side * WIDE_BYTES, sum);
      });
      aTile.advance(isTransposed ? 4 * rows : int.multiply(aRow, rows));
    });
    c.advance(cPanel);
    b.advance(bPanel);
  });
}

/** JavaScript fills shared memory one number at a time. `bytes` is a multiple of 64 here and below. */
export function writeClear(kernel: Kernel): void {
  const { target, bytes } = kernel.parameters('target', 'bytes');
  kernel.loop(target, kernel.int(int.add(target, bytes)), PANEL_BYTES, () => {
    for (const offset of [0, WIDE_BYTES]) kernel.store(target, offset, ZERO);
  });
}

export function writeCopy(kernel: Kernel): void {
  const { target, source, bytes } = kernel.parameters('target', 'source', 'bytes');
  kernel.loop(target, kernel.int(int.add(target, bytes)), PANEL_BYTES, () => {
    for (const offset of [0, WIDE_BYTES]) kernel.store(target, offset, load(source, offset));
    source.advance(PANEL_BYTES);
  });
}

export function writeAdd(kernel: Kernel): void {
  const { target, source, bytes } = kernel.parameters('target', 'source', 'bytes');
  kernel.loop(target, kernel.int(int.add(target, bytes)), PANEL_BYTES, () => {
    for (const offset of [0, WIDE_BYTES])
      kernel.store(target, offset, add(load(target, offset), load(source, offset)));
    source.advance(PANEL_BYTES);
  });
}
