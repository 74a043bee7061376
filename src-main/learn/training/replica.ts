import { mix32 } from '../../base/random.ts';
import { Heap } from '../../compute/wasm/heap.ts';
import { partOf, totalSize, type Weight } from '../../nn/weights.ts';
import type { ModelDescription } from '../model/model.ts';
import type { NetworkReading } from '../model/run-network.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import { type Collective, type CollectiveMemory, createCollectiveMemory } from './collective.ts';
import type { Learner, Preparation, StepExample } from './learner.ts';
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

export function createSharedState(
  weights: readonly Weight[],
  replicas: number,
  isMixed: boolean,
): SharedState {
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
  readonly parts: readonly (readonly StepExample[])[];
}

export interface ReplicaSetup {
  readonly description: ModelDescription;
  readonly settings: TrainingSettings;
  readonly shared: SharedState;
  readonly rank: number;
  /** Weights whose predictions the model is held to, so that it does not forget them. */
  readonly anchor?: Float32Array;
}

/** One worker of a run. It computes gradients for its share of each batch, then updates its share of the weights. */
export class Replica {
  private readonly setup: ReplicaSetup;
  private readonly weights: readonly Weight[];
  private readonly learner: Learner;
  private readonly collective: Collective;
  private readonly ownWeights: readonly Weight[];

  constructor(setup: ReplicaSetup, weights: readonly Weight[], learner: Learner, collective: Collective) {
    [this.setup, this.weights, this.learner, this.collective] = [setup, weights, learner, collective];
    const costOf = ({ role, size }: Weight): number =>
      (role === 'matrix' && setup.settings.optimizer === 'muon' ? 20 : 1) * size;
    this.ownWeights = dealEvenly(weights, costOf, collective.size)[collective.rank];
  }

  prepare(keys: readonly string[]): Preparation[] {
    return this.learner.prepare(keys);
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
    return this.learner.predict(this.setup.shared.working, keys, dropoutSeed);
  }

  private async accumulateGradient({ step, parts, labelCounts, batchSize }: StepOrder): Promise<number> {
    const { shared, settings, rank } = this.setup;
    const total = shared.gradients[rank].fill(0);
    const stepSeed = mix32(mix32(settings.seed) + step);
    let loss = 0;
    for (const [index, part] of parts.entries()) {
      const partSeed = stepSeed + index * this.collective.size + rank;
      const batch = { batchSize, labelCounts, stepSeed, partSeed };
      const result = await this.learner.gradient(shared.working, part, batch);
      if (result === undefined) continue;
      loss += result.loss;
      for (const { role, offset, size } of this.weights) {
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
