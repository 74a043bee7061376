// A model's weights as the kernels read them: scaled, padded, in panels, and with the radial network as a table.
import { sum } from '../../base/statistics.ts';
import { type LayerShape, layerShapes, type PotentialModel, type WeightMatrix } from '../architecture.ts';
import { CONSTANT_BYTES } from '../kernels/assembler.ts';
import { type CompiledKernels, compileKernels, instantiateKernels } from '../kernels/kernel-set.ts';
import { PANEL_BYTES } from '../kernels/matrix-kernels.ts';
import { TABLE_PANEL_BYTES } from '../kernels/path-kernels.ts';
import { CHANNEL_STEP } from '../nqx.ts';
import { hiddenPieces, INTERVALS } from '../radial-filters.ts';
import { addProduct, Arena, createMemory, growTo, type Panels } from './memory.ts';

/** A matrix, and its transpose for the way back. */
export interface LinearMap {
  readonly forward: Panels;
  readonly backward: Panels;
}

export interface PackedLayer {
  readonly shape: LayerShape;
  readonly table: number;
  readonly gains: number;
  /** By degree. The first layer has rows to look up in the place of `before` and `skip`. */
  readonly before: readonly LinearMap[];
  readonly after: readonly LinearMap[];
  readonly skip: readonly LinearMap[];
}

/** Can be sent to another thread. Numbers without a comment are addresses. */
export interface PackedModel {
  readonly memory: WebAssembly.Memory;
  readonly kernels: CompiledKernels;
  /** Å */
  readonly cutoff: number;
  readonly layers: readonly PackedLayer[];
  /** [elements, channels]: what an atom sends in the first layer, and what it keeps. */
  readonly firstSent: number;
  readonly firstSkip: number;
  /** Times the model's scale. */
  readonly readout: Float32Array;
  /** Where the room for a structure begins. */
  readonly end: number;
}

type Entry = (row: number, column: number) => number;

/** Zero outside the matrix, which pads it. */
function scaledEntries({ rows, columns, values }: WeightMatrix, factor = 1 / Math.sqrt(rows)): Entry {
  return (row, column) => (row < rows && column < columns ? factor * values[row * columns + column] : 0);
}

export function packModel(model: PotentialModel): PackedModel {
  const { sizes } = model;
  const elements = sizes.atomicNumbers.length;
  const shapes = layerShapes(sizes, 2 * CHANNEL_STEP * Math.ceil(elements / (2 * CHANNEL_STEP)));
  const [memory, compiled, arena] = [createMemory(), compileKernels(shapes), new Arena(CONSTANT_BYTES)];
  const kernels = instantiateKernels(compiled, shapes, memory);
  new Float32Array(memory.buffer).set(compiled.constants);

  const reserve = (floats: number): Float32Array => {
    const address = arena.take(floats);
    growTo(memory, arena.end);
    return new Float32Array(memory.buffer, address, floats);
  };
  const put = (values: ArrayLike<number>): number => {
    const room = reserve(values.length);
    room.set(values);
    return room.byteOffset;
  };
  const putRows = (rows: number, columns: number, entry: Entry): number =>
    put(new Float32Array(rows * columns).map((_, at) => entry(Math.floor(at / columns), at % columns)));
  const putPanels = (rows: number, columns: number, entry: Entry): Panels => {
    const room = reserve(rows * columns);
    for (let first = 0, at = 0; first < columns; first += CHANNEL_STEP)
      for (let row = 0; row < rows; row++)
        for (let column = first; column < first + CHANNEL_STEP; column++) room[at++] = entry(row, column);
    return { address: room.byteOffset, rows, columns, rowStep: PANEL_BYTES, panelStep: rows * PANEL_BYTES };
  };
  const putMap = (matrix: WeightMatrix, rows = matrix.rows, factor?: number): LinearMap => {
    const entry = scaledEntries(matrix, factor);
    return {
      forward: putPanels(rows, matrix.columns, entry),
      backward: putPanels(matrix.columns, rows, (row, column) => entry(column, row)),
    };
  };
  const putTable = (radial: readonly WeightMatrix[], shape: LayerShape, layer: number): number => {
    const last = radial[radial.length - 1];
    const entry = scaledEntries(last, 1);
    const [padded] = shape.inputs;
    const filters = putPanels(last.rows, shape.filters, (row, column) => {
      if (layer > 0) return entry(row, column);
      return column % padded < elements
        ? entry(row, Math.floor(column / padded) * elements + (column % padded))
        : 0;
    });
    const pieces = put(hiddenPieces(sizes, radial.slice(0, -1)));
    const table = reserve(4 * INTERVALS * shape.filters).byteOffset;
    addProduct(kernels, table, pieces, 4 * INTERVALS, filters, PANEL_BYTES, TABLE_PANEL_BYTES);
    return table;
  };

  const layers = model.layers.map(({ radial, before, after, skip, gain }, layer): PackedLayer => {
    const shape = shapes[layer];
    return {
      shape,
      table: putTable(radial, shape, layer),
      gains: put(gain.flatMap((values) => [...values])),
      before: layer === 0 ? [] : before.map((matrix) => putMap(matrix)),
      skip: layer === 0 ? [] : skip.map((matrix) => putMap(matrix)),
      after: after.map((matrix, degree) =>
        putMap(matrix, shape.messages[degree], 1 / Math.sqrt(matrix.rows * model.meanNeighbors)),
      ),
    };
  });
  const [first] = model.layers;
  const readout = scaledEntries(model.readout);
  return {
    memory,
    kernels: compiled,
    cutoff: sizes.cutoff,
    layers,
    firstSent: putRows(elements, shapes[0].inputs[0], scaledEntries(first.before[0])),
    firstSkip: putRows(elements, sum(shapes[0].outputs), scaledEntries(first.skip[0])),
    readout: model.readout.values.map((_, row) => model.scale * readout(row, 0)),
    end: arena.end,
  };
}
