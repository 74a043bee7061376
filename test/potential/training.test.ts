import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { NOT_PERIODIC } from '../../src-main/chem/structure.ts';
import { loadModel } from '../../src-main/families/models.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { framesFile, TINY } from '../support/frames.ts';
import { deviceStatuses } from '../support/gpu-devices.ts';
import { expectClose } from '../support/numbers.ts';
import { PAIR } from '../support/potentials.ts';
import { textbook } from '../support/structures.ts';
import { importInto, openWorkbench, trainAll, trainOne, workbenchWithFrames } from '../support/workbench.ts';

const SALT = textbook('NaCl-rock-salt');
const TINY_FLAGS = '--dataset set --target potential --channels 16x16 --layers 2 --batch-size 4'.split(' ');

const reportOf = (workbench, run) => workbench.potentialRuns.report(run.id);
const weightsOf = (workbench, id) => loadModel(workbench.results.modelPath(id)).values;

it('learns energies, forces and stress from nothing, and reports its errors', async () => {
  const workbench = await workbenchWithFrames(SALT, 60);
  const run = await trainOne(workbench, { ...TINY, epochs: 30 });
  const { model, mean } = run.scores.test;
  model.forEach(({ mae }, quantity) => expect(mae).toBeLessThan(0.5 * mean[quantity].mae));
  const { elements, worst, parity } = reportOf(workbench, run).test;
  expect(elements.map(({ symbol }) => symbol).sort()).toEqual(['Cl', 'Na']);
  expect(worst[0].errors[1]).toBe(Math.max(...worst.map(({ errors }) => errors[1])));
  expect(parity.map(({ actual }) => actual.length > 0)).toEqual([true, true, true]);
  const { actual, predicted } = await workbench.potentialRuns.compare(run.id, worst[0].entry);
  const error =
    actual.reduce((total, force, at) => total + Math.abs(force - predicted[at]), 0) / actual.length;
  expect(error).toBeCloseTo(worst[0].errors[1], 4);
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

it('takes neither the energy scale nor the replay from the potential that it starts from', async () => {
  const workbench = await workbenchWithFrames(SALT, 12, { shift: -20 });
  const { id, settings } = await trainOne(workbench, { ...TINY, options: {}, from: 'bundled', epochs: 1 });
  expect(settings.options).toMatchObject({ channels: '128x32x16', energyScale: 'auto', replay: 0.25 });
  expect(workbench.results.potential(String(id)).otherScale).toMatch(/eV\/atom from those/);
});

it('resumes a paused run to the weights of an uninterrupted one @slow', async () => {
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
  expect(weightsOf(workbench, runs[0])).toEqual(weightsOf(workbench, whole.id));
});

it('resumes a killed run to the weights of an unbroken one', async () => {
  const workbench = await workbenchWithFrames(SALT, 40);
  const flags = [...TINY_FLAGS, '--epochs', 60, '--workers', 2];
  await cli(workbench.folder, 'train', ...flags);
  const running = startCli(workbench.folder, 'train', ...flags);
  await running.lineWhere(({ epoch }) => epoch >= 5);
  process.kill(-running.child.pid, 'SIGKILL');
  await running.ended;
  expect(workbench.results.run(2).scores).toBeNull();
  await cli(workbench.folder, 'resume', 2);
  expect(weightsOf(workbench, 2)).toEqual(weightsOf(workbench, 1));
});

it('keeps the frames of one run on one side of the split', async () => {
  const text = readFileSync(await framesFile(SALT, 50), 'utf8');
  const file = join(folderWith(), 'runs.extxyz');
  writeFileSync(
    file,
    text.replace(/id=frame-(\d+)/g, (id, number) => `${id} run=${number % 10}`),
  );
  const workbench = openWorkbench();
  await importInto(workbench, { paths: [file], as: 'structures' });
  const report = reportOf(workbench, await trainOne(workbench, { ...TINY, epochs: 1 }));
  const runs = ['train', 'val', 'test'].map(
    (split) => new Set(report[split].worst.map(({ id }) => id.at(-1))),
  );
  expect(runs.map(({ size }) => size)).toEqual([8, 1, 1]);
});

it('runs sweeps and folds @slow', async () => {
  const workbench = await workbenchWithFrames(SALT, 24);
  const trials = await trainAll(workbench, { ...TINY, sweep: { vary: { learningRate: [1e-7, 0.05] } } });
  expect(workbench.results.experimentOf(trials[0].id).best).toBe(trials[1].id);
  const folds = await trainAll(workbench, { ...TINY, folds: 4 });
  const tested = folds.flatMap((run) => reportOf(workbench, run).test.worst.map(({ id }) => id));
  expect([tested.length, new Set(tested).size]).toEqual([24, 24]);
});

it('forgets less of the other elements with replay @slow', async () => {
  const workbench = await workbenchWithFrames(SALT, 20);
  const drifts = [];
  for (const replay of [0, 1]) {
    const run = await trainOne(workbench, { ...TINY, from: 'bundled', options: { replay }, epochs: 8 });
    drifts.push(reportOf(workbench, run).forgetting.force);
  }
  expect(drifts[1]).toBeLessThan(0.7 * drifts[0]);
});

it('computes with a run and with its files, but gives no verdict on another scale', async () => {
  const workbench = await workbenchWithFrames(SALT, 12);
  const [out, frames] = [join(folderWith(), 'own.nqx'), await framesFile(SALT, 1)];
  await cli(
    workbench.folder,
    'train',
    ...TINY_FLAGS.slice(0, 4),
    '--from',
    PAIR,
    '--out',
    out,
    '--epochs',
    1,
    '--energy-scale',
    'other',
  );
  const energies = [];
  for (const potential of [1, out, workbench.results.modelPath(1)])
    energies.push((await cli(workbench.folder, 'compute', frames, '--potential', potential))[0].energy);
  expect(energies).toEqual(new Array(3).fill(energies[0]));
  const objection = /cannot be set against the known phases, because it was trained as one of another scale/;
  expect(await workbench.assessing.assess(SALT, { potential: '1' })).toMatchObject({
    verdict: 'unknown',
    summary: expect.stringMatching(objection),
  });
  expect(() => workbench.screening.start({ dataset: 'set', potential: '1' })).toThrow(objection);
});

it.for(deviceStatuses.filter(({ device }) => device !== 'cpu'))(
  'takes on $device the step that the kernels take @slow',
  async ({ device, usable, detail }, { skip }) => {
    skip(!usable, detail);
    const workbench = await workbenchWithFrames(textbook('CsCl-caesium-chloride'), 4);
    const request = { ...TINY, options: { channels: '16', layers: 2, cutoff: 4 }, epochs: 1 };
    const [own, other] = [
      await trainOne(workbench, request),
      await trainOne(workbench, { ...request, device }),
    ];
    expectClose(...[other, own].map(({ scores }) => scores.val.model.map(({ mae }) => mae)), 1e-3);
  },
);
