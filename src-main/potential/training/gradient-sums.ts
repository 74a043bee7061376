// Where a batch's gradient adds up, in the layout of the packed weights and their tables, and the way back from there.
import type { Features } from '../cpu/features.ts';
import {
  addProduct,
  addTransposedProduct,
  Arena,
  growTo,
  type LinearMap,
  type Panels,
} from '../cpu/memory.ts';
import type { ModelPacker } from '../cpu/packed-model.ts';
import { componentsOf } from '../harmonics.ts';
import { CONSTANT_BYTES } from '../kernels/assembler.ts';
import type { TrainingKernels } from '../kernels/kernel-set.ts';
import { PANEL_BYTES } from '../kernels/matrix-kernels.ts';
import { KNOT_BYTES, KNOT_PANEL_BYTES } from '../kernels/tangent-path-kernels.ts';
import { INTERVALS } from '../radial-filters.ts';
import { KNOTS } from '../radial-knots.ts';
import type { PotentialWeights } from '../weights.ts';

export class GradientSums {
  /** Bytes from each packed weight to its gradient. */
  readonly distance: number;
  /** By layer, the address of the gradient of its table. */
  readonly knots: readonly number[];
  readonly end: number;
  private readonly packer: ModelPacker;
  private readonly kernels: TrainingKernels;
  /** Room for a layer of a radial network at the knots, and by the layer's parity for its gradient. */
  private readonly inputs: number;
  private readonly inputGradients: readonly number[];

  constructor(packer: ModelPacker, kernels: TrainingKernels) {
    [this.packer, this.kernels] = [packer, kernels];
    const arena = new Arena(packer.packed.end);
    const width = Math.max(...packer.tables[0].maps.map(({ backward }) => backward.columns));
    this.distance = arena.take(packer.weightBytes / 4) - CONSTANT_BYTES;
    this.knots = packer.packed.layers.map(({ shape }) => arena.take(2 * KNOTS * shape.filters));
    [this.inputs, ...this.inputGradients] = [0, 1, 2].map(() => arena.take(2 * KNOTS * width));
    this.end = arena.end;
    growTo(packer.packed.memory, this.end);
  }

  clear(): void {
    const start = CONSTANT_BYTES + this.distance;
    this.packer.kernels.clear(start, this.end - start);
  }

  /** Adds inputsᵀ × outputs to the gradient of each map. */
  addToMaps(maps: readonly LinearMap[], inputs: Features, outputs: Features, rows: number): void {
    maps.forEach(({ forward }, degree) => {
      addTransposedProduct(this.kernels, this.gradientOf(forward), inputs.addresses[degree], {
        address: outputs.addresses[degree],
        rows: rows * componentsOf(degree),
        columns: forward.columns,
        rowStep: 4 * outputs.channels[degree],
        panelStep: PANEL_BYTES,
      });
    });
  }

  /** Fills all of `gradients` but the offsets. */
  finish(gradients: PotentialWeights): void {
    for (const layer of this.knots.keys()) this.throughTable(layer);
    this.packer.unload(gradients, this.distance);
  }

  private gradientOf(panels: Panels): Panels {
    return { ...panels, address: panels.address + this.distance };
  }

  /** From the gradient of the filters at the knots, back through the radial network. */
  private throughTable(layer: number): void {
    const { kernels, packed, tables } = this.packer;
    const { first, knots, maps } = tables[layer];
    if (first === INTERVALS) return;
    const [rows, { buffer }] = [2 * (KNOTS - first), packed.memory];
    let outputs: Panels = {
      address: this.knots[layer] + first * KNOT_BYTES,
      rows,
      columns: packed.layers[layer].shape.filters,
      rowStep: PANEL_BYTES,
      panelStep: KNOT_PANEL_BYTES,
    };
    for (const [index, { forward, backward }] of [...maps.entries()].reverse()) {
      knots.writeInputs(new Float32Array(buffer, this.inputs), index, first);
      addTransposedProduct(this.kernels, this.gradientOf(forward), this.inputs, outputs);
      if (index === 0) return;
      const [address, { columns }] = [this.inputGradients[index % 2], backward];
      kernels.clear(address, 4 * rows * columns);
      // A left factor's rows must be dense, so the table's panels go one by one.
      const depth = outputs.rowStep / 4;
      for (let part = 0; part < outputs.columns / depth; part++) {
        const right = {
          ...backward,
          address: backward.address + part * depth * backward.rowStep,
          rows: depth,
        };
        addProduct(kernels, address, outputs.address + part * outputs.panelStep, rows, right);
      }
      knots.throughActivation(new Float32Array(buffer, address), columns, index, first);
      outputs = { address, rows, columns, rowStep: 4 * columns, panelStep: PANEL_BYTES };
    }
  }
}
