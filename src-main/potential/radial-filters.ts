// A filter depends on the edge's length alone, so the CPU reads it from a table of cubic pieces.
import type { PotentialSizes } from './architecture.ts';

/** The pieces are even in log(1 + r / KNEE): 0.02 Å long at 1 Å, where filters are steep, and 0.07 Å at 5 Å. */
export const INTERVALS = 192;
const KNEE = 0.5;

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
