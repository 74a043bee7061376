import type { NetworkReading } from '../model/run-network.ts';
import type { ShardResult } from './engine.ts';
import type { Example } from './examples.ts';

/** What an example costs, or why it cannot be learned. `outputs` is how many it has, if that is not the same for every row. */
export type Preparation =
  { readonly floats: number; readonly work: number; readonly outputs?: number } | { readonly reason: string };

/** An example on its way to a replica. */
export interface StepExample extends Pick<Example, 'structure' | 'computed'> {
  /** [rows][targets]. A total is given per atom. */
  readonly labels: readonly (readonly number[])[];
}

/** What a part of a batch must know of the whole. */
export interface BatchFacts {
  readonly batchSize: number;
  /** The known labels of each target. */
  readonly labelCounts: readonly number[];
  /** The same for all parts, so that an example's draws do not depend on which replica holds it. */
  readonly stepSeed: number;
  readonly partSeed: number;
}

/** A model and its data, as one replica sees them. Examples are named by the keys of their structures. */
export interface Learner {
  prepare(keys: readonly string[]): Preparation[];
  /** Undefined if the part adds nothing. The result's array is valid until the next call. */
  gradient(
    values: Float32Array,
    part: readonly StepExample[],
    batch: BatchFacts,
  ): Promise<ShardResult | undefined>;
  predict(values: Float32Array, keys: readonly string[], dropoutSeed?: number): Promise<NetworkReading>;
}
