/** The most numbers that can be summed at once: two for each column of the widest layer, and a count. */
const SLOT = 2048;

/** Replicas mostly arrive within a fraction of a millisecond, which is less than it takes to wake a thread. */
const SPINS = 20_000;

const [ARRIVED, GENERATION] = [0, 16];

export interface CollectiveMemory {
  readonly size: number;
  readonly signals: Int32Array;
  /** [2, size, SLOT]. Alternate sums use alternate halves, so a fast replica cannot overwrite what a slow one reads. */
  readonly slots: Float64Array;
}

export function createCollectiveMemory(size: number): CollectiveMemory {
  return {
    size,
    signals: new Int32Array(new SharedArrayBuffer(128)),
    slots: new Float64Array(new SharedArrayBuffer(2 * size * SLOT * 8)),
  };
}

/** Lets the threads of a run wait for each other. Every replica must make the same calls in the same order. */
export class Collective {
  readonly rank: number;
  readonly size: number;
  private readonly memory: CollectiveMemory;
  private sums = 0;

  constructor(memory: CollectiveMemory, rank: number) {
    this.memory = memory;
    this.rank = rank;
    this.size = memory.size;
  }

  barrier(): void {
    const { signals } = this.memory;
    const generation = Atomics.load(signals, GENERATION);
    if (Atomics.add(signals, ARRIVED, 1) === this.size - 1) {
      Atomics.store(signals, ARRIVED, 0);
      Atomics.add(signals, GENERATION, 1);
      Atomics.notify(signals, GENERATION);
      return;
    }
    for (let spin = 0; Atomics.load(signals, GENERATION) === generation; spin++) {
      if (spin >= SPINS) Atomics.wait(signals, GENERATION, generation);
    }
  }

  /** In place. The terms are added in the order of the ranks, so every replica gets the same bits. */
  sum(values: Float64Array): void {
    const { slots } = this.memory;
    const first = (this.sums++ % 2) * this.size * SLOT;
    slots.set(values, first + this.rank * SLOT);
    this.barrier();
    values.fill(0);
    for (let rank = 0; rank < this.size; rank++) {
      for (let index = 0; index < values.length; index++) values[index] += slots[first + rank * SLOT + index];
    }
  }
}
