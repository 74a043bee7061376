import type { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import type { trainingRequestSchema } from './settings.ts';
import { applyTrial, type Sweep, sweepTrials } from './sweep.ts';

export type ExperimentKind = 'single' | 'folds' | 'sweep' | 'ensemble';

type Request = z.output<typeof trainingRequestSchema>;

interface Variant {
  /** What sets it apart from the others. */
  readonly variant: string;
  readonly request: Request;
}

/** The members share a time budget. The last run trains nothing: it joins the others. */
function ensembleVariants(request: Request): Variant[] {
  const { ensemble: count, seed, minutes } = request;
  const members = Array.from({ length: count }, (_, member) => ({
    variant: `member ${String(member + 1)} of ${String(count)}`,
    request: {
      ...request,
      ensemble: 1,
      dropoutSamples: 0,
      seed: seed + member,
      minutes: minutes && minutes / count,
    },
  }));
  return [...members, { variant: `ensemble of ${String(count)}`, request }];
}

/** The runs that a request stands for. With `folds` but no `fold`, every fold is run. */
export function planExperiment(
  request: Request,
  sweep?: Sweep,
): { kind: ExperimentKind; variants: Variant[] } {
  const folds = request.fold === undefined ? request.folds : undefined;
  if (Number(sweep !== undefined) + Number(folds !== undefined) + Number(request.ensemble > 1) > 1)
    throw new UserError('Run a sweep, a cross-validation or an ensemble, not two at once.');
  if (request.ensemble > 1) return { kind: 'ensemble', variants: ensembleVariants(request) };
  if (sweep !== undefined) {
    const variants = sweepTrials(sweep, request.seed).map((trial) => ({
      variant: Object.entries(trial)
        .map((pair) => pair.join(' '))
        .join(', '),
      request: applyTrial(request, trial),
    }));
    return { kind: 'sweep', variants };
  }
  if (folds === undefined) return { kind: 'single', variants: [{ variant: '', request }] };
  const variants = Array.from({ length: folds }, (_, fold) => ({
    variant: `fold ${String(fold + 1)} of ${String(folds)}`,
    request: { ...request, fold },
  }));
  return { kind: 'folds', variants };
}
