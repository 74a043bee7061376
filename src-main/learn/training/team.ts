import { Random } from '../../base/random.ts';
import { decodeOutputs, type Estimate, outputCount, type Target } from '../model/targets.ts';
import type { Example } from './examples.ts';
import type { Preparation, StepOrder } from './replica.ts';
import { dealEvenly, inChunks, splitByMemory } from './step-plan.ts';

/** A `Replica`, wherever it runs. */
export interface ReplicaHandle {
  prepare(keys: readonly string[]): Promise<Preparation[]>;
  train(orders: readonly StepOrder[]): Promise<number[]>;
  predict(keys: readonly string[]): Promise<Float32Array>;
}

export type SizedExample = Example & Extract<Preparation, { floats: number }>;

export interface Step {
  readonly step: number;
  readonly learningRate: number;
  readonly batch: readonly SizedExample[];
}

export function batchesOfEpoch(
  training: readonly SizedExample[],
  size: number,
  seed: number,
  epoch: number,
): SizedExample[][] {
  return inChunks(new Random(seed, epoch).shuffled(training), size);
}

/** Shares work among the replicas of a run. */
export class Team {
  private readonly replicas: readonly ReplicaHandle[];
  private readonly targets: readonly Target[];

  constructor(replicas: readonly ReplicaHandle[], targets: readonly Target[]) {
    this.replicas = replicas;
    this.targets = targets;
  }

  /** `onShare` may throw to stop the work. */
  async prepare(examples: readonly Example[], onShare: (share: number) => void): Promise<Preparation[]> {
    const chunks = inChunks(examples, Math.min(256, Math.ceil(examples.length / (4 * this.replicas.length))));
    const prepare = (replica: ReplicaHandle, chunk: readonly Example[]): Promise<Preparation[]> =>
      replica.prepare(chunk.map(({ structure }) => structure));
    return (await this.asTheyAreFree(chunks, prepare, onShare)).flat();
  }

  /** The loss of each step, up to the first that is NaN. */
  async train(steps: readonly Step[]): Promise<number[]> {
    const shares = steps.map(({ step, learningRate, batch }) => {
      const labelCounts = this.targets.map(
        (_, index) => batch.filter(({ labels }) => !Number.isNaN(labels[index])).length,
      );
      const parts = splitByMemory(batch, ({ floats }) => floats).map((part) =>
        dealEvenly(part, ({ work }) => work, this.replicas.length),
      );
      return (rank: number): StepOrder => ({
        step,
        learningRate,
        labelCounts,
        batchSize: batch.length,
        parts: parts.map((hands) => hands[rank].map(({ structure, labels }) => ({ structure, labels }))),
      });
    });
    const [losses] = await Promise.all(
      this.replicas.map((replica, rank) => replica.train(shares.map((of) => of(rank)))),
    );
    return losses;
  }

  /** [examples][targets]. The chunks do not depend on the number of replicas. */
  async predict(
    examples: readonly SizedExample[],
    onShare: (share: number) => void = () => undefined,
  ): Promise<Estimate[][]> {
    const chunks = inChunks(examples, 32).flatMap((chunk) =>
      splitByMemory(chunk, ({ floats }) => 2 * floats),
    );
    const width = outputCount(this.targets);
    const estimates = new Map<SizedExample, Estimate[]>();
    const predict = async (replica: ReplicaHandle, chunk: readonly SizedExample[]): Promise<void> => {
      const outputs = await replica.predict(chunk.map(({ structure }) => structure));
      chunk.forEach((example, row) =>
        estimates.set(example, decodeOutputs(this.targets, outputs.subarray(row * width))),
      );
    };
    await this.asTheyAreFree(chunks, predict, onShare);
    return examples.map((example) => estimates.get(example) ?? []);
  }

  private async asTheyAreFree<Chunk, Result>(
    chunks: readonly Chunk[],
    work: (replica: ReplicaHandle, chunk: Chunk) => Promise<Result>,
    onShare: (share: number) => void,
  ): Promise<Result[]> {
    const results = new Array<Result>(chunks.length);
    const waiting = chunks.entries();
    let done = 0;
    // Even after a failure, wait for all: a thread must not be ended while it writes to the graph cache.
    const outcomes = await Promise.allSettled(
      this.replicas.map(async (replica) => {
        for (const [index, chunk] of waiting) {
          results[index] = await work(replica, chunk);
          onShare(++done / chunks.length);
        }
      }),
    );
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return results;
  }
}
