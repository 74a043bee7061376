import { extent, indexOfLargest, mean, sum } from '../../base/statistics.ts';
import type { Estimate, Target } from '../model/targets.ts';

/** Null where a metric has no meaning, such as R² of a constant. `count` is the number of labels scored. */
export type Metrics = Readonly<Record<string, number | null>>;

function ratio(numerator: number, denominator: number): number | null {
  return denominator > 0 ? numerator / denominator : null;
}

function meanOfKnown(values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return ratio(sum(known), known.length);
}

function regressionMetrics(actual: readonly number[], predicted: readonly number[]): Metrics {
  const errors = actual.map((value, index) => Math.abs(predicted[index] - value));
  const [mae, mse] = [mean(errors), mean(errors.map((error) => error ** 2))];
  const [least, most] = extent(actual);
  const centre = mean(actual);
  const unexplained = ratio(mse, most > least ? mean(actual.map((value) => (value - centre) ** 2)) : 0);
  return {
    mae,
    rmse: Math.sqrt(mse),
    mse,
    r2: unexplained === null ? null : 1 - unexplained,
    nmae: ratio(mae, most - least),
    nrmse: ratio(Math.sqrt(mse), most - least),
    nrmsePower: ratio(Math.sqrt(mse), Math.sqrt(mean(actual.map((value) => value ** 2)))),
    mape: meanOfKnown(errors.map((error, index) => ratio(error, Math.abs(actual[index])))),
    mre: ratio(sum(errors), sum(actual.map(Math.abs))),
  };
}

/** The chance that a positive outscores a negative, a tie counting half. */
function rocAuc(isPositive: readonly boolean[], scores: readonly number[]): number | null {
  const levels = [...Map.groupBy(isPositive, (_, index) => scores[index])].sort(([a], [b]) => a - b);
  let [wins, positives, negatives] = [0, 0, 0];
  for (const [, members] of levels) {
    const hits = members.filter(Boolean).length;
    const misses = members.length - hits;
    wins += hits * (negatives + misses / 2);
    positives += hits;
    negatives += misses;
  }
  return ratio(wins, positives * negatives);
}

/** Of two classes, the second is the positive one. Of more, each is in turn, and the results are averaged. */
function classificationMetrics(actual: readonly number[], estimates: readonly Estimate[]): Metrics {
  const chosen = estimates.map(indexOfLargest);
  const positives = estimates[0].length === 2 ? [1] : [...estimates[0].keys()];
  const byClass = positives.map((positive) => {
    const hits = actual.filter((label, index) => label === positive && chosen[index] === positive).length;
    const [real, called] = [actual, chosen].map(
      (labels) => labels.filter((label) => label === positive).length,
    );
    return {
      precision: ratio(hits, called) ?? (real > 0 ? 0 : null),
      recall: ratio(hits, real),
      f1: ratio(2 * hits, real + called),
      rocAuc: rocAuc(
        actual.map((label) => label === positive),
        estimates.map((estimate) => estimate[positive]),
      ),
    };
  });
  const averaged = (['precision', 'recall', 'f1', 'rocAuc'] as const).map(
    (name) => [name, meanOfKnown(byClass.map((metrics) => metrics[name]))] as const,
  );
  return {
    accuracy: mean(actual.map((label, index) => Number(label === chosen[index]))),
    ...Object.fromEntries(averaged),
    crossEntropy: -mean(actual.map((label, index) => Math.log(Math.max(1e-7, estimates[index][label])))),
  };
}

/** Labels that are missing (NaN) are left out. */
export function scoreTarget(
  kind: Target['kind'],
  labels: readonly number[],
  estimates: readonly Estimate[],
): Metrics {
  const actual = labels.filter((label) => !Number.isNaN(label));
  const known = estimates.filter((_, index) => !Number.isNaN(labels[index]));
  if (actual.length === 0) return { count: 0 };
  const metrics =
    kind === 'regression' ? regressionMetrics(actual, known.flat()) : classificationMetrics(actual, known);
  return { ...metrics, count: actual.length };
}

/** Metrics for each target. `labels` and `estimates` are [examples][targets]. */
export function scoreTargets(
  targets: readonly Target[],
  labels: readonly (readonly number[])[],
  estimates: readonly (readonly Estimate[])[],
): Metrics[] {
  return targets.map(({ kind }, index) =>
    scoreTarget(
      kind,
      labels.map((row) => row[index]),
      estimates.map((row) => row[index]),
    ),
  );
}
