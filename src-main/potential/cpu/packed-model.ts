// A model's weights as the kernels read them: scaled, padded, in panels, and with the radial network as a table.
import { type LayerShape, layerShapes, type PotentialModel, type WeightMatrix } from '../architecture.ts';
import { CONSTANT_BYTES } from '../kernels/assembler.ts';
import {
  type CompiledKernels,
  compileKernels,
  instantiateKernels,
  type Kernels,
  type KernelUse,
} from '../kernels/kernel-set.ts';
import { PANEL_BYTES } from '../kernels/matrix-kernels.ts';
import { CHANNEL_STEP } from '../nqx.ts';
import { arraysOf, type PotentialWeights } from '../weights.ts';
import { FilterTable } from './filter-table.ts';
import { Arena, createMemory, growTo, type LinearMap, type Panels } from './memory.ts';
import { pack, type Placement, unpack } from './placement.ts';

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
  /** Times the model's scale. It lies in the memory. */
  readonly readout: Float32Array;
  /** Where the room for a structure begins. */
  readonly end: number;
}

function roundUp(count: number, step: number): number {
  return step * Math.ceil(count / step);
}

/** Among the memory's floats. */
function placeOfRow({ address, rowStep }: Panels, row: number): number {
  return (address + row * rowStep) / 4;
}

function placeOfColumn({ panelStep }: Panels, column: number): number {
  return (Math.floor(column / CHANNEL_STEP) * panelStep) / 4 + (column % CHANNEL_STEP);
}

/** Compiles the kernels and finds each weight its place, once. It can then take any weights of the same sizes. */
export class ModelPacker {
  readonly packed: PackedModel;
  readonly kernels: Kernels;
  readonly tables: readonly FilterTable[];
  /** The packed weights lie from CONSTANT_BYTES on, and the tables follow. */
  readonly weightBytes: number;
  private readonly arena = new Arena(CONSTANT_BYTES);
  private readonly placements: Placement[] = [];
  private readonly arrays: readonly Float32Array[];

  constructor(model: PotentialModel, use: KernelUse) {
    const { sizes, readout } = model;
    const sent = model.layers[0].before[0].columns;
    const padded = roundUp(sent, CHANNEL_STEP);
    const shapes = layerShapes({ ...sizes, elementChannels: padded });
    const [memory, compiled] = [createMemory(), compileKernels(shapes, use)];
    this.kernels = instantiateKernels(compiled, shapes, memory);
    this.arrays = arraysOf(model);
    const layers = model.layers.map(({ radial, before, after, skip, gain }, layer) => {
      const [shape, last] = [shapes[layer], radial[radial.length - 1]];
      const columnOf = (column: number): number =>
        layer > 0 ? column : Math.floor(column / sent) * padded + (column % sent);
      return {
        shape,
        maps: [
          ...radial.slice(0, -1).map((matrix) => this.putMap(matrix, 1)),
          this.putMap(last, 1, last.rows, shape.filters, columnOf),
        ],
        // Each is whole cache lines, so they lie end to end.
        gains: gain.map((values) => this.putRows({ rows: 1, columns: values.length, values }))[0],
        before: layer === 0 ? [] : before.map((matrix) => this.putMap(matrix)),
        skip: layer === 0 ? [] : skip.map((matrix) => this.putMap(matrix)),
        after: after.map((matrix, degree) =>
          this.putMap(matrix, 1 / Math.sqrt(matrix.rows * model.meanNeighbors), shape.messages[degree]),
        ),
      };
    });
    const [{ before, skip }] = model.layers;
    const [firstSent, firstSkip] = [this.putRows(before[0], padded), this.putRows(skip[0])];
    const readoutAt = this.putRows(readout, 1, model.scale / Math.sqrt(readout.rows));
    this.weightBytes = this.arena.end - CONSTANT_BYTES;
    this.tables = layers.map(({ maps }) => new FilterTable(sizes, maps, this.arena));
    growTo(memory, this.arena.end);
    new Float32Array(memory.buffer).set(compiled.constants);
    this.packed = {
      memory,
      kernels: compiled,
      cutoff: sizes.cutoff,
      layers: layers.map(({ maps, ...rest }, layer) => ({ ...rest, table: this.tables[layer].address })),
      firstSent,
      firstSkip,
      readout: new Float32Array(memory.buffer, readoutAt, readout.rows),
      end: this.arena.end,
    };
  }

  /** Leaves the tables empty. */
  load(weights: PotentialWeights): void {
    const [floats, arrays] = [new Float32Array(this.packed.memory.buffer), arraysOf(weights)];
    for (const placement of this.placements) pack(placement, arrays[placement.array], floats);
    for (const [layer, table] of this.tables.entries()) table.reset(weights.layers[layer].radial);
  }

  fillTablesFrom(interval: number): void {
    for (const table of this.tables) table.fillFrom(interval, this.kernels, this.packed.memory);
  }

  /** The way back of `load`, from a gradient that lies `distance` bytes after each packed weight. */
  unload(gradients: PotentialWeights, distance: number): void {
    const [floats, arrays] = [new Float32Array(this.packed.memory.buffer, distance), arraysOf(gradients)];
    for (const placement of this.placements)
      if (!placement.isCopy) unpack(placement, arrays[placement.array], floats);
  }

  private place(
    { rows, columns, values }: WeightMatrix,
    factor: number,
    ofRow: (row: number) => number,
    ofColumn: (column: number) => number,
    isCopy = false,
  ): void {
    this.placements.push({
      array: this.arrays.indexOf(values),
      factor,
      rowPlaces: new Int32Array(rows).map((_, row) => ofRow(row)),
      columnPlaces: new Int32Array(columns).map((_, column) => ofColumn(column)),
      isCopy,
    });
  }

  private putRows(matrix: WeightMatrix, width = matrix.columns, factor = 1 / Math.sqrt(matrix.rows)): number {
    const address = this.arena.take(matrix.rows * width);
    this.place(
      matrix,
      factor,
      (row) => address / 4 + row * width,
      (column) => column,
    );
    return address;
  }

  /** Whatever lies outside the matrix stays zero, which pads it. */
  private putMap(
    matrix: WeightMatrix,
    factor = 1 / Math.sqrt(matrix.rows),
    height = matrix.rows,
    width = roundUp(matrix.columns, CHANNEL_STEP),
    columnOf = (column: number): number => column,
  ): LinearMap {
    const panels = (rows: number, columns: number): Panels => {
      const address = this.arena.take(rows * columns);
      return { address, rows, columns, rowStep: PANEL_BYTES, panelStep: rows * PANEL_BYTES };
    };
    const [forward, backward] = [panels(height, width), panels(width, roundUp(height, CHANNEL_STEP))];
    this.place(
      matrix,
      factor,
      (row) => placeOfRow(forward, row),
      (column) => placeOfColumn(forward, columnOf(column)),
    );
    this.place(
      matrix,
      factor,
      (row) => placeOfColumn(backward, row),
      (column) => placeOfRow(backward, columnOf(column)),
      true,
    );
    return { forward, backward };
  }
}

export function packModel(model: PotentialModel): PackedModel {
  const packer = new ModelPacker(model, 'evaluation');
  packer.load(model);
  packer.fillTablesFrom(0);
  return packer.packed;
}
