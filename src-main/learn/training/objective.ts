import { sum } from '../../base/statistics.ts';
import type { tf } from '../../compute/tensorflow.ts';
import type { Graph } from '../../graph/graph.ts';
import { forward, forwardBySite, type Network } from '../../nn/network.ts';
import type { Pass } from '../../nn/pass.ts';
import { calibratedCrossEntropy } from '../evaluation/calibrate.ts';
import { scoreTargets } from '../evaluation/metrics.ts';
import type { ModelDescription } from '../model/model.ts';
import { decodeOutputs, isPerSite, outputCount } from '../model/targets.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import { errorScales, type Example, rowsOf, type Task } from './examples.ts';
import type { EpochReport } from './loop-state.ts';
import { shardLoss } from './loss.ts';

/** The graphs of a batch that one replica takes at once. */
export interface Shard {
  readonly graphs: readonly Graph[];
  /** [rows][targets]. A row is a graph, or with per-site targets a site. A total is given per atom. */
  readonly labels: readonly (readonly number[])[];
  /** The known labels of each target in the whole batch. */
  readonly labelCounts: readonly number[];
  readonly targetWeights?: readonly number[];
  /** Of the batch’s graphs. */
  readonly share?: number;
  /** Of dropout. */
  readonly seed: number;
}

/** An epoch's scores, and the one `error` by which the best epoch is chosen. `loss` is the epoch's own. */
export type Validation = (
  examples: readonly Example[],
  outputs: Float32Array,
  loss: number,
) => Pick<EpochReport, 'val' | 'error'>;

export type ObjectiveSettings = Pick<TrainingSettings, 'loss' | 'targetWeights'>;

/** What a family hands the loop: what to descend, and how to tell a better epoch. */
export interface Objective {
  loss(network: Network, pass: Pass, shard: Shard): tf.Scalar;
  validation(task: Task): Validation;
}

const FEW_TO_VALIDATE = 50;

function labelValidation(task: Task, targetWeights?: readonly number[]): Validation {
  const [{ targets }, scales] = [task, errorScales(task)];
  return (examples, outputs, loss) => {
    const rows = examples.flatMap(rowsOf);
    const labels = rows.map((row) => row.labels);
    const width = outputCount(targets);
    const val = scoreTargets(
      targets,
      labels,
      rows.map(({ composition }, row) => decodeOutputs(targets, outputs.subarray(row * width), composition)),
    );
    const weights = val.map(({ count }, index) => (count === 0 ? 0 : (targetWeights?.[index] ?? 1)));
    const classError = (index: number): number => {
      const [first, end] = [index, index + 1].map((count) => outputCount(targets.slice(0, count)));
      const cases = labels.map((own, row) => ({
        label: own[index],
        values: [...outputs.subarray(row * width + first, row * width + end)],
      }));
      return calibratedCrossEntropy(cases.filter(({ label }) => !Number.isNaN(label)));
    };
    const errors = val.map((metrics, index) =>
      weights[index] === 0 ? 0 : (weights[index] * (metrics.mae ?? classError(index))) / scales[index],
    );
    const error = sum(errors) / sum(weights);
    // An untrained network can be lucky on a few classes, so the training loss gets a say, with Efron's weights (1983).
    const isNoisy =
      labels.length < FEW_TO_VALIDATE &&
      targets.every((target) => target.kind === 'classification' && !isPerSite([target]));
    return { val, error: isNoisy ? 0.632 * error + 0.368 * loss : error };
  };
}

/** Outputs that should match labels: quantities and classes, of whole graphs or of their sites. */
export function labelObjective({ targets }: ModelDescription, settings: ObjectiveSettings): Objective {
  const outputsOf = isPerSite(targets) ? forwardBySite : forward;
  return {
    loss: (network, pass, { labels, labelCounts, targetWeights }) =>
      shardLoss(outputsOf(network, pass), targets, labels, labelCounts, settings.loss, targetWeights),
    validation: (task) => labelValidation(task, settings.targetWeights),
  };
}
