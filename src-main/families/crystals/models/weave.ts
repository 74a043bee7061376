import { z } from 'zod';
import { ELEMENT_COUNT } from '../../../chem/elements.ts';
import type { Links } from '../../../compute/operations.ts';
import { type Matrix, tf } from '../../../compute/tensorflow.ts';
import { defineArchitecture } from '../../../nn/architecture.ts';
import {
  chain,
  dense,
  dropout,
  type Layer,
  layerNorm,
  perceptron,
  repeat,
} from '../../../nn/layers/basic.ts';
import {
  featureEmbedding,
  learnedEmbedding,
  lookUpElements,
  tabulatedFeatures,
} from '../../../nn/layers/embedding.ts';
import { gaussianBasis, type RadialBasis, radialEdges, type RadialEdges } from '../../../nn/layers/radial.ts';
import { usualOptions } from '../../../nn/options.ts';
import type { Pass } from '../../../nn/pass.ts';
import { attentionWeights } from '../../../nn/pooling.ts';
import { constant, uniform, WeightScope } from '../../../nn/weights.ts';

const [GAUSSIANS, GAUSSIAN_WIDTH] = [32, 0.3];

/** About what a neighbourhood's weights add up to, so that messages start about as large as a node's own features. */
export const MESSAGE_GAIN = 3;

export function weaveBasis(cutoff: number): RadialBasis {
  return gaussianBasis(cutoff, GAUSSIANS, GAUSSIAN_WIDTH);
}

/**
 * With h = layerNorm(x), and w an edge's fading weight:
 *
 *     m_i = Σ_j w silu(W silu(h_i A + h_j B + e_ij E))
 *     x_i + silu(h_i C + m_i D) U
 */
function weaveBlock(
  scope: WeightScope,
  width: number,
  dropoutRate: number,
): (pass: Pass, x: Matrix, radial: RadialEdges, toReceivers: Links) => Matrix {
  const norm = layerNorm(scope.child('norm'), width);
  const [receive, send, heard] = ['receive', 'send', 'heard'].map((name) =>
    dense(scope.child(name), width, width, { bias: false }),
  );
  const [mix, own, update] = ['mix', 'own', 'update'].map((name) => dense(scope.child(name), width, width));
  const ofLength = dense(scope.child('length'), GAUSSIANS, width, {
    role: 'table',
    initial: uniform(0.5),
    bias: constant(0),
  });
  return (pass, x, { edges, basis }, toReceivers) => {
    const { ops } = pass;
    const h = norm(pass, x);
    const byEdge = ops.edgeFeatures(receive(pass, h), send(pass, h), ofLength(pass, basis), edges, 'silu');
    const messages = ops.sparseSum(mix(pass, byEdge), toReceivers, 'silu');
    const hidden = ops.activate(tf.add(own(pass, h), heard(pass, messages)), 'silu');
    return tf.add(x, update(pass, dropout(pass, hidden, dropoutRate)));
  };
}

/** How much each node counts for each output: learned for the selective ones, from an even start, and 1 for the rest. */
function emphasis(scope: WeightScope, width: number, selective: readonly boolean[]): Layer {
  const score = dense(scope, width, selective.length, { role: 'table', initial: constant(0), bias: false });
  const mask = Float32Array.from(selective, Number);
  return (pass, features) => attentionWeights(pass, tf.mul(score(pass, features), pass.upload(mask)));
}

/** Our own. docs/models.md explains the design. */
export const weave = defineArchitecture({
  help: 'Our own: built for the lowest error per minute on a CPU, with exact per-atom contributions',
  recipe: {
    epochs: 40,
    optimizer: 'muon',
    learningRate: 5e-3,
    weightDecay: 0.02,
    loss: 'l1',
    clip: 1,
    batchSize: 64,
    batchAtoms: 2000,
  },
  options: z.strictObject({
    ...usualOptions({ width: 64, layers: 4, cutoff: 6.5 }),
    neighbors: z.int().min(1).max(100).default(7).meta({
      title: 'Neighbours',
      description: 'An atom reaches a tenth past this many neighbours; the farthest fade out',
    }),
    ...usualOptions({ dropout: 0 }),
  }),
  graph: ({ cutoff, neighbors }) => ({ cutoff, neighbors, fade: true }),
  build({ width, layers, cutoff, neighbors, dropout: dropoutRate }, outputs, selective) {
    const scope = new WeightScope();
    const basis = weaveBasis(cutoff);
    const embed = learnedEmbedding(scope.child('embed'), width, 0.3);
    const describe = featureEmbedding(scope.child('describe'), tabulatedFeatures(), width);
    const blocks = repeat(scope, layers, (block) => weaveBlock(block, width, dropoutRate));
    const norm = layerNorm(scope.child('norm'), width);
    const readOut = perceptron(scope.child('readout'), [width, width, outputs], 'silu', 'table');
    const elementOffsets = scope.add('offsets', [ELEMENT_COUNT, outputs], 'vector', constant(0));
    const emphasise = selective.includes(true)
      ? emphasis(scope.child('emphasis'), width, selective)
      : undefined;
    return {
      weights: scope.weights,
      pooling: 'mean',
      elementOffsets,
      floatsPer: { node: 16 * width * layers, edge: 4 * width * layers },
      nodeFeatures(pass) {
        const edgeWeight = pass.batch.edgeWeight.map((weight) => (MESSAGE_GAIN * weight) / neighbors);
        const radial = radialEdges(pass, basis, { ...pass.batch, edgeWeight });
        const toReceivers = pass.edgesToReceivers(radial.edges);
        const first = tf.add<Matrix>(embed(pass), describe(pass));
        const features = chain(first, blocks, (x, block) => block(pass, x, radial, toReceivers));
        return norm(pass, features);
      },
      readOut(pass, features) {
        const values = readOut(pass, features);
        const shares = emphasise ? tf.mul(values, emphasise(pass, features)) : values;
        return tf.add(shares, lookUpElements(pass, pass.matrix(elementOffsets)));
      },
    };
  },
});
