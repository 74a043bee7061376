import { formatNumber, withUnit } from '../base/text.ts';
import { hasValue } from '../learn/model/one-verdict.ts';
import type { Prediction, TargetPrediction } from '../learn/model/predictor.ts';
import type { Stability } from '../learn/model/stability.ts';
import { formatChance, formatMeasure } from '../stability/measure.ts';
import { type Verdict, VERDICT_TITLES } from '../stability/verdict.ts';

function targetText({ name, value, unit, interval, probabilities, sites }: TargetPrediction): string {
  if (typeof value === 'string')
    return `${name} = ${value} (probability ${(probabilities?.[value] ?? 0).toFixed(2)})`;
  if (sites !== undefined) return `${name} = ${sites.map(formatNumber).join(' ')} ${unit ?? ''}`.trim();
  return `${name} = ${interval ? `${formatMeasure({ value, interval })} ${unit ?? ''}`.trim() : withUnit(value, unit)}`;
}

export function predictionText(
  { targets }: Pick<Prediction, 'targets'>,
  { hullDistance, decomposition, unknown }: Stability,
): string {
  const rivals = decomposition?.map(({ formula }) => formula).join(' + ');
  return [
    ...targets.filter(hasValue).map(targetText),
    ...(unknown === undefined ? [] : [`Unknown: ${unknown}`]),
    ...(rivals && hullDistance && unknown === undefined
      ? [`${formatMeasure(hullDistance)} eV/atom from ${rivals}`]
      : []),
  ].join('  ');
}

export function verdictText({ verdict, summary, hullDistance, probability }: Verdict): string {
  const finding = `${VERDICT_TITLES[verdict]}. ${summary}`;
  if (hullDistance === null || probability === null) return finding;
  return `${finding} Distance ${formatMeasure(hullDistance)} eV/atom; chance of being stable ${formatChance(probability)}.`;
}
