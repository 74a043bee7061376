// The hidden layers of one radial network at the knots of its table, in 64 bits, since the pieces are differences.
import type { PotentialSizes, WeightMatrix } from './architecture.ts';
import { INTERVALS, radialBasis, RadialScale } from './radial-filters.ts';

export const KNOTS = INTERVALS + 1;

/** Å. The basis is 0/0 at zero, and flat there. */
const SHORTEST = 1e-3;

/** One knot's values and slopes times a matrix. Two columns at a time keep more of the processor busy. */
function writeProduct(
  sums: Float64Array,
  input: Float64Array,
  weights: Float32Array,
  knot: number,
  rows: number,
  columns: number,
): void {
  for (let left = 0; left < columns; left += 2) {
    const right = Math.min(left + 1, columns - 1);
    let leftValue = 0;
    let leftSlope = 0;
    let rightValue = 0;
    let rightSlope = 0;
    for (let from = 2 * knot * rows, at = 0; at < weights.length; from++, at += columns) {
      const value = input[from];
      const slope = input[from + rows];
      leftValue += value * weights[at + left];
      leftSlope += slope * weights[at + left];
      rightValue += value * weights[at + right];
      rightSlope += slope * weights[at + right];
    }
    const at = 2 * knot * columns;
    sums[at + left] = leftValue;
    sums[at + columns + left] = leftSlope;
    sums[at + right] = rightValue;
    sums[at + columns + right] = rightSlope;
  }
}

/** All arrays are [KNOTS, 2, width]: a row of values, then a row of their slopes. */
export class RadialKnots {
  /** d place / d length at each knot. */
  private readonly stretch = new Float64Array(KNOTS);
  /** The basis, then each hidden layer's output. Slopes are by the length. */
  private readonly outputs: readonly Float64Array[];
  /** What goes into each hidden layer's SiLU. */
  private readonly sums: readonly Float64Array[];
  /** [KNOTS, width]: the sigmoid of that, which the way back needs again. */
  private readonly sigmoids: readonly Float64Array[];
  private readonly widths: readonly number[];

  constructor(sizes: PotentialSizes) {
    const { radialBasis: count, radialWidths } = sizes;
    const scale = new RadialScale(sizes.cutoff);
    const arrays = (widths: readonly number[]): Float64Array[] =>
      widths.map((width) => new Float64Array(2 * KNOTS * width));
    this.widths = [count, ...radialWidths];
    [this.outputs, this.sums] = [arrays(this.widths), arrays(radialWidths)];
    this.sigmoids = radialWidths.map((width) => new Float64Array(KNOTS * width));
    for (let knot = 0; knot < KNOTS; knot++) {
      const length = Math.max(SHORTEST, scale.lengthAt(knot));
      const { values, slopes } = radialBasis(sizes, length);
      this.outputs[0].set([...values, ...slopes], 2 * knot * count);
      this.stretch[knot] = scale.slopeAt(length);
    }
  }

  /** For the knots from `first` up to `end`. */
  compute(hidden: readonly WeightMatrix[], first: number, end: number): void {
    hidden.forEach(({ rows, columns, values: weights }, layer) => {
      const [input, sums, output] = [this.outputs[layer], this.sums[layer], this.outputs[layer + 1]];
      for (let knot = first; knot < end; knot++) {
        writeProduct(sums, input, weights, knot, rows, columns);
        for (let at = 2 * knot * columns; at < (2 * knot + 1) * columns; at++) {
          const sigmoid = 1 / (1 + Math.exp(-sums[at]));
          this.sigmoids[layer][at - knot * columns] = sigmoid;
          output[at] = sums[at] * sigmoid;
          output[at + columns] = sums[at + columns] * sigmoid * (1 + sums[at] * (1 - sigmoid));
        }
      }
    });
  }

  /**
   * The cubic Hermite pieces of the last hidden layer, [intervals from `first` up to `end`, 4 powers, width]. The
   * filters are linear in that layer, so their pieces are these times the network's last matrix.
   */
  writePieces(pieces: Float32Array, first: number, end: number): void {
    const { stretch } = this;
    const [last, width] = [this.outputs[this.sums.length], this.widths[this.sums.length]];
    for (let interval = first; interval < end; interval++) {
      for (let column = 0; column < width; column++) {
        const from = 2 * interval * width + column;
        const at = 4 * (interval - first) * width + column;
        const rise = last[from + 2 * width] - last[from];
        const fromSlope = last[from + width] / stretch[interval];
        const toSlope = last[from + 3 * width] / stretch[interval + 1];
        pieces[at] = last[from];
        pieces[at + width] = fromSlope;
        pieces[at + 2 * width] = 3 * rise - 2 * fromSlope - toSlope;
        pieces[at + 3 * width] = fromSlope + toSlope - 2 * rise;
      }
    }
  }

  /** What the network's matrix number `layer` reads, from the knot `first` on, with slopes by the place in the table. */
  writeInputs(target: Float32Array, layer: number, first: number): void {
    const [inputs, width] = [this.outputs[layer], this.widths[layer]];
    for (let row = 2 * first, at = 0; row < 2 * KNOTS; row++) {
      const factor = row % 2 === 0 ? 1 : 1 / this.stretch[row >> 1];
      for (let column = 0; column < width; column++) target[at++] = factor * inputs[row * width + column];
    }
  }

  /** Takes the gradient of what `writeInputs` gives, in rows `rowStep` numbers apart, back through the SiLU that made it. */
  throughActivation(gradient: Float32Array, rowStep: number, layer: number, first: number): void {
    const [sums, sigmoids, width] = [this.sums[layer - 1], this.sigmoids[layer - 1], this.widths[layer]];
    for (let knot = first; knot < KNOTS; knot++) {
      for (let column = 0, at = 2 * (knot - first) * rowStep; column < width; column++, at++) {
        const value = sums[2 * knot * width + column];
        const slope = sums[(2 * knot + 1) * width + column] / this.stretch[knot];
        const sigmoid = sigmoids[knot * width + column];
        const rise = sigmoid * (1 + value * (1 - sigmoid));
        const bend = sigmoid * (1 - sigmoid) * (2 + value * (1 - 2 * sigmoid));
        gradient[at] = gradient[at] * rise + gradient[at + rowStep] * bend * slope;
        gradient[at + rowStep] *= rise;
      }
    }
  }
}
