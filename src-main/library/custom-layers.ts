import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { ELEMENT_COUNT } from '../chem/elements.ts';
import { plainOperations } from '../compute/plain-operations.ts';
import { type Matrix, tf } from '../compute/tensorflow.ts';
import { CUSTOM_PREFIX, customArchitectures } from '../families/families.ts';
import { COMMON_RECIPE, defineArchitecture, nearestWithin } from '../nn/architecture.ts';
import { chain, dense, type Layer as RowMap, layerNorm, perceptron, repeat } from '../nn/layers/basic.ts';
import { learnedEmbedding, lookUpElements } from '../nn/layers/embedding.ts';
import { gather, sharesOfMean, sumAt } from '../nn/layers/messages.ts';
import { gaussianBasis, radialEdges } from '../nn/layers/radial.ts';
import { usualOptions } from '../nn/options.ts';
import type { Pass } from '../nn/pass.ts';
import { constant, WeightScope } from '../nn/weights.ts';
import type { Features, Layer, LayerTools, MessagePassing } from './types.ts';

const GAUSSIANS = 32;

class Rows implements Features {
  readonly pass: Pass;
  readonly matrix: Matrix;

  constructor(pass: Pass, matrix: Matrix) {
    this.pass = pass;
    this.matrix = matrix;
  }

  get width(): number {
    return this.matrix.shape[1];
  }

  add(other: Features | number): Features {
    return new Rows(this.pass, tf.add(this.matrix, operand(other)));
  }

  subtract(other: Features | number): Features {
    return new Rows(this.pass, tf.sub(this.matrix, operand(other)));
  }

  multiply(other: Features | number): Features {
    return new Rows(this.pass, tf.mul(this.matrix, operand(other)));
  }

  concat(...others: Features[]): Features {
    return new Rows(this.pass, tf.concat([this, ...others].map(matrixOf), 1));
  }

  apply(activation: Parameters<Features['apply']>[0]): Features {
    const { pass, matrix } = this;
    if (this.width % 8 === 0) return new Rows(pass, pass.ops.activate(matrix, activation));
    return new Rows(pass, plainOperations.activate(matrix, activation));
  }
}

function matrixOf(features: Features): Matrix {
  return (features as Rows).matrix;
}

function operand(other: Features | number): Matrix | number {
  return typeof other === 'number' ? other : matrixOf(other);
}

function toolsIn(scope: WeightScope, width: number): LayerTools {
  let count = 0;
  const onFeatures =
    (map: RowMap, inputs: number) =>
    (x: Features): Features => {
      if (x.width !== inputs)
        throw new UserError(`A part made for ${String(inputs)} features was given ${String(x.width)}.`);
      return new Rows((x as Rows).pass, map((x as Rows).pass, matrixOf(x)));
    };
  return {
    width,
    edgeWidth: GAUSSIANS,
    dense: (inputs, outputs) => onFeatures(dense(scope.child(count++), inputs, outputs), inputs),
    layerNorm: (size) => onFeatures(layerNorm(scope.child(count++), size), size),
  };
}

/** The layer sees single edges and atoms only, so a model built on it is invariant and can run on reduced graphs. */
export function define(name: string, build: (tools: LayerTools) => MessagePassing): Layer {
  const architecture = defineArchitecture({
    help: name,
    recipe: { ...COMMON_RECIPE, learningRate: 3e-3, batchSize: 32 },
    options: z.strictObject(usualOptions({ width: 64, layers: 3, cutoff: 5, neighbors: 0 })),
    graph: nearestWithin,
    build({ width, layers, cutoff }, outputs) {
      const scope = new WeightScope();
      const basis = gaussianBasis(cutoff, GAUSSIANS, cutoff / 20);
      const embed = learnedEmbedding(scope.child('embed'), width);
      const rounds = repeat(scope, layers, (block) => build(toolsIn(block, width)));
      const readOut = perceptron(scope.child('readout'), [width, width, outputs], 'silu', 'table');
      const elementOffsets = scope.add('offsets', [ELEMENT_COUNT, outputs], 'vector', constant(0));
      return {
        weights: scope.weights,
        pooling: 'mean',
        elementOffsets,
        floatsPer: { node: 16 * width * layers, edge: 16 * width * layers },
        nodeFeatures(pass) {
          const { edges, basis: table } = radialEdges(pass, basis);
          const nodes = pass.batch.nodeMultiplicity.length;
          const length = new Rows(
            pass,
            pass.ops.edgeFeatures(null, tf.zeros([nodes, GAUSSIANS]), table, edges, 'identity'),
          );
          const { receiver, sender, edgeWeight } = pass.hostEdges();
          return chain(embed(pass), rounds, (x, round) => {
            const at = (ends: Int32Array): Rows => new Rows(pass, gather(pass, x, ends));
            const sent = matrixOf(round.message({ receiver: at(receiver), sender: at(sender), length }));
            const weights =
              round.aggregate === 'mean' ? sharesOfMean(receiver, edgeWeight, nodes) : edgeWeight;
            const updated = round.update({
              own: new Rows(pass, x),
              messages: new Rows(pass, sumAt(pass, sent, receiver, nodes, weights)),
            });
            if (updated.width !== width)
              throw new UserError(
                `The update of ${name} must return ${String(width)} features, not ${String(updated.width)}.`,
              );
            return matrixOf(updated);
          });
        },
        readOut: (pass, features) =>
          tf.add(readOut(pass, features), lookUpElements(pass, pass.matrix(elementOffsets))),
      };
    },
  });
  customArchitectures.set(CUSTOM_PREFIX + name, architecture);
  return { name };
}
