import { z } from 'zod';
import { tf } from '../../../compute/tensorflow.ts';
import { COMMON_RECIPE, defineArchitecture, nearestWithin } from '../../../nn/architecture.ts';
import { batchNorm, chain, dense, perceptron, repeat } from '../../../nn/layers/basic.ts';
import { featureEmbedding, oneHotFeatures, tabulatedFeatures } from '../../../nn/layers/embedding.ts';
import { type Convolution, gaussianBasis, radialEdges } from '../../../nn/layers/radial.ts';
import { usualOptions } from '../../../nn/options.ts';
import { byFanIn, WeightScope } from '../../../nn/weights.ts';

/**
 * Xie and Grossman, Phys. Rev. Lett. 120, 145301 (2018), equation 5, with z = [x_i, x_j, e]:
 *
 *     x_i + Σ_j sigmoid(z W_f + b_f) softplus(z W_s + b_s)
 *
 * z W is split into its three terms, so the products are taken per node and per knot, never per edge.
 */
function crystalGraphConvolution(scope: WeightScope, width: number, gaussians: number): Convolution {
  const initial = byFanIn(2 * width + gaussians);
  const ofNodes = dense(scope.child('nodes'), width, 4 * width, { initial, bias: false });
  const ofLength = dense(scope.child('length'), gaussians, 2 * width, { initial, role: 'table' });
  return (pass, x, { edges, basis }) =>
    tf.add(x, pass.ops.gatedSum(ofNodes(pass, x), ofLength(pass, basis), edges));
}

export const cgcnn = defineArchitecture({
  help: 'The crystal graph convolutional network of Xie and Grossman, as it is usually run in PyTorch Geometric',
  // Under the cosine schedule this averages to the usual constant 0.001.
  recipe: { ...COMMON_RECIPE, learningRate: 2e-3, loss: 'mse', clip: 0 },
  options: z.strictObject({
    ...usualOptions({ width: 128, layers: 3 }),
    headWidth: usualOptions({ width: 64 }).width.meta({
      title: 'Head width',
      description: 'Features after pooling',
    }),
    ...usualOptions({ cutoff: 5, neighbors: 0, gaussians: 41 }),
    gaussianWidth: z.number().min(0.05).max(2).default(0.5).meta({
      title: 'Gaussian width (Å)',
      description: 'Standard deviation of each basis function',
    }),
    elements: z.enum(['one-hot', 'tabulated']).default('one-hot').meta({
      title: 'Element features',
      description: 'The element’s identity alone, or its group, period, electronegativity and radius',
    }),
  }),
  graph: nearestWithin,
  build({ width, layers, headWidth, cutoff, gaussians, gaussianWidth, elements }, outputs) {
    const scope = new WeightScope();
    const basis = gaussianBasis(cutoff, gaussians, gaussianWidth);
    const features = elements === 'one-hot' ? oneHotFeatures(92) : tabulatedFeatures();
    const embed = featureEmbedding(scope.child('embed'), features, width);
    const blocks = repeat(scope, layers, (block) => ({
      convolve: crystalGraphConvolution(block, width, gaussians),
      norm: batchNorm(block.child('norm'), width),
    }));
    return {
      weights: scope.weights,
      pooling: 'mean',
      floatsPer: { node: 16 * width * layers, edge: 2 * width * layers },
      head: perceptron(scope.child('head'), [width, headWidth, outputs], 'softplus', 'table'),
      nodeFeatures(pass) {
        const radial = radialEdges(pass, basis);
        return chain(embed(pass), blocks, (x, { convolve, norm }) =>
          tf.add(x, pass.ops.activate(norm(pass, convolve(pass, x, radial)), 'softplus')),
        );
      },
    };
  },
});
