// Where arrows go and how long they are, with no word of how they are drawn.
import { largestForce } from '../../src-main/chem/calculation.ts';
import { norm, vectorAt } from '../../src-main/chem/vector.ts';
import { showFixed, showValue } from '../shared/format.ts';

/** A vector on each site. Sets that have the same unit are drawn to the same scale. */
export interface ArrowSet {
  /** In the singular: "force". */
  readonly name: string;
  readonly unit: string;
  /** Cartesian, [sites, 3]; NaN where it is missing. */
  readonly vectors: Float64Array;
  /** The size that gets a long arrow. It is the same in every frame of a run. */
  readonly fullSize: number;
  /** As CSS has it. */
  readonly color: string;
  /** For signed numbers, which are drawn along z: the colour of those that point down. */
  readonly downColor?: string;
  /** It passes through its atom, as a moment does, instead of starting there. */
  readonly isCentred?: boolean;
}

export interface ScaledArrows extends ArrowSet {
  /** The size that 1 Å of arrow stands for. */
  readonly perAngstrom: number;
}

/** For each arrow that is long enough to see. Distances are in Å. */
export interface PlacedArrows {
  readonly count: number;
  /** [arrows, 3] */
  readonly tails: Float32Array;
  /** Unit vectors, [arrows, 3]. */
  readonly directions: Float32Array;
  /** From tail to tip. */
  readonly lengths: Float32Array;
  /** The part of that which is outside the ball, and in proportion to the vector. */
  readonly reaches: Float32Array;
}

/** Å */
const [FULL_LENGTH, LEAST_LENGTH] = [1.5, 0.05];

const ROUND_NUMBERS = [1, 1.5, 2, 3, 5, 7];

/** A round scale at which the full size is about 1.5 Å long. Each of `steps` makes it about half as long again. */
export function scaleFor(fullSize: number, steps = 0): number {
  const rung = Math.round(ROUND_NUMBERS.length * Math.log10(fullSize / FULL_LENGTH)) - steps;
  const decade = Math.floor(rung / ROUND_NUMBERS.length);
  return Number(`${ROUND_NUMBERS[rung - decade * ROUND_NUMBERS.length]}e${decade}`);
}

/** `steps` are by unit. */
export function scaleArrows(
  sets: readonly ArrowSet[],
  steps: Readonly<Partial<Record<string, number>>>,
): ScaledArrows[] {
  return sets.map((set) => {
    const sizes = sets.filter(({ unit }) => unit === set.unit).map(({ fullSize }) => fullSize);
    return { ...set, perAngstrom: scaleFor(Math.max(...sizes), steps[set.unit]) };
  });
}

/** Of those that are not missing. */
export function longestOf(vectors: Float64Array): number {
  return largestForce(vectors.map((part) => part || 0));
}

export function areTooShort({ vectors, perAngstrom }: ScaledArrows): boolean {
  return !vectors.every(Number.isNaN) && longestOf(vectors) / perAngstrom < LEAST_LENGTH;
}

/** An arrow on each drawn atom. Only what is outside the ball counts as its length, so no ball swallows one. */
export function placeArrows(
  { vectors, perAngstrom, isCentred = false }: ScaledArrows,
  { sites, positions }: { readonly sites: readonly number[]; readonly positions: ArrayLike<number> },
  radiusOf: (site: number) => number,
): PlacedArrows {
  const [tails, directions, lengths, reaches] = [3, 3, 1, 1].map(
    (width) => new Float32Array(width * sites.length),
  );
  let count = 0;
  sites.forEach((site, atom) => {
    const size = norm(vectorAt(vectors, site));
    const [reach, radius] = [size / perAngstrom, radiusOf(site)];
    if (!(reach >= LEAST_LENGTH)) return;
    const start = isCentred ? -radius - reach / 3 : radius;
    for (let axis = 0; axis < 3; axis++) {
      const along = vectors[3 * site + axis] / size;
      directions[3 * count + axis] = along;
      tails[3 * count + axis] = positions[3 * atom + axis] + start * along;
    }
    lengths[count] = isCentred ? reach + 2 * radius : reach;
    reaches[count++] = reach;
  });
  return { count, tails, directions, lengths, reaches };
}

/** "force 0.5 eV/Å (0.300, 0.400, 0.000)", or for a signed number "magnetic moment −2.2 µB". */
export function describeArrow({ name, unit, vectors, downColor }: ArrowSet, site: number): string {
  const vector = vectorAt(vectors, site);
  if (Number.isNaN(norm(vector))) return `no ${name}`;
  const rounded = (value: number): string => showValue(Number(value.toFixed(4)), unit);
  return downColor === undefined
    ? `${name} ${rounded(norm(vector))} (${vector.map((part) => showFixed(part)).join(', ')})`
    : `${name} ${rounded(vector[2])}`;
}
