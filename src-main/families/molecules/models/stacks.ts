import { z } from 'zod';
import { type Matrix, tf } from '../../../compute/tensorflow.ts';
import { edgeTypeFeatures } from '../whole-graph.ts';
import { type Architecture, defineArchitecture } from '../../../nn/architecture.ts';
import {
  batchNorm,
  chain,
  dense,
  dropout,
  type Layer,
  layerNorm,
  perceptron,
  repeat,
} from '../../../nn/layers/basic.ts';
import { addContrastLoss, contrastOptions } from '../../../nn/layers/contrast.ts';
import { type ConvolutionName, CONVOLUTIONS } from '../../../nn/layers/convolutions.ts';
import { gather } from '../../../nn/layers/messages.ts';
import { Neighborhood } from '../../../nn/layers/neighborhood.ts';
import { usualOptions } from '../../../nn/options.ts';
import { pool } from '../../../nn/pooling.ts';
import { constant, WeightScope } from '../../../nn/weights.ts';
import { featureCount, GRAPH_RECIPE, pooledOptions, sparseEmbedding } from './common.ts';

/** Rounds of convolution, batch norm, ReLU and dropout, then pooling and a dense head. */
export function stackOf(name: ConvolutionName, help: string): Architecture {
  return defineArchitecture({
    help,
    recipe: GRAPH_RECIPE,
    options: pooledOptions,
    build(options, outputs, _, input) {
      const { width, layers, pooling } = options;
      const [scope, types] = [new WeightScope(), edgeTypeFeatures(input.edgeTypes)];
      const embed = sparseEmbedding(scope.child('embed'), featureCount(input, options), width);
      const blocks = repeat(scope, layers, (block) => ({
        convolve: CONVOLUTIONS[name](block, { width, typeWidth: types[0].length }),
        norm: batchNorm(block.child('norm'), width),
      }));
      return {
        weights: scope.weights,
        pooling,
        floatsPer: { node: 16 * width * layers, edge: 2 * width * layers },
        head: perceptron(scope.child('head'), [width, width, outputs], 'relu', 'table'),
        nodeFeatures(pass) {
          const around = new Neighborhood(pass, types);
          return chain(embed(pass), blocks, (x, { convolve, norm }) =>
            dropout(pass, pass.ops.activate(norm(pass, convolve(pass, x, around)), 'relu'), options.dropout),
          );
        },
      };
    },
  });
}

/** Standardises each column over the nodes of each graph (Ulyanov, Vedaldi and Lempitsky 2016). */
function instanceNorm(scope: WeightScope, width: number): Layer {
  const [gain, shift] = [
    scope.add('gain', [width], 'vector', constant(1)),
    scope.add('shift', [width], 'vector', constant(0)),
  ];
  return (pass, x) => {
    const meanOf = (values: Matrix): Matrix =>
      gather(pass, pool(pass, values, 'mean'), pass.batch.graphOfNode);
    const centred = tf.sub<Matrix>(x, meanOf(x));
    return tf.add(
      tf.mul(tf.div(centred, tf.sqrt(tf.add(meanOf(tf.square(centred)), 1e-5))), pass.vector(gain)),
      pass.vector(shift),
    );
  };
}

const NORMS = { batch: batchNorm, layer: layerNorm, instance: instanceNorm };

/** Li et al., DeeperGCN, 2020, with pre-activation residual blocks: x + convolve(dropout(relu(norm(x)))). */
export const deepgcn = defineArchitecture({
  help: 'DeeperGCN: residual blocks that can be stacked deep, with an aggregation between mean and maximum that it learns',
  recipe: GRAPH_RECIPE,
  options: pooledOptions.extend({
    ...usualOptions({ layers: 4 }),
    aggregation: z
      .enum(['softmax', 'power', 'sum', 'mean', 'max'])
      .default('softmax')
      .meta({ title: 'Aggregation', description: 'How a node’s neighbours combine' }),
    learnAggregation: z
      .boolean()
      .default(true)
      .meta({ title: 'Learn aggregation', description: 'Train the softmax’s temperature, or the power' }),
    messageNorm: z.boolean().default(false).meta({
      title: 'Message norm',
      description: 'Scale what a node hears to the size of its own features',
    }),
    norm: z
      .enum(['batch', 'layer', 'instance'])
      .default('layer')
      .meta({ title: 'Norm', description: 'Over the batch, the features, or the graph' }),
  }),
  build(options, outputs, _, input) {
    const { width, layers, pooling } = options;
    const [scope, types] = [new WeightScope(), edgeTypeFeatures(input.edgeTypes)];
    const embed = sparseEmbedding(scope.child('embed'), featureCount(input, options), width);
    const blocks = repeat(scope, layers, (block) => ({
      norm: NORMS[options.norm](block.child('norm'), width),
      convolve: CONVOLUTIONS.deepgcn(block, { ...options, typeWidth: types[0].length }),
    }));
    const last = NORMS[options.norm](scope.child('norm'), width);
    return {
      weights: scope.weights,
      pooling,
      floatsPer: { node: 24 * width * layers, edge: 10 * width * layers },
      head: perceptron(scope.child('head'), [width, width, outputs], 'relu', 'table'),
      nodeFeatures(pass) {
        const around = new Neighborhood(pass, types);
        const features = chain(embed(pass), blocks, (x, { norm, convolve }) =>
          tf.add(
            x,
            convolve(pass, dropout(pass, pass.ops.activate(norm(pass, x), 'relu'), options.dropout), around),
          ),
        );
        return pass.ops.activate(last(pass, features), 'relu');
      },
    };
  },
});

export const graphMlp = defineArchitecture({
  help: 'Graph-MLP: passes no messages, and knows the edges only through a loss that makes neighbours alike',
  recipe: GRAPH_RECIPE,
  options: pooledOptions.extend({ ...contrastOptions, ...usualOptions({ layers: 2 }) }),
  build(options, outputs, _, input) {
    const { width, layers, pooling } = options;
    const scope = new WeightScope();
    const embed = sparseEmbedding(scope.child('embed'), featureCount(input, options), width);
    const blocks = repeat(scope, layers, (block) => ({
      norm: layerNorm(block.child('norm'), width),
      mix: dense(block.child('mix'), width, width),
    }));
    return {
      weights: scope.weights,
      pooling,
      floatsPer: { node: 10 * width * layers + 8000, edge: 4 },
      head: perceptron(scope.child('head'), [width, width, outputs], 'relu', 'table'),
      nodeFeatures(pass) {
        const features = chain(embed(pass), blocks, (x, { norm, mix }) =>
          mix(pass, dropout(pass, norm(pass, pass.ops.activate(x, 'silu')), options.dropout)),
        );
        if (pass.training !== undefined) addContrastLoss(pass, pass.training, features, options);
        return features;
      },
    };
  },
});
