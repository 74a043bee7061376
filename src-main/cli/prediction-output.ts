import { formatNumber, withUnit } from '../base/text.ts';
import type { Prediction, TargetPrediction } from '../learn/model/predictor.ts';
import type { Stability } from '../learn/model/stability.ts';

function targetText({ name, value, unit, interval, probabilities, sites }: TargetPrediction): string {
  if (typeof value === 'string')
    return `${name} = ${value} (probability ${(probabilities?.[value] ?? 0).toFixed(2)})`;
  if (sites !== undefined) return `${name} = ${sites.map(formatNumber).join(' ')} ${unit ?? ''}`.trim();
  return `${name} = ${withUnit(value, unit)}${interval ? ` [${interval.map(formatNumber).join(', ')}]` : ''}`;
}

export function predictionText(
  { targets }: Pick<Prediction, 'targets'>,
  { hullDistance, decomposition }: Stability,
): string {
  const rivals = decomposition?.map(({ formula }) => formula).join(' + ');
  return [
    ...targets.map(targetText),
    ...(rivals && hullDistance ? [`${withUnit(hullDistance.value, 'eV/atom')} from ${rivals}`] : []),
  ].join('  ');
}
