import type { Matrix } from '../compute/tensorflow.ts';
import { gather } from './layers/messages.ts';
import type { Pass } from './pass.ts';
import { pool, type Pooling } from './pooling.ts';
import type { LayerWeight, Weight } from './weights.ts';

/** Every network gives each node features. It reads its outputs from the nodes before pooling, or by a head after it. */
export interface Network {
  readonly weights: readonly LayerWeight[];
  readonly pooling: Pooling;
  /** [nodes, features] */
  nodeFeatures(pass: Pass): Matrix;
  /** [nodes, features] to each node's share of the outputs, [nodes, outputs]. */
  readonly readOut?: (pass: Pass, features: Matrix) => Matrix;
  /** [nodes, features] to [graphs, features], in place of the plain pooling. */
  readonly pool?: (pass: Pass, features: Matrix) => Matrix;
  /** [nodes, features] to [sites, outputs], where a site is more than its node. */
  readonly rows?: (pass: Pass, features: Matrix) => Matrix;
  /** [graphs, features] to [graphs, outputs]. */
  readonly head?: (pass: Pass, pooled: Matrix) => Matrix;
  /** What each element adds to each output, [elements, outputs]; training starts it from a fit to the compositions. */
  readonly elementOffsets?: Weight;
  /** Roughly how many floats a training step holds for each node and each edge, on the CPU. */
  readonly floatsPer: { readonly node: number; readonly edge: number };
}

export function applyReadOut(network: Network, pass: Pass, features: Matrix): Matrix {
  return network.readOut?.(pass, features) ?? features;
}

export function applyHead(network: Network, pass: Pass, pooled: Matrix): Matrix {
  return network.head?.(pass, pooled) ?? pooled;
}

/** [graphs, outputs] */
export function forward(network: Network, pass: Pass, features = network.nodeFeatures(pass)): Matrix {
  const shares = applyReadOut(network, pass, features);
  return applyHead(network, pass, network.pool?.(pass, shares) ?? pool(pass, shares, network.pooling));
}

/** [sites of all graphs, outputs], for a network without a head. */
export function forwardBySite(network: Network, pass: Pass, features = network.nodeFeatures(pass)): Matrix {
  return (
    network.rows?.(pass, features) ??
    gather(pass, applyReadOut(network, pass, features), pass.batch.nodeOfSite)
  );
}
