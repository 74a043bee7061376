import type { Operations } from '../operations.ts';
import { edgeOperations } from './edge-operations.ts';
import { Heap } from './heap.ts';
import { nodeOperations } from './node-operations.ts';
import { normOperations, type SumAcrossReplicas } from './norm-operations.ts';

export interface FusedOptions {
  readonly halfStorage?: boolean;
  /** Left out by a replica that works alone. */
  readonly sumAcrossReplicas?: SumAcrossReplicas;
}

/** Makes wasm the active backend. */
export async function openFusedOperations(options: FusedOptions = {}): Promise<Operations> {
  const context = { heap: await Heap.open(), halfStorage: options.halfStorage ?? false };
  return {
    ...nodeOperations(context),
    ...edgeOperations(context),
    ...normOperations(context, options.sumAcrossReplicas ?? (() => undefined)),
  };
}
