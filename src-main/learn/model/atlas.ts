// Where the training structures lie in a model's own features, to tell how familiar a new structure is.
import { crc32 } from 'node:zlib';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { quantile } from '../../base/statistics.ts';
import { type Composition, reducedFormula } from '../../chem/composition.ts';

/** Principal components that are kept, and training structures. Together they bound an atlas to about 4 MB. */
const [DIMENSIONS, MOST_POINTS] = [32, 50_000];

/** The distance that counts as far is the one that this share of the validation set stays within. */
const NEAR_SHARE = 0.99;

/** Embeddings that the components are fitted on, and validation structures that are measured. */
const [FITTED, MEASURED] = [2000, 500];

/** Fewer validation structures say nothing about the largest usual distance. */
const LEAST_MEASURED = 20;

export interface Atlas {
  readonly ids: readonly string[];
  /** Tells a training structure from another of the same id; see `formulaTag`. [points] */
  readonly formulaTags: Float32Array;
  /** [features] */
  readonly centre: Float32Array;
  /** [dimensions, features], the widest first. */
  readonly axes: Float32Array;
  /** [points, dimensions] */
  readonly points: Float32Array;
  /** Null if the validation set was too small to tell. */
  readonly farDistance: number | null;
}

export interface Neighbor {
  /** Its place in the atlas. */
  readonly point: number;
  readonly distance: number;
}

/** 24 bits, which a 32-bit float holds exactly. */
export function formulaTag(composition: Composition): number {
  return crc32(reducedFormula(composition)) >>> 8;
}

function evenlySpaced(count: number, most: number): number[] {
  const taken = Math.min(count, most);
  return Array.from({ length: taken }, (_, index) => Math.floor((index * count) / taken));
}

/** Row `row` of `embeddings` on the atlas's axes. */
export function project(
  { centre, axes }: Pick<Atlas, 'centre' | 'axes'>,
  embeddings: Float32Array,
  row = 0,
): Float32Array {
  const features = centre.length;
  return new Float32Array(axes.length / features).map((_, axis) => {
    let total = 0;
    for (let feature = 0; feature < features; feature++)
      total += axes[axis * features + feature] * (embeddings[row * features + feature] - centre[feature]);
    return total;
  });
}

/** The nearest first. */
export function nearestPoints(
  { points }: Pick<Atlas, 'points'>,
  place: Float32Array,
  count: number,
): Neighbor[] {
  const dimensions = place.length;
  const nearest: Neighbor[] = [];
  let bound = Infinity;
  for (let point = 0; point * dimensions < points.length; point++) {
    let squared = 0;
    // The widest axes come first, so most points are ruled out after a few.
    for (let axis = 0; axis < dimensions && squared < bound; axis++)
      squared += (points[point * dimensions + axis] - place[axis]) ** 2;
    if (!(squared < bound)) continue;
    nearest.push({ point, distance: Math.sqrt(squared) });
    nearest.sort((a, b) => a.distance - b.distance).splice(count);
    if (nearest.length === count) bound = nearest[count - 1].distance ** 2;
  }
  return nearest;
}

function principalAxes(embeddings: Float32Array, count: number): Pick<Atlas, 'centre' | 'axes'> {
  const features = embeddings.length / count;
  const sample = new Matrix(
    evenlySpaced(count, FITTED).map((row) => [...embeddings.subarray(row * features, (row + 1) * features)]),
  );
  const centre = sample.mean('column');
  sample.subRowVector(centre);
  // Its eigenvalues rise.
  const { eigenvectorMatrix } = new EigenvalueDecomposition(sample.transpose().mmul(sample), {
    assumeSymmetric: true,
  });
  const axes = eigenvectorMatrix.transpose().to2DArray().reverse().slice(0, DIMENSIONS);
  return { centre: new Float32Array(centre), axes: new Float32Array(axes.flat()) };
}

/** The embeddings are [structures, features]. Undefined if they overflow the 16 bits in which points are stored. */
export function drawAtlas(
  training: readonly { readonly id: string; readonly composition: Composition }[],
  ofTraining: Float32Array,
  ofValidation: Float32Array,
): Atlas | undefined {
  if (!ofTraining.every((value) => Math.abs(value) < 1000)) return undefined;
  const frame = principalAxes(ofTraining, training.length);
  const kept = evenlySpaced(training.length, MOST_POINTS);
  const dimensions = frame.axes.length / frame.centre.length;
  const points = new Float32Array(kept.length * dimensions);
  kept.forEach((row, point) => {
    points.set(project(frame, ofTraining, row).map(Math.f16round), point * dimensions);
  });
  const distances = Float64Array.from(
    evenlySpaced(ofValidation.length / frame.centre.length, MEASURED),
    (row) => nearestPoints({ points }, project(frame, ofValidation, row), 1).at(0)?.distance ?? Infinity,
  ).sort();
  const farDistance = quantile(distances, NEAR_SHARE);
  return {
    ...frame,
    ids: kept.map((row) => training[row].id),
    formulaTags: Float32Array.from(kept, (row) => formulaTag(training[row].composition)),
    points,
    farDistance:
      distances.length >= LEAST_MEASURED && farDistance > 0 && Number.isFinite(farDistance)
        ? farDistance
        : null,
  };
}
