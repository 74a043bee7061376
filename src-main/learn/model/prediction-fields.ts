import { hasValue } from './one-verdict.ts';
import type { Prediction } from './predictor.ts';
import type { Stability } from './stability.ts';

type Given = Pick<Prediction, 'targets' | 'warnings' | 'novelty'> & { stability: Stability };

/** A prediction as the command line and the service give it. Programs rely on these names. */
export function predictionFields(
  { targets, warnings, novelty, stability, hullWarnings = [] }: Given & { hullWarnings?: readonly string[] },
  fileWarnings: readonly string[] = [],
): { predictions: object; stability?: Stability; novelty: number | null; warnings: string[] } {
  const { hullDistance, probability, decomposition, unknown } = stability;
  return {
    predictions: Object.fromEntries(targets.filter(hasValue).map(({ name, ...rest }) => [name, rest])),
    stability:
      (hullDistance ?? probability ?? unknown) === undefined
        ? undefined
        : { hullDistance, probability, decomposition, unknown },
    novelty,
    warnings: [...fileWarnings, ...warnings, ...hullWarnings],
  };
}
