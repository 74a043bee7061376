// Nequix (Koker, Kotak and Smidt, arXiv:2508.16067). An atom's state has channels of each degree l. In each layer:
//   sent_a = state_a · before_a
//   message[path] = Σ over neighbours of filter[path](r) × (sent_a ⊗ Y_b(direction) → degree c)
//   mixed_c = messages into c · after_c / √(mean neighbours) + state_c · skip_c
//   state = gate(normalise(mixed) × gain)
// Every product with a matrix is divided by the root of its rows. docs/potentials.md describes the file.
import { sum } from '../base/statistics.ts';

/** The root mean square of silu(x) for a standard normal x, which the gate divides by. */
export const SILU_RMS = 0.5964587;

/** Added to the mean square before a layer's output is divided by its root. */
export const NORM_EPSILON = 1e-12;

export interface PotentialSizes {
  /** The elements that it knows, in the order of its rows. */
  readonly atomicNumbers: readonly number[];
  /** Å */
  readonly cutoff: number;
  /** Of what an atom sends in the first layer. Nequix has one for each element, and so has a model that gives none. */
  readonly elementChannels?: number;
  /** Of an atom's state, by degree. */
  readonly channels: readonly number[];
  /** Of the harmonics of an edge. */
  readonly highestDegree: number;
  readonly layers: number;
  readonly radialBasis: number;
  /** Of each hidden layer of the network that turns a length into filters. */
  readonly radialWidths: readonly number[];
  /** The power p of the polynomial that fades an edge out at the cutoff. */
  readonly envelopePower: number;
}

/** A sender's state of degree a and an edge's harmonics of degree b make a message of degree c. */
export interface Path {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly channels: number;
  /** Its first column among the layer's filters, and among the messages of its degree. */
  readonly filterColumn: number;
  readonly messageColumn: number;
}

/** All lists are channels by degree. */
export interface LayerShape {
  readonly inputs: readonly number[];
  readonly messages: readonly number[];
  /** The scalars include a gate for each channel of a higher degree. */
  readonly mixed: readonly number[];
  readonly outputs: readonly number[];
  readonly paths: readonly Path[];
  readonly filters: number;
}

/** In row order, inputs × outputs. */
export interface WeightMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float32Array;
}

/** Lists other than `radial` run over the degrees. */
export interface LayerWeights {
  readonly radial: readonly WeightMatrix[];
  readonly before: readonly WeightMatrix[];
  readonly after: readonly WeightMatrix[];
  readonly skip: readonly WeightMatrix[];
  readonly gain: readonly Float32Array[];
}

/** An atom's energy is scale × readout + shift + its element's offset, in eV. */
export interface PotentialModel {
  readonly sizes: PotentialSizes;
  readonly meanNeighbors: number;
  readonly scale: number;
  readonly shift: number;
  readonly offsets: Float32Array;
  readonly layers: readonly LayerWeights[];
  readonly readout: WeightMatrix;
}

function layerShape(
  inputs: readonly number[],
  outputs: readonly number[],
  highestDegree: number,
): LayerShape {
  const paths: Path[] = [];
  let filters = 0;
  const messages = outputs.map((_, c) => {
    const first = filters;
    inputs.forEach((channels, a) => {
      for (let b = Math.abs(a - c); b <= Math.min(a + c, highestDegree); b += 2) {
        paths.push({ a, b, c, channels, filterColumn: filters, messageColumn: filters - first });
        filters += channels;
      }
    });
    return filters - first;
  });
  return { inputs, messages, mixed: [sum(outputs), ...outputs.slice(1)], outputs, paths, filters };
}

/** The first layer's inputs are what `before` makes of the one-hot element. The last layer writes scalars alone. */
export function layerShapes({
  atomicNumbers,
  elementChannels = atomicNumbers.length,
  channels,
  highestDegree,
  layers,
}: Pick<
  PotentialSizes,
  'atomicNumbers' | 'elementChannels' | 'channels' | 'highestDegree' | 'layers'
>): LayerShape[] {
  return Array.from({ length: layers }, (_, layer) =>
    layerShape(
      layer === 0 ? [elementChannels] : channels,
      layer === layers - 1 ? channels.slice(0, 1) : channels,
      highestDegree,
    ),
  );
}
