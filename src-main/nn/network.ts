import type { Matrix } from '../compute/tensorflow.ts';
import type { Pass } from './pass.ts';
import { pool, type Pooling } from './pooling.ts';
import type { Weight } from './weights.ts';

/** Every network gives each node features, pools them over the graph, and maps the result to its outputs. */
export interface Network {
  readonly weights: readonly Weight[];
  readonly pooling: Pooling;
  /** [nodes, features] */
  nodeFeatures(pass: Pass): Matrix;
  /** [graphs, features] to [graphs, outputs]. Absent where the nodes' features are already their shares of the outputs. */
  readonly head?: (pass: Pass, pooled: Matrix) => Matrix;
  /** What each element adds to each output, [elements, outputs]; training starts it from a fit to the compositions. */
  readonly elementOffsets?: Weight;
  /** Roughly how many floats a training step holds for each node and each edge, on the CPU. */
  readonly floatsPer: { readonly node: number; readonly edge: number };
}

export function applyHead(network: Network, pass: Pass, pooled: Matrix): Matrix {
  return network.head?.(pass, pooled) ?? pooled;
}

/** [graphs, outputs] */
export function forward(network: Network, pass: Pass): Matrix {
  return applyHead(network, pass, pool(pass, network.nodeFeatures(pass), network.pooling));
}
