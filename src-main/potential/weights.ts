// A model's weights as a list of arrays, in the order of a .nqx file, and as the one flat array that training changes.
import { sum } from '../base/statistics.ts';
import { layerShapes, type PotentialModel, type PotentialSizes, type WeightMatrix } from './architecture.ts';

export type PotentialWeights = Pick<PotentialModel, 'offsets' | 'layers' | 'readout'>;

/** All of a model that training leaves alone. */
export type PotentialHeader = Omit<PotentialModel, keyof PotentialWeights>;

export interface WeightArray {
  /** Such as "layers.0.radial.2". */
  readonly name: string;
  readonly kind: 'offsets' | 'radial' | 'before' | 'after' | 'skip' | 'gain' | 'readout';
  readonly shape: readonly number[];
  /** For the optimiser: a `matrix` maps hidden features to hidden features, and a `table` is any other matrix. */
  readonly role: 'matrix' | 'table' | 'vector';
  /** Its part of the flat array. */
  readonly offset: number;
  readonly size: number;
}

/** Asks `take` for each array in turn. */
export function buildWeights(
  sizes: PotentialSizes,
  take: (array: WeightArray) => Float32Array,
): PotentialWeights {
  let offset = 0;
  const next = (array: Omit<WeightArray, 'offset' | 'size'>): Float32Array => {
    const size = array.shape.reduce((total, length) => total * length);
    offset += size;
    return take({ ...array, offset: offset - size, size });
  };
  const offsets = next({
    name: 'offsets',
    kind: 'offsets',
    shape: [sizes.atomicNumbers.length],
    role: 'vector',
  });
  const layers = layerShapes(sizes).map(({ inputs, messages, mixed, filters }, layer) => {
    const state = layer === 0 ? [sizes.atomicNumbers.length] : inputs;
    const nameOf = (kind: string, index: number): string => ['layers', layer, kind, index].join('.');
    const matrices = (
      kind: WeightArray['kind'],
      heights: readonly number[],
      widths: readonly number[],
    ): WeightMatrix[] =>
      heights.map((rows, index) => {
        const readsInput = kind === 'radial' ? index === 0 : layer === 0 && kind !== 'after';
        const shape = [rows, widths[index]];
        const values = next({
          name: nameOf(kind, index),
          kind,
          shape,
          role: readsInput ? 'table' : 'matrix',
        });
        return { rows, columns: widths[index], values };
      });
    return {
      radial: matrices(
        'radial',
        [sizes.radialBasis, ...sizes.radialWidths],
        [...sizes.radialWidths, filters],
      ),
      before: matrices('before', state, inputs),
      after: matrices('after', messages, mixed),
      skip: matrices('skip', state.slice(0, mixed.length), mixed),
      gain: mixed.map((count, degree) =>
        next({ name: nameOf('gain', degree), kind: 'gain', shape: [count], role: 'vector' }),
      ),
    };
  });
  const [rows] = sizes.channels;
  const values = next({ name: 'readout', kind: 'readout', shape: [rows, 1], role: 'table' });
  return { offsets, layers, readout: { rows, columns: 1, values } };
}

export function weightArrays(sizes: PotentialSizes): WeightArray[] {
  const arrays: WeightArray[] = [];
  buildWeights(sizes, (array) => {
    arrays.push(array);
    return new Float32Array();
  });
  return arrays;
}

export function weightCount(sizes: PotentialSizes): number {
  return sum(weightArrays(sizes).map(({ size }) => size));
}

/** In the order of `weightArrays`. */
export function arraysOf({ offsets, layers, readout }: PotentialWeights): Float32Array[] {
  const ofLayers = layers.flatMap(({ radial, before, after, skip, gain }) => [
    ...[...radial, ...before, ...after, ...skip].map(({ values }) => values),
    ...gain,
  ]);
  return [offsets, ...ofLayers, readout.values];
}

export function flatWeights(model: PotentialModel): Float32Array {
  const [flat, arrays] = [new Float32Array(weightCount(model.sizes)), arraysOf(model)];
  for (const [index, { offset }] of weightArrays(model.sizes).entries()) flat.set(arrays[index], offset);
  return flat;
}

/** The model's arrays are views of `values`, not copies. */
export function withWeights(header: PotentialHeader, values: Float32Array): PotentialModel {
  if (values.length !== weightCount(header.sizes))
    throw new Error('The weights do not fit the sizes of the potential.');
  return {
    ...header,
    ...buildWeights(header.sizes, ({ offset, size }) => values.subarray(offset, offset + size)),
  };
}
