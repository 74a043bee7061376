import { z } from 'zod';
import { type Matrix, tf } from '../../../compute/tensorflow.ts';
import { COMMON_RECIPE, defineArchitecture, nearestWithin } from '../../../nn/architecture.ts';
import { dense, perceptron } from '../../../nn/layers/basic.ts';
import { normalisedStack } from '../../../nn/layers/normalised-stack.ts';
import { type Convolution, lengthBasis, radialEdges, withSelfLoops } from '../../../nn/layers/radial.ts';
import { usualOptions } from '../../../nn/options.ts';
import { constant, glorot, WeightScope } from '../../../nn/weights.ts';

/**
 * Brody, Alon and Yahav, ICLR 2022. For each head, over the neighbours and the node itself:
 *
 *     Σ_j softmax_j(a · leakyRelu(x_i R + x_j S + d_ij e)) x_j S
 *
 * The heads are joined side by side. There is no final bias, which the batch norm that follows would remove.
 */
function attentionConvolution(scope: WeightScope, width: number, heads: number): Convolution {
  const options = { initial: glorot(width, width), bias: constant(0) };
  const receive = dense(scope.child('receive'), width, width, options);
  const send = dense(scope.child('send'), width, width, options);
  const ofLength = dense(scope.child('length'), 1, width, {
    initial: glorot(1, width),
    bias: false,
    role: 'table',
  });
  const attention = scope.add('attention', [width, 1], 'table', glorot(heads, width / heads));
  const headOfFeature = new Float32Array(width * heads).map((_, cell) =>
    Number(cell % heads === Math.floor(Math.floor(cell / heads) / (width / heads))),
  );
  return (pass, x, { edges, basis }) => {
    const values = send(pass, x);
    const hidden = pass.ops.edgeFeatures(receive(pass, x), values, ofLength(pass, basis), edges, 'leakyRelu');
    const byHead = tf.mul<Matrix>(pass.matrix(attention), pass.uploadRows(headOfFeature, heads));
    return pass.ops.attentionSum(pass.ops.dense(hidden, byHead), values, edges);
  };
}

export const gatv2 = defineArchitecture({
  help: 'Graph attention: each atom learns which neighbours to listen to, by their element and distance',
  recipe: COMMON_RECIPE,
  options: z
    .strictObject({
      ...usualOptions({ width: 128, layers: 3 }),
      heads: z.int().min(1).max(16).default(4).meta({ title: 'Heads', description: 'Attention heads' }),
      ...usualOptions({ dropout: 0.2, cutoff: 5, neighbors: 0 }),
    })
    .refine(({ width, heads }) => width % (8 * heads) === 0, {
      path: ['width'],
      error: 'must be a multiple of 8 times the number of heads',
    }),
  graph: nearestWithin,
  build(options, outputs) {
    const { width, layers, heads, cutoff } = options;
    const scope = new WeightScope();
    const basis = lengthBasis(cutoff);
    const stack = normalisedStack(scope, options, (block) => attentionConvolution(block, width, heads));
    return {
      weights: scope.weights,
      pooling: 'mean',
      floatsPer: { node: 16 * width * layers, edge: 2 * (width + 2 * heads) * layers },
      head: perceptron(scope.child('head'), [width, width / 2, outputs], 'relu', 'table'),
      nodeFeatures: (pass) =>
        stack(pass, radialEdges(pass, basis, withSelfLoops(pass.batch, pass.batch.nodeMultiplicity.length))),
    };
  },
});
