// The network in plain TensorFlow.js, on the active backend. The GPU devices run this, and it checks the kernels.
import { type Tensor, tf } from '../../compute/tensorflow.ts';
import { layerShapes, type PotentialModel, type WeightMatrix } from '../architecture.ts';
import type { EdgeList } from '../edges.ts';
import { componentsOf, coupling, HARMONICS } from '../harmonics.ts';
import type { PotentialWeights } from '../weights.ts';
import { addEdgeGradients, type Block, BLOCK_ATOMS, blockOf } from './edge-blocks.ts';
import { HostState } from './host-state.ts';
import { type PlainLayer, runLayer } from './plain-layer.ts';

/** What the way forward leaves for the way back. */
export interface Trace {
  readonly elements: Int32Array;
  readonly edges: EdgeList;
  readonly blocks: readonly Block[];
  /** Before each layer, and after the last. */
  readonly states: readonly HostState[];
}

const WEIGHT_KINDS = ['radial', 'before', 'after', 'skip', 'gain'] as const;

/** What the network multiplies an array by, if it has so many rows. */
function factorOf(
  { meanNeighbors }: PotentialModel,
  kind: (typeof WEIGHT_KINDS)[number],
  rows: number,
): number {
  if (kind === 'radial' || kind === 'gain') return 1;
  return 1 / Math.sqrt(kind === 'after' ? rows * meanNeighbors : rows);
}

function inputsOf({ senderOfEdge: { length }, basis, harmonics, atoms }: Block, state: HostState): Tensor[] {
  return [
    tf.tensor2d(basis, [length, basis.length / length]),
    tf.tensor2d(harmonics, [length, HARMONICS]),
    ...state.take(atoms),
  ];
}

export class PlainNetwork {
  private readonly model: PotentialModel;
  private readonly layers: readonly PlainLayer[];
  private readonly readoutFactor: number;

  constructor(model: PotentialModel) {
    this.model = model;
    this.readoutFactor = model.scale / Math.sqrt(model.readout.rows);
    this.layers = layerShapes(model.sizes).map((shape, layer) => {
      const upload = (kind: 'radial' | 'before' | 'after' | 'skip'): Tensor[] =>
        model.layers[layer][kind].map(({ rows, columns, values }: WeightMatrix) => {
          const factor = factorOf(model, kind, rows);
          return tf.tensor2d(
            values.map((value) => factor * value),
            [rows, columns],
          );
        });
      return {
        shape,
        radial: upload('radial'),
        before: upload('before'),
        after: upload('after'),
        skip: upload('skip'),
        gain: model.layers[layer].gain.map((values) => tf.tensor1d(values.slice())),
        couplings: shape.paths.map(({ a, b, c }) => {
          const buffer = tf.buffer([componentsOf(b), componentsOf(c) * componentsOf(a)]);
          for (const { i, j, k, value } of coupling(a, b, c)) buffer.set(value, j, k * componentsOf(a) + i);
          return buffer.toTensor();
        }),
      };
    });
  }

  dispose(): void {
    for (const { shape, ...tensors } of this.layers) tf.dispose(Object.values(tensors).flat());
  }

  async forward(elements: Int32Array, edges: EdgeList): Promise<Trace> {
    const known = this.model.offsets.length;
    const blocks = Array.from({ length: Math.ceil(elements.length / BLOCK_ATOMS) }, (_, index) =>
      blockOf(this.model, edges, index * BLOCK_ATOMS),
    );
    const states = [new HostState(elements.length, [known])];
    elements.forEach((element, site) => (states[0].arrays[0][site * known + element] = 1));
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
    return { elements, edges, blocks, states };
  }

  energies({ elements, states }: Trace): Float64Array {
    const [{ shift, offsets, readout }, [last]] = [this.model, states[states.length - 1].arrays];
    return Float64Array.from(elements, (element, site) =>
      readout.values.reduce(
        (total, weight, channel) => total + this.readoutFactor * weight * last[site * readout.rows + channel],
        shift + offsets[element],
      ),
    );
  }

  /** [edges, 3]: dE/d(vector) */
  async edgeGradients(trace: Trace): Promise<Float32Array> {
    const gradients = new Float32Array(3 * trace.edges.senders.length);
    const shares = new Float64Array(trace.elements.length).fill(1);
    for await (const { block, found } of this.backward(trace, shares, 'edges'))
      addEdgeGradients(gradients, trace.edges, block, found[0], found[1]);
    return gradients;
  }

  /** Adds the gradient of Σ share × energy over the atoms, for all weights but the offsets. */
  async addWeightGradients(sums: PotentialWeights, trace: Trace, shares: Float64Array): Promise<void> {
    const [{ rows, values }, [last]] = [sums.readout, trace.states[this.layers.length].arrays];
    last.forEach(
      (value, at) => (values[at % rows] += this.readoutFactor * shares[Math.floor(at / rows)] * value),
    );
    for await (const { layer, found } of this.backward(trace, shares, 'weights')) {
      const targets = WEIGHT_KINDS.flatMap((kind) =>
        sums.layers[layer][kind].map((array) =>
          'rows' in array
            ? { values: array.values, factor: factorOf(this.model, kind, array.rows) }
            : { values: array, factor: 1 },
        ),
      );
      for (const [index, { values: target, factor }] of targets.entries())
        for (let at = 0; at < target.length; at++) target[at] += factor * found[index][at];
    }
  }

  /**
   * Gives the gradient of Σ share × energy by each block's basis and harmonics, or by its layer's weights. Each block of
   * each layer is run again for it, so that no more than one is ever on the device.
   */
  private async *backward(
    { blocks, states }: Trace,
    shares: Float64Array,
    by: 'edges' | 'weights',
  ): AsyncGenerator<{ layer: number; block: Block; found: Float32Array[] }> {
    const { rows, values } = this.model.readout;
    let outgoing = new HostState(shares.length, [rows]);
    outgoing.arrays[0].forEach(
      (_, at, seed) => (seed[at] = this.readoutFactor * shares[Math.floor(at / rows)] * values[at % rows]),
    );
    for (const [layer, own] of [...this.layers.entries()].reverse()) {
      const incoming = new HostState(shares.length, states[layer].channels);
      for (const block of blocks) {
        const wanted = tf.tidy(() => {
          const seeds = outgoing.take(block.atoms.subarray(0, block.receivers));
          const [basis, harmonics, ...state] = inputsOf(block, states[layer]);
          const sources = by === 'edges' ? [basis, harmonics] : WEIGHT_KINDS.flatMap((kind) => own[kind]);
          return tf.grads(() =>
            tf.addN(
              runLayer(own, block, basis, harmonics, state).map((features, degree) =>
                tf.sum(tf.mul(features, seeds[degree])),
              ),
            ),
          )([...state, ...sources]);
        });
        await incoming.add(block.atoms, wanted.splice(0, incoming.channels.length));
        const found = await Promise.all(wanted.map((tensor) => tensor.data<'float32'>()));
        tf.dispose(wanted);
        yield { layer, block, found };
      }
      outgoing = incoming;
    }
  }
}
