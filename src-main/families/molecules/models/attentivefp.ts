import { z } from 'zod';
import type { Matrix } from '../../../compute/tensorflow.ts';
import { defineArchitecture } from '../../../nn/architecture.ts';
import { chain, dense, dropout, repeat } from '../../../nn/layers/basic.ts';
import { attend, gat, type GraphConvolution } from '../../../nn/layers/convolutions.ts';
import { counting, ones } from '../../../nn/layers/messages.ts';
import { Neighborhood } from '../../../nn/layers/neighborhood.ts';
import { gru } from '../../../nn/layers/recurrent.ts';
import { usualOptions } from '../../../nn/options.ts';
import type { Pass } from '../../../nn/pass.ts';
import { pool } from '../../../nn/pooling.ts';
import { constant, glorot, WeightScope } from '../../../nn/weights.ts';
import { edgeTypeFeatures } from '../whole-graph.ts';
import { featureCount, GRAPH_RECIPE, graphOptions, sparseEmbedding } from './common.ts';

function scoring(scope: WeightScope, name: string, width: number): ReturnType<typeof dense> {
  return dense(scope.child(name), width, 1, { initial: glorot(width, 1), bias: false, role: 'table' });
}

/** Attention over n_ij = leakyRelu(x_j A + e_ij B), which then gives Σ_j α_ij n_ij W + b. */
function bondAttention(scope: WeightScope, width: number, typeWidth: number): GraphConvolution {
  const send = dense(scope.child('send'), width, width, { bias: false });
  const ofType = dense(scope.child('type'), typeWidth, width, { role: 'table' });
  const [own, other] = ['receiving', 'sending'].map((name) => scoring(scope, name, width));
  const mix = dense(scope.child('mix'), width, width, { bias: constant(0) });
  return (pass, x, around) => {
    const heard = pass.ops.edgeFeatures(
      null,
      send(pass, x),
      ofType(pass, around.types),
      around.edges,
      'leakyRelu',
    );
    return mix(
      pass,
      attendToRows(
        pass,
        own(pass, x),
        other(pass, heard),
        heard,
        around.host.receiver,
        around.host.edgeWeight,
      ),
    );
  };
}

/** Each row of `values` is heard by one row of `own`. */
function attendToRows(
  pass: Pass,
  own: Matrix,
  scores: Matrix,
  values: Matrix,
  receiver: Int32Array,
  edgeWeight: Float32Array,
): Matrix {
  const { length } = receiver;
  const around = new Neighborhood(
    pass,
    undefined,
    { receiver, sender: counting(length), distance: new Float32Array(length), edgeWeight },
    own.shape[0],
  );
  return attend(pass, own, scores, values, around);
}

/**
 * Xiong et al., J. Med. Chem. 63, 8749 (2020). Atoms attend to their neighbours and update through a GRU; then the
 * molecule, starting from their sum, attends to its atoms in the same way for a few steps.
 */
export const attentivefp = defineArchitecture({
  help: 'Attentive FP: atoms attend to their neighbours, and the molecule to its atoms; a strong model for properties of molecules',
  recipe: GRAPH_RECIPE,
  options: graphOptions.extend({
    ...usualOptions({ layers: 2 }),
    readoutSteps: z
      .int()
      .min(1)
      .max(8)
      .default(2)
      .meta({ title: 'Readout steps', description: 'Rounds in which the molecule attends to its atoms' }),
  }),
  build(options, outputs, _, input) {
    const { width, layers, readoutSteps } = options;
    const [scope, types] = [new WeightScope(), edgeTypeFeatures(input.edgeTypes)];
    const embed = sparseEmbedding(scope.child('embed'), featureCount(input, options), width);

    const blocks = repeat(scope, layers, (block, place) => ({
      listen:
        place === 0
          ? bondAttention(block, width, types[0].length)
          : gat(block, { width, typeWidth: 0 }, false),
      update: gru(block.child('gru'), width),
    }));
    const whole = scope.child('molecule');
    const [send, update] = [dense(whole.child('send'), width, width), gru(whole.child('gru'), width)];
    const [own, other] = ['receiving', 'sending'].map((name) => scoring(whole, name, width));
    const last = dense(scope.child('head'), width, outputs, { role: 'table' });
    const step = (pass: Pass, cell: typeof update, context: Matrix, state: Matrix): Matrix =>
      pass.ops.activate(
        cell(pass, dropout(pass, pass.ops.activate(context, 'elu'), options.dropout), state),
        'relu',
      );
    return {
      weights: scope.weights,
      pooling: 'sum',
      floatsPer: { node: 40 * width * layers, edge: 6 * width },
      nodeFeatures(pass) {
        const around = new Neighborhood(pass, types);
        return chain(pass.ops.activate(embed(pass), 'leakyRelu'), blocks, (x, block) =>
          step(pass, block.update, block.listen(pass, x, around), x),
        );
      },
      pool(pass, x) {
        const values = send(pass, x);
        const [scores, { graphOfNode }] = [other(pass, values), pass.batch];
        return chain(pass.ops.activate(pool(pass, x, 'sum'), 'relu'), [...counting(readoutSteps)], (state) =>
          step(
            pass,
            update,
            attendToRows(pass, own(pass, state), scores, values, graphOfNode, ones(graphOfNode.length)),
            state,
          ),
        );
      },
      head: (pass, pooled) => last(pass, dropout(pass, pooled, options.dropout)),
    };
  },
});
