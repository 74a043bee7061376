// A filter depends on the edge's length alone, so the CPU reads it from a table of cubic pieces.
import type { PotentialSizes, WeightMatrix } from './architecture.ts';

/** The pieces are even in log(1 + r / KNEE): 0.02 Å long at 1 Å, where filters are steep, and 0.07 Å at 5 Å. */
export const INTERVALS = 192;
const KNEE = 0.5;

/** Å. The basis is 0/0 at zero, and flat there. */
const SHORTEST = 1e-3;

/** Maps lengths to places in the table, where each piece is 1 long. */
export class RadialScale {
  private readonly perLog: number;

  constructor(cutoff: number) {
    this.perLog = INTERVALS / Math.log1p(cutoff / KNEE);
  }

  placeOf(length: number): number {
    return this.perLog * Math.log(1 + length / KNEE);
  }

  lengthAt(place: number): number {
    return KNEE * Math.expm1(place / this.perLog);
  }

  /** d place / d length */
  slopeAt(length: number): number {
    return this.perLog / (KNEE + length);
  }
}

/** Values, and their derivatives by the length. */
export interface Sloped {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** Bessel functions, faded out at the cutoff by the polynomial of Gasteiger et al. (DimeNet, 2020). */
export function radialBasis(
  { cutoff, radialBasis: count, envelopePower: p }: PotentialSizes,
  length: number,
): Sloped {
  const u = length / cutoff;
  const fade = 1 - u ** p * (((p + 1) * (p + 2)) / 2 - p * (p + 2) * u + ((p * (p + 1)) / 2) * u * u);
  const fadeSlope = (-p * (p + 1) * (p + 2) * u ** (p - 1) * (1 - u) ** 2) / (2 * cutoff);
  const [values, slopes] = [new Float64Array(count), new Float64Array(count)];
  for (let n = 0; n < count; n++) {
    const wave = ((n + 1) * Math.PI) / cutoff;
    const bessel = ((2 / cutoff) * Math.sin(wave * length)) / length;
    const besselSlope = ((2 / cutoff) * wave * Math.cos(wave * length) - bessel) / length;
    values[n] = bessel * fade;
    slopes[n] = besselSlope * fade + bessel * fadeSlope;
  }
  return { values, slopes };
}

function siluLayer(input: Sloped, { rows, columns, values: weights }: WeightMatrix): Sloped {
  const [values, slopes] = [new Float64Array(columns), new Float64Array(columns)];
  for (let column = 0; column < columns; column++) {
    let value = 0;
    let slope = 0;
    for (let row = 0; row < rows; row++) {
      value += input.values[row] * weights[row * columns + column];
      slope += input.slopes[row] * weights[row * columns + column];
    }
    const sigmoid = 1 / (1 + Math.exp(-value));
    values[column] = value * sigmoid;
    slopes[column] = slope * sigmoid * (1 + value * (1 - sigmoid));
  }
  return { values, slopes };
}

/**
 * The cubic Hermite pieces of the radial network's last hidden layer: [INTERVALS, 4 powers, width]. The filters are
 * linear in that layer, so their pieces are these times the network's last matrix.
 */
export function hiddenPieces(sizes: PotentialSizes, hiddenLayers: readonly WeightMatrix[]): Float32Array {
  const scale = new RadialScale(sizes.cutoff);
  const knots = Array.from({ length: INTERVALS + 1 }, (_, place): Sloped => {
    const length = Math.max(SHORTEST, scale.lengthAt(place));
    const { values, slopes } = hiddenLayers.reduce(siluLayer, radialBasis(sizes, length));
    return { values, slopes: slopes.map((slope) => slope / scale.slopeAt(length)) };
  });
  const width = knots[0].values.length;
  const pieces = new Float32Array(INTERVALS * 4 * width);
  for (let interval = 0; interval < INTERVALS; interval++) {
    const [from, to] = [knots[interval], knots[interval + 1]];
    for (let column = 0, at = interval * 4 * width; column < width; column++, at++) {
      const rise = to.values[column] - from.values[column];
      pieces[at] = from.values[column];
      pieces[at + width] = from.slopes[column];
      pieces[at + 2 * width] = 3 * rise - 2 * from.slopes[column] - to.slopes[column];
      pieces[at + 3 * width] = from.slopes[column] + to.slopes[column] - 2 * rise;
    }
  }
  return pieces;
}
