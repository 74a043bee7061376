import type { Random } from '../base/random.ts';
import type { PotentialModel, PotentialSizes } from './architecture.ts';
import { buildWeights, type PotentialHeader, type WeightArray } from './weights.ts';

const RADIAL = { radialBasis: 8, envelopePower: 6 };

export const NAMED_SIZES = {
  small: {
    ...RADIAL,
    cutoff: 5,
    channels: [32, 16, 16, 16],
    highestDegree: 3,
    layers: 3,
    radialWidths: [32, 32],
  },
  medium: {
    ...RADIAL,
    cutoff: 5.5,
    channels: [96, 48, 32],
    highestDegree: 2,
    layers: 4,
    radialWidths: [64, 64],
  },
  published: {
    ...RADIAL,
    cutoff: 6,
    channels: [128, 64, 32, 32],
    highestDegree: 3,
    layers: 4,
    radialWidths: [64, 64],
  },
} as const satisfies Record<string, Omit<PotentialSizes, 'atomicNumbers'>>;

/** Makes up for what a SiLU takes from small inputs, as in Nequix. */
const RADIAL_GAIN = 4;

function initialValues({ kind, shape: [rows], size }: WeightArray, random: Random): Float32Array {
  const values = new Float32Array(size);
  if (kind === 'offsets') return values;
  if (kind === 'gain') return values.fill(1);
  // The network itself divides by the root of the rows, except in the radial part.
  const bound = Math.sqrt(3 * (kind === 'radial' ? RADIAL_GAIN / rows : 1));
  return values.map(() => random.between(-bound, bound));
}

/** An untrained model. Its offsets are zero. */
export function freshModel(header: PotentialHeader, random: Random): PotentialModel {
  return { ...header, ...buildWeights(header.sizes, (array) => initialValues(array, random)) };
}
