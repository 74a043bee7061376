import { z } from 'zod';
import type { Links } from '../../../compute/operations.ts';
import { COMMON_RECIPE, defineArchitecture, nearestWithin } from '../../../nn/architecture.ts';
import { dense, perceptron } from '../../../nn/layers/basic.ts';
import { normalisedStack } from '../../../nn/layers/normalised-stack.ts';
import { withCosineEnvelope, withSelfLoops } from '../../../nn/layers/radial.ts';
import { usualOptions } from '../../../nn/options.ts';
import type { Pass } from '../../../nn/pass.ts';
import { glorot, WeightScope } from '../../../nn/weights.ts';

/** D^-1/2 (A + I) D^-1/2, where an edge's entry in A falls from 1 to 0 at the cutoff. */
function normalisedAdjacency(pass: Pass, cutoff: number): Links {
  const nodes = pass.batch.nodeMultiplicity.length;
  const { receiver, sender, edgeWeight } = withSelfLoops(withCosineEnvelope(pass.batch, cutoff), nodes);
  const degree = new Float64Array(nodes);
  receiver.forEach((node, edge) => (degree[node] += edgeWeight[edge]));
  const weights = edgeWeight.map(
    (weight, edge) => weight / Math.sqrt(degree[receiver[edge]] * degree[sender[edge]]),
  );
  return pass.links(sender, receiver, weights, nodes);
}

/** Kipf and Welling, ICLR 2017: Â x W. There is no bias, which the batch norm that follows would remove. */
export const gcn = defineArchitecture({
  help: 'The plain graph convolution: averages its neighbours, the nearer ones more; the simplest model',
  recipe: COMMON_RECIPE,
  options: z.strictObject(usualOptions({ width: 128, layers: 3, dropout: 0, cutoff: 5, neighbors: 0 })),
  graph: nearestWithin,
  build(options, outputs) {
    const { width, layers, cutoff } = options;
    const scope = new WeightScope();
    const stack = normalisedStack<Links>(scope, options, (block) => {
      const send = dense(block.child('send'), width, width, { initial: glorot(width, width), bias: false });
      return (pass, x, adjacency) => pass.ops.sparseSum(send(pass, x), adjacency);
    });
    return {
      weights: scope.weights,
      pooling: 'mean',
      floatsPer: { node: 10 * width * layers, edge: 8 },
      head: perceptron(scope.child('head'), [width, width / 2, outputs], 'relu', 'table'),
      nodeFeatures: (pass) => stack(pass, normalisedAdjacency(pass, cutoff)),
    };
  },
});
