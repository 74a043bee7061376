// The process behind the service's verdicts, so that no file, however large or odd, holds up a request.
import { formulaOf } from '../../chem/composition.ts';
import { assessmentFields, assessmentOf } from '../../stability/assessment.ts';
import type { Hull } from '../../stability/hull.ts';
import type { Outcome, PredictionService } from '../prediction-queue.ts';
import { readBody, serveRequests } from '../service-process.ts';
import { openHull } from './known-phases.ts';
import { type AssessmentSetup, MOST_ASSESSED_SITES } from './assessment-queue.ts';
import { choosePotential } from './potential-choice.ts';
import { RelaxerPool } from './relaxer-pool.ts';

let opened: { pool: RelaxerPool; hull: Promise<Hull>; published?: string } | undefined;

const service: PredictionService & { prepare(setup: AssessmentSetup): void } = {
  prepare({ potential, sources }) {
    const { path, published } = choosePotential(potential);
    opened = { pool: new RelaxerPool(path), hull: openHull(sources), published };
    // Each request hears of a fault.
    opened.hull.catch(() => undefined);
  },
  async predict(bodies) {
    if (opened === undefined) throw new Error('The potential could not be read.');
    const [{ pool, published }, hull] = [opened, await opened.hull];
    const outcomesOf = (body: Uint8Array): Promise<Outcome>[] =>
      readBody(body, MOST_ASSESSED_SITES).map(async (record) => {
        if (typeof record === 'string') return { error: record };
        const { id, structure, warnings } = record;
        const assessment = assessmentOf(await pool.settle(structure), hull, published);
        return { id, formula: formulaOf(structure), ...assessmentFields(assessment, warnings) };
      });
    return Promise.all(bodies.map((body) => Promise.all(outcomesOf(body))));
  },
};

serveRequests(service);
