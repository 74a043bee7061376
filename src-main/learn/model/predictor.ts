import { UserError } from '../../base/errors.ts';
import { indexOfLargest, mean } from '../../base/statistics.ts';
import { compositionOf } from '../../chem/composition.ts';
import { element } from '../../chem/elements.ts';
import type { Structure } from '../../chem/structure.ts';
import type { Operations } from '../../compute/operations.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import { batchGraphs } from '../../graph/batch.ts';
import { buildGraph } from '../../graph/build-graph.ts';
import { graphSize } from '../../graph/graph.ts';
import { applyHead, type Network } from '../../nn/network.ts';
import { Pass } from '../../nn/pass.ts';
import { pool, whereLargest } from '../../nn/pooling.ts';
import { checkGraphFits } from './memory-limit.ts';
import { graphSettingsOf, type Model, networkOf } from './model.ts';
import { decodeOutputs, type Estimate, outputCount, type Target } from './targets.ts';

export interface TargetPrediction {
  readonly name: string;
  /** A quantity, or the likeliest class. */
  readonly value: number | string;
  readonly unit: string | null;
  readonly probabilities?: Readonly<Record<string, number>>;
  /**
   * For each site: how the value (for classes, the score of the likeliest) would move if that site counted for more
   * and the others for less. They average to zero; in a model without a head, value + influence is the site's exact
   * contribution, and the value is the mean of those.
   */
  readonly influence: readonly number[];
}

export interface Prediction {
  readonly targets: readonly TargetPrediction[];
  /** Whether the value is exactly the mean of the sites' contributions. */
  readonly additive: boolean;
  readonly warnings: readonly string[];
}

function describeEstimate(target: Target, estimate: Estimate): Omit<TargetPrediction, 'influence'> {
  const { name, unit } = target;
  if (target.kind === 'regression') return { name, value: estimate[0], unit };
  const probabilities = Object.fromEntries(target.classes.map((label, index) => [label, estimate[index]]));
  return { name, value: target.classes[indexOfLargest(estimate)], unit, probabilities };
}

export class Predictor {
  readonly model: Model;
  private readonly ops: Operations;
  private readonly network: Network;

  constructor(model: Model, ops: Operations) {
    this.model = model;
    this.ops = ops;
    this.network = networkOf(model.description);
  }

  async predict(structure: Structure): Promise<Prediction> {
    const { network, model } = this;
    const { targets } = model.description;
    const graph = buildGraph(structure, graphSettingsOf(model.description));
    checkGraphFits(network, graphSize(graph));
    const pass = new Pass(this.ops, model.values, batchGraphs([graph]));
    const tensors = tf.tidy(() => {
      const features = network.nodeFeatures(pass);
      const pooled = pool(pass, features, network.pooling);
      return {
        outputs: applyHead(network, pass, pooled),
        pooled,
        shares: this.sharesOfPooled(pass, features, pooled),
      };
    });
    try {
      const outputs = await tensors.outputs.data<'float32'>();
      if (!outputs.every(Number.isFinite))
        throw new UserError('the model’s numbers overflow on this structure');
      const predictions: TargetPrediction[] = [];
      for (const [index, estimate] of decodeOutputs(targets, outputs).entries()) {
        const target = targets[index];
        const output = outputCount(targets.slice(0, index)) + indexOfLargest(estimate);
        const byNode = await this.throughHead(pass, tensors.pooled, tensors.shares, output);
        const bySite = Array.from(graph.nodeOfSite, (node) => byNode[node]);
        const [average, scale] = [mean(bySite), target.kind === 'regression' ? target.scale : 1];
        predictions.push({
          ...describeEstimate(target, estimate),
          influence: bySite.map((x) => (x - average) * scale),
        });
      }
      return {
        targets: predictions,
        additive: network.head === undefined,
        warnings: this.warningsFor(structure),
      };
    } finally {
      tf.dispose(tensors);
      pass.dispose();
    }
  }

  /** Rows whose mean over the sites is the pooled vector, whichever the pooling. */
  private sharesOfPooled(pass: Pass, features: Matrix, pooled: Matrix): Matrix {
    if (this.network.pooling === 'mean') return features;
    const { nodeMultiplicity, nodeShare } = pass.batch;
    if (this.network.pooling === 'sum') return tf.mul(features, nodeMultiplicity[0] / nodeShare[0]);
    const isLargest = whereLargest(features, tf.max(features, 0, true));
    return tf.mul(tf.div(isLargest, pool(pass, isLargest, 'mean')), pooled);
  }

  /** Each row of `shares` times the slope of one output with respect to the pooled vector. */
  private async throughHead(
    pass: Pass,
    pooled: Matrix,
    shares: Matrix,
    output: number,
  ): Promise<Float32Array> {
    const count = outputCount(this.model.description.targets);
    const products = tf.tidy(() => {
      const selector = tf.tensor2d(
        new Float32Array(count).map((_, index) => Number(index === output)),
        [1, count],
      );
      const slope = tf.grad((x) => tf.sum(tf.mul(applyHead(this.network, pass, x as Matrix), selector)))(
        pooled,
      );
      return tf.sum(tf.mul(shares, slope), 1);
    });
    return products.data<'float32'>().finally(() => {
      products.dispose();
    });
  }

  private warningsFor(structure: Structure): string[] {
    const symbols = [...compositionOf(structure).keys()].map((number) => element(number).symbol);
    const unseen = symbols.filter((symbol) => !this.model.description.elements.includes(symbol));
    return unseen.length === 0
      ? []
      : [`The model never saw ${unseen.join(', ')}, so do not trust this prediction.`];
  }
}
