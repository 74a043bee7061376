import type { Random } from '../base/random.ts';
import type { Edges, Links, Operations } from '../compute/operations.ts';
import type { RadialGrid } from '../compute/radial-grid.ts';
import { type Matrix, type Tensor, tf, type Vector } from '../compute/tensorflow.ts';
import type { Batch } from '../graph/batch.ts';
import { partOf, type Weight } from './weights.ts';

export type HostEdges = Pick<Batch, 'receiver' | 'sender' | 'distance' | 'edgeWeight'>;

/** Some devices refuse an empty tensor, so a batch of isolated atoms gets one edge that counts for nothing. */
const NO_EDGES: HostEdges = {
  receiver: new Int32Array(1),
  sender: new Int32Array(1),
  distance: new Float32Array(1),
  edgeWeight: new Float32Array(1),
};

/** One run of a network over a batch. It owns what it puts on the device, which must outlive the backward pass. */
export class Pass {
  readonly ops: Operations;
  readonly batch: Batch;
  /** The source of dropout while training; undefined while predicting. */
  readonly training: Random | undefined;
  /** The source of dropout in a Monte Carlo prediction. */
  readonly sampling: Random | undefined;
  /** What the layers measured for each `statistic` weight. */
  readonly statistics = new Map<Weight, Vector>();
  /** Terms that a network adds to the loss while it trains. */
  readonly penalties: Tensor[] = [];
  private readonly values: Float32Array;
  private readonly weights = new Map<Weight, Tensor>();
  private readonly owned: Tensor[] = [];

  constructor(ops: Operations, values: Float32Array, batch: Batch, training?: Random, sampling?: Random) {
    this.ops = ops;
    this.values = values;
    this.batch = batch;
    this.training = training;
    this.sampling = sampling;
  }

  weight(weight: Weight): Tensor {
    const tensor =
      this.weights.get(weight) ?? this.own(tf.tensor(partOf(this.values, weight), [...weight.shape]));
    this.weights.set(weight, tensor);
    return tensor;
  }

  matrix(weight: Weight): Matrix {
    return this.weight(weight) as Matrix;
  }

  vector(weight: Weight): Vector {
    return this.weight(weight) as Vector;
  }

  record(weight: Weight, measured: Vector): void {
    this.statistics.set(weight, this.own(measured));
  }

  upload(array: Float32Array | Int32Array): Vector {
    return this.own(tf.tensor1d(array));
  }

  uploadRows(array: Float32Array, width: number): Matrix {
    return this.own(tf.tensor2d(array, [array.length / width, width]));
  }

  links(from: Int32Array, to: Int32Array, weight: Float32Array, rows: number): Links {
    return { from: this.upload(from), to: this.upload(to), weight: this.upload(weight), rows };
  }

  /** Never empty. */
  hostEdges(edges: HostEdges = this.batch): HostEdges {
    return edges.receiver.length > 0 ? edges : NO_EDGES;
  }

  edges(grid: RadialGrid, edges?: HostEdges): Edges {
    const { receiver, sender, distance, edgeWeight } = this.hostEdges(edges);
    return {
      receiver: this.upload(receiver),
      sender: this.upload(sender),
      weight: this.upload(edgeWeight),
      position: this.upload(distance.map((length) => length / grid.spacing)),
    };
  }

  /** Sums a row for each edge into a row for each node, weighted. */
  edgesToReceivers({ receiver, weight }: Edges): Links {
    const from = this.upload(new Int32Array(receiver.size).map((_, edge) => edge));
    return { from, to: receiver, weight, rows: this.batch.nodeMultiplicity.length };
  }

  dispose(): void {
    tf.dispose(this.owned);
  }

  private own<T extends Tensor>(tensor: T): T {
    this.owned.push(tf.keep(tensor));
    return tensor;
  }
}
