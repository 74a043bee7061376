import { z } from 'zod';
import { featureLayout, transformSchema } from '../transforms.ts';
import type { InputSize, Recipe } from '../../../nn/architecture.ts';
import { type Embedding, lookUpElements } from '../../../nn/layers/embedding.ts';
import { usualOptions } from '../../../nn/options.ts';
import { uniform, type WeightScope } from '../../../nn/weights.ts';

export const GRAPH_RECIPE: Recipe = {
  epochs: 60,
  optimizer: 'muon',
  learningRate: 3e-3,
  weightDecay: 0.02,
  loss: 'mse',
  clip: 1,
  batchSize: 64,
};

export const graphOptions = z.strictObject({
  ...usualOptions({ width: 64, layers: 3, dropout: 0.1 }),
  ...transformSchema.shape,
});

export const pooledOptions = graphOptions.extend({
  pooling: z.enum(['mean', 'sum', 'max']).default('sum').meta({
    title: 'Pooling',
    description: 'How atoms combine: sum for a target that grows with their number',
  }),
});

export function featureCount(input: InputSize, options: { gaussianFeatures: number }): number {
  return featureLayout(input.features, options).count;
}

/** A dense layer on sparse features. A node has about ten of them, whatever their number. */
export function sparseEmbedding(scope: WeightScope, features: number, width: number): Embedding {
  const table = scope.add('table', [features, width], 'table', uniform(0.3));
  return (pass) => lookUpElements(pass, pass.matrix(table));
}
