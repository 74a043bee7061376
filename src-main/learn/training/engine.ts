import { Random } from '../../base/random.ts';
import type { Operations } from '../../compute/operations.ts';
import { type Tensor, tf } from '../../compute/tensorflow.ts';
import { batchGraphs } from '../../graph/batch.ts';
import type { Graph } from '../../graph/graph.ts';
import { forward, forwardBySite, type Network } from '../../nn/network.ts';
import { Pass } from '../../nn/pass.ts';
import { totalSize, type Weight } from '../../nn/weights.ts';
import { type ModelDescription, networkOf } from '../model/model.ts';
import { type NetworkReading, readNetwork } from '../model/run-network.ts';
import { isPerSite } from '../model/targets.ts';
import { type LossName, shardLoss } from './loss.ts';

/** The graphs of a batch that one replica takes at once. */
export interface Shard {
  readonly graphs: readonly Graph[];
  /** [rows][targets]. A row is a graph, or with per-site targets a site. */
  readonly labels: readonly (readonly number[])[];
  /** The known labels of each target in the whole batch. */
  readonly labelCounts: readonly number[];
  readonly targetWeights?: readonly number[];
  /** Of the batch’s graphs. */
  readonly share?: number;
  /** Of dropout. */
  readonly seed: number;
}

export interface ShardResult {
  readonly loss: number;
  /** Laid out as the weights are. In the place of a statistic stands what the shard measured for it. */
  readonly gradient: Float32Array;
}

/** A network on one device, in this thread or in another process. */
export interface Engine {
  /** The result's array is valid until the next call. */
  gradient(values: Float32Array, shard: Shard): Promise<ShardResult>;
  predict(values: Float32Array, graphs: readonly Graph[], dropoutSeed?: number): Promise<NetworkReading>;
}

export class LocalEngine implements Engine {
  private readonly ops: Operations;
  private readonly description: ModelDescription;
  private readonly loss: LossName;
  private readonly network: Network;
  private readonly trained: readonly Weight[];
  private readonly flat: Float32Array;

  constructor(ops: Operations, description: ModelDescription, loss: LossName) {
    this.ops = ops;
    this.description = description;
    this.loss = loss;
    this.network = networkOf(description);
    this.trained = this.network.weights.filter(({ role }) => role !== 'statistic');
    this.flat = new Float32Array(totalSize(this.network.weights));
  }

  async gradient(values: Float32Array, shard: Shard): Promise<ShardResult> {
    const { graphs, labels, labelCounts, targetWeights, seed, share = 1 } = shard;
    const { targets } = this.description;
    const outputsOf = isPerSite(targets) ? forwardBySite : forward;
    const pass = new Pass(this.ops, values, batchGraphs(graphs), new Random(seed));
    const { value, grads } = tf.tidy(() =>
      tf.valueAndGrads(() => {
        const loss = shardLoss(
          outputsOf(this.network, pass),
          targets,
          labels,
          labelCounts,
          this.loss,
          targetWeights,
        );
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
    const { ops, network, description } = this;
    return readNetwork(
      { ops, network, perSite: isPerSite(description.targets) },
      values,
      graphs,
      dropoutSeed,
    );
  }
}
