import { z } from 'zod';
import { ELEMENT_COUNT } from '../../../chem/elements.ts';
import { tf } from '../../../compute/tensorflow.ts';
import { COMMON_RECIPE, defineArchitecture, nearestWithin } from '../../../nn/architecture.ts';
import { chain, dense, type Layer, repeat } from '../../../nn/layers/basic.ts';
import { learnedEmbedding, lookUpElements } from '../../../nn/layers/embedding.ts';
import {
  type Convolution,
  gaussianBasis,
  radialEdges,
  withCosineEnvelope,
} from '../../../nn/layers/radial.ts';
import { usualOptions } from '../../../nn/options.ts';
import { constant, glorot, WeightScope } from '../../../nn/weights.ts';

/** Two dense layers with a shifted softplus, log(1 + eˣ) − log 2, between them. */
function shiftedPerceptron(scope: WeightScope, inputs: number, hidden: number, outputs: number): Layer {
  const bias = constant(0);
  const first = dense(scope.child(0), inputs, hidden, { initial: glorot(inputs, hidden), bias });
  const second = dense(scope.child(1), hidden, outputs, { initial: glorot(hidden, outputs), bias });
  return (pass, x) => second(pass, tf.sub(pass.ops.activate(first(pass, x), 'softplus'), Math.LN2));
}

/**
 * Schütt et al., J. Chem. Phys. 148, 241722 (2018): mlp(Σ_j (x_j W) filter(d_ij)).
 * The filter network sees nothing but the length, so it runs on the knots instead of the edges.
 */
function interaction(scope: WeightScope, width: number, gaussians: number): Convolution {
  const filter = shiftedPerceptron(scope.child('filter'), gaussians, width, width);
  const send = dense(scope.child('send'), width, width, { initial: glorot(width, width), bias: false });
  const update = shiftedPerceptron(scope.child('update'), width, width, width);
  return (pass, x, { edges, basis }) =>
    update(pass, pass.ops.filteredSum(send(pass, x), filter(pass, basis), edges));
}

export const schnet = defineArchitecture({
  help: 'Continuous-filter convolutions, which follow distances closely; ends in per-atom contributions',
  recipe: COMMON_RECIPE,
  options: z.strictObject({
    ...usualOptions({ width: 128, layers: 6, cutoff: 10, neighbors: 32, gaussians: 50 }),
    pooling: z.enum(['mean', 'sum']).default('mean').meta({
      title: 'Pooling',
      description: 'How atoms combine: sum for a target that grows with the cell, such as a total energy',
    }),
    elementReferences: z.boolean().default(false).meta({
      title: 'Element references',
      description: 'Add a reference value for each element, started from a fit to the compositions',
    }),
  }),
  graph: nearestWithin,
  build({ width, layers, cutoff, gaussians, pooling, elementReferences }, outputs) {
    const scope = new WeightScope();
    const basis = gaussianBasis(cutoff, gaussians, cutoff / (gaussians - 1));
    const embed = learnedEmbedding(scope.child('embed'), width);
    const blocks = repeat(scope, layers, (block) => interaction(block, width, gaussians));
    const readOut = shiftedPerceptron(scope.child('readout'), width, width / 2, outputs);
    const elementOffsets = elementReferences
      ? scope.add('offsets', [ELEMENT_COUNT, outputs], 'vector', constant(0))
      : undefined;
    return {
      weights: scope.weights,
      pooling,
      elementOffsets,
      floatsPer: { node: 12 * width * layers, edge: 10 },
      nodeFeatures(pass) {
        const radial = radialEdges(pass, basis, withCosineEnvelope(pass.batch, cutoff));
        return chain(embed(pass), blocks, (x, interact) => tf.add(x, interact(pass, x, radial)));
      },
      readOut(pass, features) {
        const shares = readOut(pass, features);
        return elementOffsets ? tf.add(shares, lookUpElements(pass, pass.matrix(elementOffsets))) : shares;
      },
    };
  },
});
