import { crc32 } from 'node:zlib';
import { UserError } from '../../base/errors.ts';
import { mix32, Random } from '../../base/random.ts';
import { Heap } from '../../compute/wasm/heap.ts';
import { type Graph, graphSize } from '../../graph/graph.ts';
import type { Network } from '../../nn/network.ts';
import { partOf, totalSize, type Weight } from '../../nn/weights.ts';
import { checkGraphFits, floatsNeeded } from '../model/memory-limit.ts';
import type { ModelDescription } from '../model/model.ts';
import type { NetworkReading } from '../model/run-network.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import { type Collective, type CollectiveMemory, createCollectiveMemory } from './collective.ts';
import type { Engine } from './engine.ts';
import { BYSTANDER, type GraphLoader } from './graph-loader.ts';
import type { Shard } from './objective.ts';
import { type OptimizerState, updateWeight } from './optimizer.ts';
import { dealEvenly } from './step-plan.ts';

/** What all the replicas of a run see in shared memory. */
export interface SharedState extends OptimizerState {
  /** One for each replica. */
  readonly gradients: readonly Float32Array[];
  /** What the network computes with: the master weights, or in mixed precision their 16-bit roundings. */
  readonly working: Float32Array;
  readonly collective: CollectiveMemory;
}

export function createSharedState({ weights }: Network, replicas: number, isMixed: boolean): SharedState {
  const array = (): Float32Array => new Float32Array(new SharedArrayBuffer(4 * totalSize(weights)));
  const values = array();
  return {
    values,
    working: isMixed ? array() : values,
    firstMoment: array(),
    secondMoment: array(),
    gradients: Array.from({ length: replicas }, array),
    collective: createCollectiveMemory(replicas),
  };
}

export function roundToWorking({ values, working }: SharedState, weight: Weight): void {
  const master = partOf(values, weight);
  working.set(weight.role === 'statistic' ? master : master.map(Math.f16round), weight.offset);
}

/** One replica's share of one update. */
export interface StepOrder {
  /** From 1. */
  readonly step: number;
  readonly learningRate: number;
  readonly batchSize: number;
  readonly labelCounts: readonly number[];
  /** All replicas have as many parts, some perhaps empty. */
  readonly parts: readonly (readonly { readonly structure: string; readonly labels: Shard['labels'] }[])[];
}

/** What a structure's graph costs, or why it has none. */
export type Preparation = { readonly floats: number; readonly work: number } | { readonly reason: string };

/** About as many edges take the time of one node, in every model here. */
const EDGES_PER_NODE_OF_WORK = 15;

export interface ReplicaSetup {
  readonly description: ModelDescription;
  readonly settings: TrainingSettings;
  readonly shared: SharedState;
  readonly rank: number;
}

/** One worker of a run. It computes gradients for its share of each batch, then updates its share of the weights. */
export class Replica {
  private readonly setup: ReplicaSetup;
  private readonly loader: GraphLoader;
  private readonly engine: Engine;
  private readonly collective: Collective;
  private readonly network: Network;

  private readonly ownWeights: readonly Weight[];

  constructor(
    setup: ReplicaSetup,
    network: Network,
    loader: GraphLoader,
    engine: Engine,
    collective: Collective,
  ) {
    this.setup = setup;
    this.loader = loader;
    this.engine = engine;
    this.collective = collective;
    this.network = network;

    const costOf = ({ role, size }: Weight): number =>
      (role === 'matrix' && setup.settings.optimizer === 'muon' ? 20 : 1) * size;
    this.ownWeights = dealEvenly(this.network.weights, costOf, collective.size)[collective.rank];
  }

