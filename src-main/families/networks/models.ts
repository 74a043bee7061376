// Models for the nodes or the links of one large network.
import { z } from 'zod';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import { type Architecture, defineArchitecture, type InputSize, type Recipe } from '../../nn/architecture.ts';
import { chain, dense, dropout, layerNorm, repeat } from '../../nn/layers/basic.ts';
import { addContrastLoss, contrastOptions } from '../../nn/layers/contrast.ts';
import { CONVOLUTIONS } from '../../nn/layers/convolutions.ts';
import type { Embedding } from '../../nn/layers/embedding.ts';
import { gather } from '../../nn/layers/messages.ts';
import { Neighborhood } from '../../nn/layers/neighborhood.ts';
import { joint } from '../../nn/layers/recurrent.ts';
import type { Network } from '../../nn/network.ts';
import { usualOptions, withDefault } from '../../nn/options.ts';
import type { Pass } from '../../nn/pass.ts';
import { glorot, WeightScope } from '../../nn/weights.ts';
import { networkTaskSchema } from './options.ts';

/** An epoch of a node task is one step. */
const RECIPE: Recipe = {
  epochs: 200,
  optimizer: 'adamw',
  learningRate: 0.01,
  weightDecay: 0,
  loss: 'mse',
  clip: 0,
  batchSize: 1,
};

const options = z.strictObject({
  ...usualOptions({ width: 64, layers: 2, dropout: 0.8 }),
  edgeDropout: usualOptions({ dropout: 0 }).dropout.meta({
    title: 'Edge dropout',
    description: 'Share of the edges that are left out in each training step',
  }),
  featurePenalty: z.number().min(0).max(1).default(5e-3).meta({
    title: 'Feature penalty',
    description: 'Of a node task: an L2 penalty on the first layer, which keeps rare features from deciding',
  }),
  ...networkTaskSchema.shape,
});

/** With dropout on the features themselves, where it does most for a bag of words. */
function inputLayer(
  scope: WeightScope,
  { features, links }: InputSize,
  { width, dropout: dropoutRate, featurePenalty }: { width: number; dropout: number; featurePenalty: number },
): Embedding {
  const table = scope.add('table', [features, width], 'table', glorot(features, width));
  const rate = links ? 0 : dropoutRate;
  return (pass) => {
    const { featureNumber, featureNode, featureValue, nodeMultiplicity } = pass.batch;
    const random = pass.training;
    if (random && !links)
      pass.penalties.push(tf.mul(tf.sum(tf.square(pass.matrix(table))), featurePenalty / 2));
    const values = random
      ? featureValue.map((value) => (random.next() < rate ? 0 : value / (1 - rate)))
      : featureValue;
    return pass.ops.sparseSum(
      pass.matrix(table),
      pass.links(
        featureNumber.map((number) => number - 1),
        featureNode,
        values,
        nodeMultiplicity.length,
      ),
    );
  };
}

/** A node's outputs come from its features, and a link's from those of its two ends and their product. */
function ending(
  scope: WeightScope,
  { links }: InputSize,
  width: number,
  outputs: number,
): Pick<Network, 'rows'> {
  const pair = links ? joint(scope.child('pair'), [width, width, width], width) : undefined;
  const last = dense(scope.child('head'), width, outputs, { role: 'table', initial: glorot(width, outputs) });
  return {
    rows(pass, features) {
      const own = gather(pass, features, pass.batch.nodeOfSite);
      if (pair === undefined) return last(pass, own);
      const other = gather(pass, features, pass.batch.partnerOfSite);
      return last(pass, pass.ops.activate(pair(pass, [own, other, tf.mul(own, other)]), 'relu'));
    },
  };
}

function convolutional(name: 'gcn' | 'gat' | 'graphsage', help: string): Architecture {
  const heads = z.int().min(1).max(16).default(8).meta({ title: 'Heads', description: 'Attention heads' });
  return defineArchitecture({
    help,
    recipe: RECIPE,
    options:
      name === 'gat'
        ? options
            .extend({
              heads,
              ...usualOptions({ dropout: 0.7 }),
              edgeDropout: withDefault(options.shape.edgeDropout, 0.3),
            })
            .refine((own) => own.width % (8 * own.heads) === 0, {
              path: ['width'],
              error: 'must be a multiple of 8 times the number of heads',
            })
        : options,
    build(own, outputs, _, input) {
      const { width, layers } = own;
      const scope = new WeightScope();
      const embed = inputLayer(scope.child('embed'), input, own);
      // The input layer is the first convolution's weight, and the head the last one's.
      const blocks = repeat(scope, layers, (block, place) =>
        CONVOLUTIONS[name](block, { ...own, typeWidth: 1, isProjected: place === 0 || place === layers - 1 }),
      );
      return {
        weights: scope.weights,
        pooling: 'mean',
        floatsPer: { node: 12 * width * layers, edge: 2 * width },
        ...ending(scope, input, width, outputs),
        nodeFeatures(pass) {
          const { batch, training } = pass;
          // A softmax has no use for a sign.
          const edgeWeight = batch.edgeWeight.map((weight) =>
            training && training.next() < own.edgeDropout ? 0 : name === 'gat' ? Math.abs(weight) : weight,
          );
          const around = new Neighborhood(pass, undefined, { ...batch, edgeWeight });
          const first = embed(pass);
          const last = chain(blocks[0](pass, first, around), blocks.slice(1), (x, convolve) =>
            convolve(
              pass,
              dropout(pass, pass.ops.activate(x, name === 'gat' ? 'elu' : 'relu'), own.dropout),
              around,
            ),
          );
          // What a link's own ends are like matters more than what lies around them.
          return input.links ? tf.add<Matrix>(first, last) : last;
        },
      };
    },
  });
}

const graphMlp = defineArchitecture({
  help: 'Graph-MLP: passes no messages, and knows the edges only through a loss that makes neighbours alike',
  recipe: RECIPE,
  options: options.omit({ edgeDropout: true }).extend({
    ...contrastOptions,
    contrast: withDefault(contrastOptions.contrast, 100),
    contrastHops: withDefault(contrastOptions.contrastHops, 3),
    featurePenalty: withDefault(options.shape.featurePenalty, 1e-3),
    ...usualOptions({ dropout: 0.5, layers: 1 }),
  }),
  build(own, outputs, _, input) {
    const { width, layers } = own;
    const scope = new WeightScope();
    const embed = inputLayer(scope.child('embed'), input, own);
    const blocks = repeat(scope, layers, (block) => ({
      norm: layerNorm(block.child('norm'), width),
      mix: dense(block.child('mix'), width, width),
    }));
    return {
      weights: scope.weights,
      pooling: 'mean',
      floatsPer: { node: 12 * width * layers, edge: 4 },
      ...ending(scope, input, width, outputs),
      nodeFeatures(pass: Pass) {
        const features = chain(embed(pass), blocks, (x, { norm, mix }) =>
          mix(pass, dropout(pass, norm(pass, pass.ops.activate(x, 'silu')), own.dropout)),
        );
        if (pass.training !== undefined) addContrastLoss(pass, pass.training, features, own);
        return features;
      },
    };
  },
});

export const NETWORK_ARCHITECTURES = {
  gcn: convolutional(
    'gcn',
    'The graph convolution of Kipf and Welling: averages each node with its neighbours',
  ),
  gat: convolutional('gat', 'Graph attention: each node learns which neighbours to listen to'),
  graphsage: convolutional(
    'graphsage',
    'GraphSAGE: keeps a node apart from its neighbours’ mean, which suits networks where neighbours differ',
  ),
  'graph-mlp': graphMlp,
};
