import { MATERIALS_PROJECT } from '../../stability/hull-trust.ts';
import { forkWorker } from '../fork-worker.ts';
import { PredictionQueue, type PredictionService } from '../prediction-queue.ts';
import { Remote } from '../remote-calls.ts';
import { pathOfReference, type PhaseSource } from './known-phases.ts';
import { choosePotential } from './potential-choice.ts';

/** So that a request can end within the queue's two minutes. */
export const MOST_ASSESSED_SITES = 500;

export interface AssessmentSetup {
  /** If absent, the best that is downloaded when the first request comes. */
  readonly potential?: string;
  readonly sources: readonly PhaseSource[];
}

export const DEFAULT_SETUP: AssessmentSetup = { sources: [{ download: MATERIALS_PROJECT }] };

/** Throws if a download that it needs is not there. */
export function checkSetup({ potential, sources }: AssessmentSetup): void {
  if (potential === undefined) choosePotential();
  for (const source of sources) if ('download' in source) pathOfReference(source.download);
}

export function assessmentQueue(setup: AssessmentSetup, limit: number): PredictionQueue {
  return new PredictionQueue(limit, () => {
    const child = forkWorker('assessment-process', []);
    const remote = new Remote<PredictionService & { prepare(setup: AssessmentSetup): void }>(
      child,
      'The assessing process',
    );
    // The request that follows fails too.
    remote.call('prepare', setup).catch(() => undefined);
    return { child, remote };
  });
}
