import { z } from 'zod';
import type { Links } from '../../../compute/operations.ts';
import { type Matrix, tf } from '../../../compute/tensorflow.ts';
import { COMMON_RECIPE, defineArchitecture, nearestWithin } from '../../../nn/architecture.ts';
import { dense, perceptron } from '../../../nn/layers/basic.ts';
import { normalisedStack } from '../../../nn/layers/normalised-stack.ts';
import { gaussianBasis, type RadialEdges, radialEdges } from '../../../nn/layers/radial.ts';
import type { Network } from '../../../nn/network.ts';
import { usualOptions } from '../../../nn/options.ts';
import type { Pass } from '../../../nn/pass.ts';
import { WeightScope } from '../../../nn/weights.ts';

export const ginOptions = z.strictObject({
  ...usualOptions({ width: 128, layers: 3, dropout: 0.1 }),
  pooling: z.enum(['mean', 'sum', 'max']).default('mean').meta({
    title: 'Pooling',
    description: 'How atoms combine: sum for a target that grows with the cell, such as a total energy',
  }),
  edgeFeatures: z.boolean().default(true).meta({
    title: 'Edge features',
    description: 'Let messages depend on the distance, which makes it GINE',
  }),
  ...usualOptions({ cutoff: 5, neighbors: 0, gaussians: 21 }),
});

type GinOptions = z.output<typeof ginOptions>;

/**
 * GIN (Xu et al., ICLR 2019) is mlp(x_i + Σ_j x_j).
 * GINE (Hu et al., ICLR 2020) is mlp(x_i + Σ_j relu(x_j + e_ij W + b)).
 */
function isomorphismConvolution(
  scope: WeightScope,
  { width, gaussians, edgeFeatures }: GinOptions,
): (pass: Pass, x: Matrix, neighborhood: RadialEdges & { toReceivers: Links }) => Matrix {
  const ofLength = edgeFeatures
    ? dense(scope.child('length'), gaussians, width, { role: 'table' })
    : undefined;
  const update = perceptron(scope.child('update'), [width, width, width], 'relu');
  return (pass, x, { edges, basis, toReceivers }) => {
    const { ops } = pass;
    const gathered = ofLength
      ? ops.sparseSum(ops.edgeFeatures(null, x, ofLength(pass, basis), edges, 'relu'), toReceivers)
      : ops.sparseSum(x, { ...toReceivers, from: edges.sender });
    return update(pass, tf.add(x, gathered));
  };
}

/** Everything but the head. */
export function ginBody(scope: WeightScope, options: GinOptions): Network {
  const { width, layers, cutoff, gaussians, pooling } = options;
  const basis = gaussianBasis(cutoff, gaussians, cutoff / (gaussians - 1));
  const stack = normalisedStack(scope, options, (block) => isomorphismConvolution(block, options));
  return {
    weights: scope.weights,
    pooling,
    floatsPer: { node: 16 * width * layers, edge: width * (layers + 1) },
    nodeFeatures(pass) {
      const radial = radialEdges(pass, basis);
      return stack(pass, { ...radial, toReceivers: pass.edgesToReceivers(radial.edges) });
    },
  };
}

export const gin = defineArchitecture({
  help: 'The graph isomorphism network: sums its neighbours, then a small dense network; a strong simple baseline',
  recipe: COMMON_RECIPE,
  options: ginOptions,
  graph: nearestWithin,
  build(options, outputs) {
    const scope = new WeightScope();
    const body = ginBody(scope, options);
    const head = perceptron(
      scope.child('head'),
      [options.width, options.width / 2, outputs],
      'relu',
      'table',
    );
    return { ...body, head };
  },
});
