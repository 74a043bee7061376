import type { Matrix } from '../../compute/tensorflow.ts';
import type { Pass } from '../pass.ts';
import type { WeightScope } from '../weights.ts';
import { batchNorm, chain, dropout, repeat } from './basic.ts';
import { learnedEmbedding } from './embedding.ts';

export interface StackOptions {
  readonly width: number;
  readonly layers: number;
  readonly dropout: number;
}

/** The body that GCN, GIN and GAT share: an embedding, then rounds of convolution, batch norm, ReLU and dropout. */
export function normalisedStack<Neighborhood>(
  scope: WeightScope,
  options: StackOptions,
  convolution: (scope: WeightScope) => (pass: Pass, x: Matrix, neighborhood: Neighborhood) => Matrix,
): (pass: Pass, neighborhood: Neighborhood) => Matrix {
  const embed = learnedEmbedding(scope.child('embed'), options.width);
  const blocks = repeat(scope, options.layers, (block) => ({
    convolve: convolution(block),
    norm: batchNorm(block.child('norm'), options.width),
  }));
  return (pass, neighborhood) =>
    chain(embed(pass), blocks, (x, { convolve, norm }) =>
      dropout(pass, pass.ops.activate(norm(pass, convolve(pass, x, neighborhood)), 'relu'), options.dropout),
    );
}
