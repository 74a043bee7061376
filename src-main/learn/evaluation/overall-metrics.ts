import { mean, sum } from '../../base/statistics.ts';

type Metrics = Readonly<Record<string, number | null>>;

/** The mean over targets of each metric that all the scored ones have. The RMSE is that of the mean MSE. */
export function overallMetrics(byTarget: readonly Metrics[]): Metrics {
  const scored = byTarget.filter(({ count }) => count !== 0);
  const names = Object.keys(scored.at(0) ?? {}).filter((name) => scored.every((metrics) => name in metrics));
  const means = Object.fromEntries(
    names.map((name) => {
      const known = scored.flatMap((metrics) => metrics[name] ?? []);
      return [name, known.length === 0 ? null : mean(known)];
    }),
  );
  return {
    ...means,
    ...(typeof means.mse === 'number' && { rmse: Math.sqrt(means.mse) }),
    count: sum(scored.map(({ count }) => count ?? 0)),
  };
}
