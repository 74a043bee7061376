import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { NOT_PERIODIC } from '../../src-main/chem/structure.ts';
import { loadModel } from '../../src-main/families/models.ts';
import { readFrameReport } from '../../src-main/families/potentials/frame-report.ts';
import { framesFile } from '../support/frames.ts';
import { PAIR } from '../support/potentials.ts';
import { textbook } from '../support/structures.ts';
import { importInto, openWorkbench, trainOne } from '../support/workbench.ts';

const SALT = textbook('NaCl-rock-salt');
const TINY = { targets: ['potential'], batchSize: 4, options: { channels: '16x16', layers: 2, cutoff: 5 } };

async function workbenchWithFrames(structure, count, labelling) {
  const workbench = openWorkbench();
  await importInto(workbench, { paths: [await framesFile(structure, count, labelling)], as: 'structures' });
  return workbench;
}

const reportOf = (workbench, run) => readFrameReport(dirname(workbench.results.modelPath(run.id)));

it('learns energies, forces and stress from nothing, and reports its errors', async () => {
  const workbench = await workbenchWithFrames(SALT, 60);
  const run = await trainOne(workbench, { ...TINY, epochs: 30 });
  const { model, mean } = run.scores.test;
  model.forEach(({ mae }, quantity) => expect(mae).toBeLessThan(0.5 * mean[quantity].mae));
  const { elements, worst, parity } = reportOf(workbench, run).test;
  expect(elements.map(({ symbol }) => symbol).sort()).toEqual(['Cl', 'Na']);
  expect(worst[0].errors[1]).toBe(Math.max(...worst.map(({ errors }) => errors[1])));
  expect(parity.map(({ actual }) => actual.length > 0)).toEqual([true, true, true]);
});

it.each([
  ['crystals without stress', SALT],
  ['molecules', { ...SALT, lattice: null, pbc: NOT_PERIODIC }],
])('learns from %s', async (_, structure) => {
  const workbench = await workbenchWithFrames(structure, 40, { hasStress: false });
  const { model, mean } = (await trainOne(workbench, { ...TINY, epochs: 20 })).scores.test;
  expect(model[1].mae).toBeLessThan(0.7 * mean[1].mae);
  expect(model[2].mae ?? null).toBeNull();
});

it('fits the offsets before it fine-tunes, and notes the other scale', async () => {
  const workbench = await workbenchWithFrames(SALT, 20, { shift: -100 });
  const request = { ...TINY, options: {}, from: PAIR, epochs: 1, learningRate: 1e-9 };
  const run = await trainOne(workbench, request);
  expect(run.scores.test.untuned[0].mae).toBeLessThan(0.001);
  expect(reportOf(workbench, run).forgetting).toBeDefined();
  expect(loadModel(workbench.results.modelPath(run.id)).description.header.energyScale).toEqual({
    kind: 'other',
    reason: expect.stringContaining('lie 100 eV/atom'),
  });
});

it('resumes a paused run to the weights of an uninterrupted one', async () => {
  const workbench = await workbenchWithFrames(SALT, 20);
  const request = { dataset: 'set', ...TINY, epochs: 40, workers: 2 };
  const whole = await trainOne(workbench, request);
  const { job, runs } = workbench.training.start(request);
  workbench.jobs.events.on('event', (id, { type }) => {
    if (id === job && type === 'epoch') workbench.jobs.stop(job, 'pause');
  });
  await workbench.jobs.ended(job);
  expect(workbench.results.run(runs[0]).status).toBe('paused');
  await workbench.jobs.ended(workbench.training.resume(runs[0]).job);
  const weightsOf = (id) => loadModel(workbench.results.modelPath(id)).values;
  expect(weightsOf(runs[0])).toEqual(weightsOf(whole.id));
});
