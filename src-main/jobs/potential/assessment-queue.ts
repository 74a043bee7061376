import { Remote } from '../../system/remote-calls.ts';
import { forkWorker } from '../fork-worker.ts';
import { PredictionQueue, type PredictionService } from '../prediction-queue.ts';
import type { PhaseSource } from './known-phases.ts';
import type { PotentialChoice } from './potential-choice.ts';

/** So that a request can end within the queue's two minutes. */
export const MOST_ASSESSED_SITES = 500;

/** What is absent is the best on this computer when a request comes. */
export interface AssessmentSetup {
  readonly potential?: PotentialChoice;
  readonly reference?: readonly PhaseSource[];
  readonly addedPhases?: readonly PhaseSource[];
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
