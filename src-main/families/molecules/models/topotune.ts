import { z } from 'zod';
import { UserError } from '../../../base/errors.ts';
import { type Matrix, tf } from '../../../compute/tensorflow.ts';
import { liftingSchema } from '../transforms.ts';
import { liftedFeatureCount } from '../whole-graph.ts';
import { dimensionOf } from '../../../topology/liftings.ts';
import { parseNeighborhoods } from '../../../topology/neighborhoods.ts';
import { defineArchitecture } from '../../../nn/architecture.ts';
import { chain, dense, dropout, layerNorm, perceptron, repeat } from '../../../nn/layers/basic.ts';
import { type ConvolutionName, CONVOLUTIONS } from '../../../nn/layers/convolutions.ts';
import { oneHotFeatures } from '../../../nn/layers/embedding.ts';
import { counting, gather, sumAt } from '../../../nn/layers/messages.ts';
import { Neighborhood } from '../../../nn/layers/neighborhood.ts';
import { usualOptions } from '../../../nn/options.ts';
import type { Pass } from '../../../nn/pass.ts';
import { WeightScope } from '../../../nn/weights.ts';
import { GRAPH_RECIPE, pooledOptions, sparseEmbedding } from './common.ts';

/** The cells of some ranks and the edges of some types among them, as a graph of its own. */
interface Part {
  readonly cells: Int32Array;
  /** 1 for the cells that take its result. */
  readonly takes: Float32Array;
  readonly around: Neighborhood;
}

function partOf(
  pass: Pass,
  types: number[][],
  isOwn: (type: number) => boolean,
  sends: readonly number[],
  receives: readonly number[],
): Part {
  const { nodeValues: ranks, receiver, sender, distance, edgeWeight } = pass.batch;
  const found = counting(ranks.length).filter(
    (cell) => sends.includes(ranks[cell]) || receives.includes(ranks[cell]),
  );
  // A batch without a ring must still give each weight a gradient.
  const cells = found.length > 0 ? found : Int32Array.of(0);
  const placeOf = new Int32Array(ranks.length);
  cells.forEach((cell, place) => (placeOf[cell] = place));
  const kept = counting(receiver.length).filter(
    (edge) => isOwn(distance[edge]) && receives.includes(ranks[receiver[edge]]),
  );
  const edges = {
    receiver: kept.map((edge) => placeOf[receiver[edge]]),
    sender: kept.map((edge) => placeOf[sender[edge]]),
    distance: new Float32Array(kept).map((_, place) => distance[kept[place]]),
    edgeWeight: new Float32Array(kept).map((_, place) => edgeWeight[kept[place]]),
  };
  const takes = new Float32Array(cells).map((_, place) => Number(receives.includes(ranks[cells[place]])));
  return { cells, takes, around: new Neighborhood(pass, types, edges, cells.length) };
}

function within(pass: Pass, { cells, takes }: Part, x: Matrix, compute: (own: Matrix) => Matrix): Matrix {
  return sumAt(pass, compute(gather(pass, x, cells)), cells, x.shape[0], takes);
}

/**
 * Papillon et al., TopoTune, 2024. A backbone runs on one graph for each neighbourhood, or on their union, and what a
 * rank receives is summed. At the end each rank passes its signal down to its boundary, and the nodes are pooled.
 */
export const topotune = defineArchitecture({
  help: 'TopoTune: passes messages among atoms, bonds and the rings, simplices or hyperedges that a lifting builds on them',
  recipe: GRAPH_RECIPE,
  options: pooledOptions
    .extend({
      ...liftingSchema.shape,
      ...usualOptions({ layers: 2 }),
      backbone: z
        .enum(Object.keys(CONVOLUTIONS) as [ConvolutionName])
        .default('gin')
        .meta({ title: 'Backbone', description: 'The convolution that runs on each neighbourhood' }),
      form: z
        .enum(['separate', 'union'])
        .default('separate')
        .meta({ title: 'Form', description: 'A backbone for each neighbourhood, or one for all together' }),
    })
    .superRefine((options, context) => {
      try {
        parseNeighborhoods(options.neighborhoods, dimensionOf(options));
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        context.addIssue({
          code: 'custom',
          path: ['neighborhoods'],
          message: `cannot be used: ${error.message.replace(/\.$/, '')}`,
        });
      }
    }),
  build(options, outputs, _, input) {
    const { width, layers, pooling, backbone, form } = options;
    const scope = new WeightScope();
    const dimension = dimensionOf(options);
    const neighborhoods = parseNeighborhoods(options.neighborhoods, dimension);
    const types = oneHotFeatures(neighborhoods.length + 1);
    const groups = form === 'union' ? [[...neighborhoods.keys()]] : neighborhoods.map((_own, type) => [type]);
    const embed = sparseEmbedding(scope.child('embed'), liftedFeatureCount(input, options), width);
    const first = layerNorm(scope.child('norm'), width);
    const blocks = repeat(scope, layers, (block) => ({
      convolutions: groups.map((_own, place) =>
        CONVOLUTIONS[backbone](block.child(place), { width, typeWidth: types.length }),
      ),
      norm: layerNorm(block.child('norm'), width),
    }));
    const descents = Array.from({ length: dimension }, (_own, step) => ({
      to: dimension - 1 - step,
      mix: dense(scope.child('down').child(step), width, width),
    }));
    return {
      weights: scope.weights,
      pooling,
      floatsPer: { node: 12 * width * layers * (groups.length + 1), edge: 4 * width * layers },
      head: perceptron(scope.child('head'), [width, width, outputs], 'relu', 'table'),
      nodeFeatures(pass) {
        const parts = groups.map((group) =>
          partOf(
            pass,
            types,
            (type) => group.includes(type),
            group.map((type) => neighborhoods[type].from),
            group.map((type) => neighborhoods[type].to),
          ),
        );
        const features = chain(first(pass, embed(pass)), blocks, (x, { convolutions, norm }) => {
          const heard = parts
            .map((part, place) => within(pass, part, x, (own) => convolutions[place](pass, own, part.around)))
            .reduce((total, term) => tf.add(total, term));
          return tf.add(x, dropout(pass, pass.ops.activate(norm(pass, heard), 'relu'), options.dropout));
        });
        return chain(features, descents, (x, { to, mix }) => {
          const part = partOf(pass, types, (type) => type === neighborhoods.length, [to + 1], [to]);
          return tf.add(
            x,
            within(pass, part, x, (own) =>
              pass.ops.activate(mix(pass, pass.ops.sparseSum(own, part.around.mean)), 'relu'),
            ),
          );
        });
      },
    };
  },
});
