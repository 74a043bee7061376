import { Random } from '../../base/random.ts';
import type { Operations } from '../../compute/operations.ts';
import { type Tensor, tf } from '../../compute/tensorflow.ts';
import { batchGraphs } from '../../graph/batch.ts';
import type { Graph } from '../../graph/graph.ts';
import type { Network } from '../../nn/network.ts';
import { Pass } from '../../nn/pass.ts';
import { totalSize, type Weight } from '../../nn/weights.ts';
import { type NetworkReading, readNetwork } from '../model/run-network.ts';
import { isPerSite, type Target } from '../model/targets.ts';
import type { Objective, Shard } from './objective.ts';

export interface ShardResult {
  readonly loss: number;
  /** Laid out as the weights are. In the place of a statistic stands what the shard measured for it. */
  readonly gradient: Float32Array;
}

/** A model on one device, in this thread or in another process. */
export interface Engine<Input = Graph, Part = Shard> {
  /** The result's array is valid until the next call. */
  gradient(values: Float32Array, shard: Part): Promise<ShardResult>;
  predict(values: Float32Array, inputs: readonly Input[], dropoutSeed?: number): Promise<NetworkReading>;
}

export class LocalEngine implements Engine {
  private readonly ops: Operations;
  private readonly perSite: boolean;
  private readonly objective: Objective;
  private readonly network: Network;
  private readonly trained: readonly Weight[];
  private readonly flat: Float32Array;

  constructor(ops: Operations, network: Network, targets: readonly Target[], objective: Objective) {
    [this.ops, this.network, this.perSite, this.objective] = [ops, network, isPerSite(targets), objective];
    this.trained = this.network.weights.filter(({ role }) => role !== 'statistic');
    this.flat = new Float32Array(totalSize(this.network.weights));
  }

  async gradient(values: Float32Array, shard: Shard): Promise<ShardResult> {
    const { graphs, seed, share = 1 } = shard;
    const pass = new Pass(this.ops, values, batchGraphs(graphs), new Random(seed));
    const { value, grads } = tf.tidy(() =>
      tf.valueAndGrads(() => {
        const loss = this.objective.loss(this.network, pass, shard);
        return pass.penalties.reduce((total, penalty) => tf.add(total, tf.mul(penalty, share)), loss);
      })(this.trained.map((weight) => pass.weight(weight))),
    );
    try {
      const results = [
        ...this.trained.map((weight, index): [Weight, Tensor] => [weight, grads[index]]),
        ...pass.statistics,
      ];
      await Promise.all(
        results.map(async ([{ offset }, tensor]) => {
          this.flat.set(await tensor.data(), offset);
        }),
      );
      return { loss: (await value.data())[0], gradient: this.flat };
    } finally {
      tf.dispose([value, grads]);
      pass.dispose();
    }
  }

  predict(values: Float32Array, graphs: readonly Graph[], dropoutSeed?: number): Promise<NetworkReading> {
    return readNetwork(
      { ops: this.ops, network: this.network, perSite: this.perSite },
      values,
      graphs,
      dropoutSeed,
    );
  }
}
