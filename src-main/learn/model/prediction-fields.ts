import type { Prediction } from './predictor.ts';
import type { Stability } from './stability.ts';

/** A prediction as the command line and the service give it. Programs rely on these names. */
export function predictionFields(
  { targets, warnings, novelty }: Pick<Prediction, 'targets' | 'warnings' | 'novelty'>,
  { hullDistance, probability, decomposition, unknown }: Stability,
): object {
  return {
    predictions: Object.fromEntries(targets.map(({ name, ...rest }) => [name, rest])),
    stability:
      (hullDistance ?? probability) === undefined
        ? undefined
        : { hullDistance, probability, decomposition, unknown },
    novelty,
    warnings,
  };
}