  /** Builds and caches the graphs that are not cached yet. */
  prepare(keys: readonly string[]): Preparation[] {
    const preparations = keys.map((key) => {
      try {
        const graph = this.loader.graph(key);
        const { nodes, edges } = graphSize(graph);
        // Moving atoms ends their equivalence.
        const growth =
          this.setup.settings.augment.length > 0 ? Math.max(1, graph.nodeOfSite.length / nodes) : 1;
        const size = { nodes: nodes * growth, edges: edges * growth };
        checkGraphFits(this.network, size);
        return {
          floats: floatsNeeded(this.network, size),
          work: size.nodes + size.edges / EDGES_PER_NODE_OF_WORK,
        };
      } catch (error) {
        if (error instanceof UserError) return { reason: error.message };
        throw error;
      }
    });
    this.loader.save?.();
    return preparations;
  }

  /** Returns the loss of each step. The last is NaN if a step was not finite; it then changed nothing. */
  async train(orders: readonly StepOrder[]): Promise<number[]> {
    const heap = await Heap.open();
    const losses: number[] = [];
    for (const order of orders) {
      const loss = this.update(heap, order, await this.accumulateGradient(order));
      losses.push(loss);
      if (Number.isNaN(loss)) break;
    }
    return losses;
  }

  predict(keys: readonly string[], dropoutSeed?: number): Promise<NetworkReading> {
    const graphs = keys.map((key) => this.loader.graph(key));
    return this.engine.predict(this.setup.shared.working, graphs, dropoutSeed);
  }

  /** The draw depends on the step and the structure, not on which replica holds it. */
  private trainingGraph(key: string, stepSeed: number): Graph {
    return this.loader.varied?.(key, new Random(stepSeed, crc32(key))) ?? this.loader.graph(key);
  }

  private async accumulateGradient({ step, parts, labelCounts, batchSize }: StepOrder): Promise<number> {
    const { shared, settings, rank, description } = this.setup;
    const total = shared.gradients[rank].fill(0);
    const stepSeed = mix32(mix32(settings.seed) + step);
    let loss = 0;
    for (const [index, part] of parts.entries()) {
      // Only the CPU's replicas share their batch statistics.
      if (
        part.length === 0 &&
        (settings.device !== 'cpu' || !this.network.weights.some(({ role }) => role === 'statistic'))
      )
        continue;
      const result = await this.engine.gradient(shared.working, {
        graphs:
          part.length > 0
            ? part.map(({ structure }) => this.trainingGraph(structure, stepSeed))
            : [BYSTANDER],
        labels: part.length > 0 ? part.flatMap(({ labels }) => labels) : [description.targets.map(() => NaN)],
        share: part.length / batchSize,
        labelCounts,
        targetWeights: settings.targetWeights,
        seed: stepSeed + index * this.collective.size + rank,
      });
      loss += result.loss;
      for (const { role, offset, size } of this.network.weights) {
        const share = role === 'statistic' ? part.length / batchSize : 1;
        for (let cell = offset; cell < offset + size; cell++) total[cell] += share * result.gradient[cell];
      }
    }
    return loss;
  }

  private update(heap: Heap, { step, learningRate }: StepOrder, ownLoss: number): number {
    const { shared, settings } = this.setup;
    const [total, ...others] = shared.gradients;
    this.collective.barrier();
    let squares = 0;
    for (const { role, offset, size } of this.ownWeights) {
      for (const other of others)
        for (let cell = offset; cell < offset + size; cell++) total[cell] += other[cell];
      if (role !== 'statistic')
        for (let cell = offset; cell < offset + size; cell++) squares += total[cell] * total[cell];
    }
    const sums = Float64Array.of(ownLoss, squares);
    this.collective.sum(sums);
    const [loss, norm] = [sums[0], Math.sqrt(sums[1])];
    if (!Number.isFinite(loss + norm)) return NaN;
    const gradientScale = settings.clip > 0 ? Math.min(1, settings.clip / (norm + 1e-6)) : 1;
    for (const weight of this.ownWeights) {
      updateWeight(heap, shared, weight, total, { step, learningRate, gradientScale }, settings);
      if (settings.precision === 'mixed') roundToWorking(shared, weight);
    }
    this.collective.barrier();
    return loss;
  }
}
