// The network in plain TensorFlow.js. The GPU devices run this, and it checks the kernels.
import { sum } from '../../base/statistics.ts';
import type { Structure } from '../../chem/structure.ts';
import { type Tensor, tf } from '../../compute/tensorflow.ts';
import type { Evaluation, Potential } from '../../simulate/potential.ts';
import { layerShapes, type PotentialModel, type WeightMatrix } from '../architecture.ts';
import { type EdgeList, findEdges, forcesAndStress } from '../edges.ts';
import { elementRows } from '../elements.ts';
import { componentsOf, coupling, HARMONICS } from '../harmonics.ts';
import { addEdgeGradients, type Block, BLOCK_ATOMS, blockOf } from './edge-blocks.ts';
import { type PlainLayer, runLayer, type State } from './plain-layer.ts';

/** A state of all atoms, outside the device. */
class HostState {
  private readonly channels: readonly number[];
  readonly arrays: readonly Float32Array[];

  constructor(atoms: number, channels: readonly number[]) {
    this.channels = channels;
    this.arrays = channels.map((count, degree) => new Float32Array(atoms * componentsOf(degree) * count));
  }

  take(atoms: Int32Array): Tensor[] {
    return this.channels.map((count, degree) => {
      const width = componentsOf(degree) * count;
      const rows = new Float32Array(atoms.length * width);
      for (const [row, atom] of atoms.entries())
        rows.set(this.arrays[degree].subarray(atom * width, (atom + 1) * width), row * width);
      return tf.tensor3d(rows, [atoms.length, componentsOf(degree), count]);
    });
  }

  /** Disposes of the tensors, whose rows belong to the first `atoms`. */
  async add(atoms: Int32Array, state: State): Promise<void> {
    for (const [degree, tensor] of state.entries()) {
      const width = componentsOf(degree) * this.channels[degree];
      (await tensor.data()).forEach(
        (value, at) => (this.arrays[degree][atoms[Math.floor(at / width)] * width + (at % width)] += value),
      );
      tensor.dispose();
    }
  }
}

/** Runs on the active backend, and makes no use of symmetry. */
export class PlainPotential implements Potential {
  private readonly model: PotentialModel;
  private readonly layers: readonly PlainLayer[];

  constructor(model: PotentialModel) {
    this.model = model;
    const upload = ({ rows, columns, values }: WeightMatrix, divisor = rows): Tensor =>
      tf.tensor2d(
        values.map((value) => value / Math.sqrt(divisor)),
        [rows, columns],
      );
    this.layers = layerShapes(model.sizes).map((shape, layer) => {
      const { radial, before, after, skip, gain } = model.layers[layer];
      return {
        shape,
        radial: radial.map((matrix) => upload(matrix, 1)),
        before: before.map((matrix) => upload(matrix)),
        after: after.map((matrix) => upload(matrix, matrix.rows * model.meanNeighbors)),
        skip: skip.map((matrix) => upload(matrix)),
        gain: gain.map((values) => tf.tensor1d(values)),
        couplings: shape.paths.map(({ a, b, c }) => {
          const buffer = tf.buffer([componentsOf(b), componentsOf(c) * componentsOf(a)]);
          for (const { i, j, k, value } of coupling(a, b, c)) buffer.set(value, j, k * componentsOf(a) + i);
          return buffer.toTensor();
        }),
      };
    });
  }

  async compute(structure: Structure): Promise<Evaluation> {
    const { sizes, scale, shift, offsets, readout } = this.model;
    const elements = elementRows(sizes, structure);
    const edges = findEdges(structure, sizes.cutoff);
    const blocks = Array.from({ length: Math.ceil(elements.length / BLOCK_ATOMS) }, (_, index) =>
      blockOf(this.model, edges, index * BLOCK_ATOMS),
    );
    const states = [new HostState(elements.length, [offsets.length])];
    elements.forEach((element, site) => (states[0].arrays[0][site * offsets.length + element] = 1));
    for (const [index, layer] of this.layers.entries()) {
      states.push(new HostState(elements.length, layer.shape.outputs));
      for (const block of blocks) {
        const next = tf.tidy(() => {
          const [basis, harmonics, ...state] = inputsOf(block, states[index]);
          return [...runLayer(layer, block, basis, harmonics, state)];
        });
        await states[index + 1].add(block.atoms, next);
      }
    }
    const weights = readout.values.map((value) => (scale * value) / Math.sqrt(readout.rows));
    const [last] = states[states.length - 1].arrays;
    const energies = Float64Array.from(elements, (element, site) =>
      weights.reduce(
        (total, weight, channel) => total + weight * last[site * weights.length + channel],
        shift + offsets[element],
      ),
    );
    const seed = new HostState(elements.length, [weights.length]);
    for (const site of elements.keys()) seed.arrays[0].set(weights, site * weights.length);
    const gradients = await this.edgeGradients(edges, blocks, states, seed);
    return { energy: sum(energies), energies, ...forcesAndStress(structure, edges, gradients, 3) };
  }

  close(): Promise<void> {
    for (const { shape, ...tensors } of this.layers) tf.dispose(Object.values(tensors).flat());
    return Promise.resolve();
  }

  /** Each block of each layer is run again for its gradient, so that no more than one is ever on the device. */
  private async edgeGradients(
    edges: EdgeList,
    blocks: readonly Block[],
    states: readonly HostState[],
    seed: HostState,
  ): Promise<Float32Array> {
    const gradients = new Float32Array(3 * edges.senders.length);
    let outgoing = seed;
    for (const [index, layer] of [...this.layers.entries()].reverse()) {
      const incoming = new HostState(edges.receivers.length, layer.shape.inputs);
      for (const block of blocks) {
        const [ofBasis, ofHarmonics, ...ofState] = tf.tidy(() => {
          const weights = outgoing.take(block.atoms.subarray(0, block.receivers));
          return tf.grads((basis, harmonics, ...state) =>
            tf.addN(
              runLayer(layer, block, basis, harmonics, state).map((features, degree) =>
                tf.sum(tf.mul(features, weights[degree])),
              ),
            ),
          )(inputsOf(block, states[index]));
        });
        addEdgeGradients(
          gradients,
          edges,
          block,
          await ofBasis.data<'float32'>(),
          await ofHarmonics.data<'float32'>(),
        );
        tf.dispose([ofBasis, ofHarmonics]);
        await incoming.add(block.atoms, ofState);
      }
      outgoing = incoming;
    }
    return gradients;
  }
}

function inputsOf({ senderOfEdge: { length }, basis, harmonics, atoms }: Block, state: HostState): Tensor[] {
  return [
    tf.tensor2d(basis, [length, basis.length / length]),
    tf.tensor2d(harmonics, [length, HARMONICS]),
    ...state.take(atoms),
  ];
}
