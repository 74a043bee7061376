import type { PotentialSizes, WeightMatrix } from '../architecture.ts';
import type { Kernels } from '../kernels/kernel-set.ts';
import { PANEL_BYTES } from '../kernels/matrix-kernels.ts';
import { PIECE_BYTES, TABLE_PANEL_BYTES } from '../kernels/path-kernels.ts';
import { CHANNEL_STEP } from '../nqx.ts';
import { INTERVALS } from '../radial-filters.ts';
import { KNOTS, RadialKnots } from '../radial-knots.ts';
import { addProduct, type Arena, type LinearMap } from './memory.ts';

/** One layer's filters as cubic pieces. It is filled from the cutoff inwards, since half of it is shorter than most bonds. */
export class FilterTable {
  readonly address: number;
  readonly knots: RadialKnots;
  /** The radial network's matrices. */
  readonly maps: readonly LinearMap[];
  /** The first interval that is filled. */
  first = INTERVALS;
  private hidden: readonly WeightMatrix[] = [];
  private readonly pieces: number;

  constructor(sizes: PotentialSizes, maps: readonly LinearMap[], arena: Arena) {
    const { rows, columns } = maps[maps.length - 1].forward;
    [this.knots, this.maps] = [new RadialKnots(sizes), maps];
    this.pieces = arena.take(4 * INTERVALS * rows);
    this.address = arena.take(4 * INTERVALS * columns);
  }

  /** Empties the table, for new weights. */
  reset(radial: readonly WeightMatrix[]): void {
    [this.hidden, this.first] = [radial.slice(0, -1), INTERVALS];
  }

  fillFrom(first: number, kernels: Kernels, memory: WebAssembly.Memory): void {
    const [end, { forward }] = [this.first, this.maps[this.maps.length - 1]];
    if (first >= end) return;
    this.knots.compute(this.hidden, first, end === INTERVALS ? KNOTS : end);
    this.knots.writePieces(new Float32Array(memory.buffer, this.pieces), first, end);
    const start = this.address + first * PIECE_BYTES;
    for (let panel = 0; panel < forward.columns / CHANNEL_STEP; panel++)
      kernels.clear(start + panel * TABLE_PANEL_BYTES, (end - first) * PIECE_BYTES);
    addProduct(kernels, start, this.pieces, 4 * (end - first), forward, PANEL_BYTES, TABLE_PANEL_BYTES);
    this.first = first;
  }
}
