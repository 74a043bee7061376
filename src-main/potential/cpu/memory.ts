import { UserError } from '../../base/errors.ts';
import { MOST_PAGES } from '../kernels/assembler.ts';
import type { Kernels, TrainingKernels } from '../kernels/kernel-set.ts';
import { PANEL_BYTES, TILE_ROWS } from '../kernels/matrix-kernels.ts';

const PAGE_BYTES = 2 ** 16;

export function createMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
}

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  if (pages > MOST_PAGES) throw new UserError('the potential would need more than 2 GB for this structure');
  const missing = pages - memory.buffer.byteLength / PAGE_BYTES;
  if (missing > 0) memory.grow(missing);
}

/** Hands out addresses, each at the start of a cache line. */
export class Arena {
  end: number;

  constructor(start: number) {
    this.end = start;
  }

  take(words: number): number {
    const start = this.end;
    this.end += Math.ceil((4 * words) / PANEL_BYTES) * PANEL_BYTES;
    return start;
  }
}

/** The right factor of a product, in panels of 16 columns. Steps are in bytes. */
export interface Panels {
  readonly address: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStep: number;
  readonly panelStep: number;
}

/** A matrix, and its transpose for the way back. */
export interface LinearMap {
  readonly forward: Panels;
  readonly backward: Panels;
}

/** target [rows, columns] += left [rows, right.rows] × right */
export function addProduct(
  { products }: Kernels,
  target: number,
  left: number,
  rows: number,
  right: Panels,
  targetRow = 4 * right.columns,
  targetPanel = PANEL_BYTES,
): void {
  const leftRow = 4 * right.rows;
  const panels = (4 * right.columns) / PANEL_BYTES;
  for (let done = 0; done < rows;) {
    const tile = Math.min(TILE_ROWS, rows - done);
    const count = rows - done - ((rows - done) % tile);
    products[tile - 1](
      target + done * targetRow,
      targetRow,
      targetPanel,
      count * targetRow,
      left + done * leftRow,
      leftRow,
      right.address,
      right.rowStep,
      right.panelStep,
      panels,
    );
    done += count;
  }
}

/** target [rows, right.columns] += the transpose of left [right.rows, rows] × right. The target lies in panels. */
export function addTransposedProduct(
  { transposedProducts }: TrainingKernels,
  { address, rows, rowStep, panelStep }: Panels,
  left: number,
  right: Panels,
): void {
  for (let done = 0; done < rows;) {
    const tile = Math.min(TILE_ROWS, rows - done);
    const count = rows - done - ((rows - done) % tile);
    transposedProducts[tile - 1](
      address + done * rowStep,
      rowStep,
      panelStep,
      count * rowStep,
      left + 4 * done,
      4 * rows,
      right.address,
      right.rowStep,
      right.panelStep,
      (4 * right.columns) / PANEL_BYTES,
      right.rows,
    );
    done += count;
  }
}
