// How the threads of one evaluation keep in step. An evaluation can take under a millisecond, so there are no messages.
import { COUNT_NAMES, type Counts } from './structure-layout.ts';

/** Each on a cache line of its own. */
const [ARRIVED, MEETING, FAILED, COUNTS, ORDERS] = [0, 16, 32, 48, 64];
const LINE = 16;

/** About a tenth of a millisecond. Waking a thread that sleeps takes nearly as long. */
const SPINS = 30_000;

export class Signals {
  readonly words: Int32Array;

  constructor(words: Int32Array) {
    this.words = words;
  }

  static forThreads(threads: number): Signals {
    return new Signals(new Int32Array(new SharedArrayBuffer(4 * (ORDERS + LINE * threads))));
  }

  /** By thread 0, which then does its own share. */
  start(counts: Counts): void {
    COUNT_NAMES.forEach((name, index) => (this.words[COUNTS + index] = counts[name]));
    for (let thread = 1; thread < counts.threads; thread++) this.raise(ORDERS + LINE * thread);
  }

  /** Waits for the order after the `done` that this thread has had. */
  nextOrder(thread: number, done: number): Counts {
    this.awaitChange(ORDERS + LINE * thread, done);
    return Object.fromEntries(COUNT_NAMES.map((name, index) => [name, this.words[COUNTS + index]])) as Counts;
  }

  meet(threads: number): void {
    const meeting = Atomics.load(this.words, MEETING);
    if (Atomics.add(this.words, ARRIVED, 1) === threads - 1) {
      Atomics.store(this.words, ARRIVED, 0);
      this.raise(MEETING);
    } else if (Atomics.load(this.words, FAILED) === 0) {
      this.awaitChange(MEETING, meeting);
    }
    if (Atomics.load(this.words, FAILED) === 1) throw new Error('A thread of the potential failed.');
  }

  /** Ends every wait for this thread, for good. */
  fail(): void {
    Atomics.store(this.words, FAILED, 1);
    this.raise(MEETING);
  }

  private raise(word: number): void {
    Atomics.add(this.words, word, 1);
    Atomics.notify(this.words, word);
  }

  private awaitChange(word: number, old: number): void {
    for (let spin = 0; Atomics.load(this.words, word) === old; spin++)
      if (spin > SPINS) Atomics.wait(this.words, word, old);
  }
}
