import { z } from 'zod';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import { defineArchitecture } from '../architecture.ts';
import { chain, dense, layerNorm, perceptron, repeat } from '../layers/basic.ts';
import { featureEmbedding, learnedEmbedding, lookUpElements, tabulatedFeatures } from '../layers/embedding.ts';
import { gaussianBasis, radialEdges } from '../layers/radial.ts';
import { cutoffOption, layersOption, widthOption } from '../options.ts';
import { constant, uniform, WeightScope } from '../weights.ts';

export const weave = defineArchitecture({
  help: 'x',
  recipe: { epochs: 60, optimizer: 'adamw', learningRate: 3e-3, weightDecay: 0.02, loss: 'l1', clip: 1, batchSize: 64 },
  options: z.strictObject({
    width: widthOption(64),
    edgeWidth: widthOption(64),
    layers: layersOption(4),
    cutoff: cutoffOption(6.5),
    neighbors: z.int().min(1).max(100).default(12).meta({ title: 'Neighbours', description: '' }),
    message: z.enum(['deep', 'gated']).default('deep').meta({ title: 'x', description: '' }),
  }),
  graph: ({ cutoff, neighbors }) => ({ cutoff, neighbors, fade: true }),
  build({ width, edgeWidth, layers, cutoff, neighbors, message }, outputs) {
    const scope = new WeightScope();
    const basis = gaussianBasis(cutoff, 32, 0.3);
    const embed = learnedEmbedding(scope.child('embed'), width, 0.3);
    const describe = featureEmbedding(scope.child('describe'), tabulatedFeatures(), width);
    const gated = message === 'gated';
    const blocks = repeat(scope, layers, (block) => ({
      norm: layerNorm(block.child('norm'), width),
      receive: dense(block.child('receive'), width, gated ? 4 * edgeWidth : edgeWidth, { bias: false }),
      send: gated ? undefined : dense(block.child('send'), width, edgeWidth, { bias: false }),
      ofLength: dense(block.child('length'), 32, gated ? 2 * edgeWidth : edgeWidth, { role: 'table', initial: uniform(0.5), bias: constant(0) }),
      mix: gated ? undefined : dense(block.child('mix'), edgeWidth, edgeWidth),
      own: dense(block.child('own'), width, width),
      heard: dense(block.child('heard'), edgeWidth, width, { bias: false }),
      update: dense(block.child('update'), width, width),
    }));
    const norm = layerNorm(scope.child('norm'), width);
    const readOut = perceptron(scope.child('readout'), [width, width, outputs], 'silu', 'table');
    const elementOffsets = scope.add('offsets', [ELEMENT_COUNT, outputs], 'vector', constant(0));
    return {
      weights: scope.weights,
      pooling: 'mean',
      elementOffsets,
      floatsPer: { node: 16 * width * layers, edge: 4 * edgeWidth * layers },
      nodeFeatures(pass) {
        const { ops, batch } = pass;
        const edgeWeight = batch.edgeWeight.map((weight) => (3 * weight) / neighbors);
        const { edges, basis: knots } = radialEdges(pass, basis, { ...batch, edgeWeight });
        const toReceivers = pass.edgesToReceivers(edges);
        const features = chain(tf.add<Matrix>(embed(pass), describe(pass)), blocks, (x, b) => {
          const h = b.norm(pass, x);
          const heard = b.send && b.mix
            ? ops.sparseSum(b.mix(pass, ops.edgeFeatures(b.receive(pass, h), b.send(pass, h), b.ofLength(pass, knots), edges, 'silu')), toReceivers, 'silu')
            : ops.gatedSum(b.receive(pass, h), b.ofLength(pass, knots), edges);
          return tf.add(x, b.update(pass, ops.activate(tf.add(b.own(pass, h), b.heard(pass, heard)), 'silu')));
        });
        return tf.add(readOut(pass, norm(pass, features)), lookUpElements(pass, pass.matrix(elementOffsets)));
      },
    };
  },
});
