import type { NamedPrediction } from '../../src-main/store/predictions.ts';

/** [false positive rate, true positive rate] of one class against the rest, as the threshold falls. Ties move together. */
export function rocCurve(
  points: readonly Pick<NamedPrediction, 'actual' | 'probabilities'>[],
  positive: number,
): number[][] {
  const positives = points.filter(({ actual }) => actual === positive).length;
  if (positives === 0 || positives === points.length) return [];
  const levels = [...Map.groupBy(points, ({ probabilities }) => probabilities?.[positive] ?? 0)].sort(
    ([a], [b]) => b - a,
  );
  let [called, hits] = [0, 0];
  const curve = levels.map(([, members]) => {
    called += members.length;
    hits += members.filter(({ actual }) => actual === positive).length;
    return [(called - hits) / (points.length - positives), hits / positives];
  });
  return [[0, 0], ...curve];
}
