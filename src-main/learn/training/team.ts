import { Random } from '../../base/random.ts';
import type { NetworkReading } from '../model/run-network.ts';
import { outputCount, sizeFactor, type Target } from '../model/targets.ts';
import { type Example, rowsOf, type Task } from './examples.ts';
import type { Preparation } from './learner.ts';
import type { StepOrder } from './replica.ts';
import { dealEvenly, inChunks, splitByMemory } from './step-plan.ts';

/** A `Replica`, wherever it runs. */
export interface ReplicaHandle {
  prepare(keys: readonly string[]): Promise<Preparation[]>;
  train(orders: readonly StepOrder[]): Promise<number[]>;
  predict(keys: readonly string[], dropoutSeed?: number): Promise<NetworkReading>;
}

export type SizedExample = Example & Extract<Preparation, { floats: number }>;

export interface SizedTask extends Task {
  readonly examples: readonly SizedExample[];
}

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
      const rows = batch.flatMap(rowsOf);
      const labelCounts = this.targets.map(
        (_, index) => rows.filter(({ labels }) => !Number.isNaN(labels[index])).length,
      );
      const parts = splitByMemory(batch, ({ floats }) => floats).map((part) =>
        dealEvenly(part, ({ work }) => work, this.replicas.length),
      );
      return (rank: number): StepOrder => ({
        step,
        learningRate,
        labelCounts,
        batchSize: batch.length,
        parts: parts.map((hands) =>
          hands[rank].map((example) => ({
            structure: example.structure,
            computed: example.computed,
            labels: rowsOf(example).map(({ labels, composition }) =>
              labels.map((label, index) => label / sizeFactor(this.targets[index], composition)),
            ),
          })),
        ),
      });
    });
    const [losses] = await Promise.all(
      this.replicas.map((replica, rank) => replica.train(shares.map((of) => of(rank)))),
    );
    return losses;
  }

  /** In the order of the examples. The chunks do not depend on the number of replicas. */
  async predict(
    examples: readonly SizedExample[],
    {
      dropoutSeed,
      onShare = () => undefined,
    }: { dropoutSeed?: number; onShare?: (share: number) => void } = {},
  ): Promise<NetworkReading> {
    const chunks = inChunks([...examples.keys()], 32).flatMap((chunk) =>
      splitByMemory(chunk, (index) => 2 * examples[index].floats),
    );
    const starts = new Int32Array(examples.length + 1);
    examples.forEach((example, index) => {
      starts[index + 1] =
        starts[index] + (example.outputs ?? rowsOf(example).length * outputCount(this.targets));
    });
    const outputs = new Float32Array(starts[examples.length]);
    let embeddings = new Float32Array();
    const predict = async (replica: ReplicaHandle, chunk: readonly number[]): Promise<void> => {
      const part = await replica.predict(
        chunk.map((index) => examples[index].structure),
        dropoutSeed,
      );
      const features = part.embeddings.length / chunk.length;
      if (embeddings.length === 0) embeddings = new Float32Array(examples.length * features);
      let from = 0;
      chunk.forEach((index, place) => {
        outputs.set(part.outputs.subarray(from, (from += starts[index + 1] - starts[index])), starts[index]);
        embeddings.set(part.embeddings.subarray(place * features, (place + 1) * features), index * features);
      });
    };
    await this.asTheyAreFree(chunks, predict, onShare);
    return { outputs, embeddings };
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
