import type { InputSize } from '../../nn/architecture.ts';
import type { Graph } from '../../graph/graph.ts';
import type { Task } from '../training/examples.ts';

/**
 * The task of a dataset that is one entry, a signal or a network. The job and each of its replicas make the same plan
 * from the entry and the settings: the job for the examples, the replicas for their graphs.
 */
export interface Plan {
  readonly input: InputSize;
  /** Each example's key is the entry's, a blank, and a `part`. */
  task(entry: { readonly entry: number; readonly structure: string }): Task;
  graph(part: string): Graph;
}

export const NO_ELEMENTS: ReadonlyMap<number, number> = new Map();
