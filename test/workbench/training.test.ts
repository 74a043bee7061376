import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { mean } from '../../src-main/base/statistics.ts';
import { CRYSTAL_MODELS } from '../../src-main/families/crystals/models.ts';
import { loadModel } from '../../src-main/families/models.ts';
import { folderWith, frameOf, rockSaltCif } from '../support/files.ts';
import { expectClose } from '../support/numbers.ts';
import {
  ENERGY,
  importInto,
  openWorkbench,
  QUICK,
  trainAll,
  trainOne,
  workbenchWithAlloys,
} from '../support/workbench.ts';

const weightsOf = (workbench, run) => loadModel(workbench.results.modelPath(run.id)).values;
const lossesOf = (workbench, run) => workbench.results.epochs(run.id).map(({ loss }) => loss);

/** Starts a long run and stops it after this epoch. */
async function stopAfter(workbench, epoch, how, request) {
  const { job, runs } = workbench.training.start({ ...QUICK, ...request });
  workbench.jobs.events.on('event', (id, event) => {
    if (id === job && event.type === 'epoch' && event.report.epoch === epoch) workbench.jobs.stop(job, how);
  });
  await workbench.jobs.ended(job);
  return workbench.results.run(runs[0]);
}

it('learns, beats both baselines, and keeps the best epoch', async () => {
  const workbench = await workbenchWithAlloys(600);
  const run = await trainOne(workbench, { epochs: 12, workers: 2, options: { width: 32, layers: 2 } });
  const { test, val } = run.scores;
  expect(test.model[0].mae).toBeLessThan(0.5 * test.composition[0].mae);
  expect(test.composition[0].mae).toBeLessThan(test.mean[0].mae);
  expect(val.model[0].mae).toBe(Math.min(...workbench.results.epochs(run.id).map(({ error }) => error)));

  const [worst] = workbench.results.predictions(run.id, 0, 'test', 1);
  const { targets, split, dataNote } = await workbench.predicting.predictEntry(worst.entry, run.id);
  expect([targets[0].value, targets[0].unit, split, dataNote]).toEqual([
    expect.closeTo(worst.predicted, 5),
    'eV/atom',
    'test',
    expect.stringContaining('not from DFT'),
  ]);
});

it('keeps an earlier epoch when later ones are worse', async () => {
  const workbench = await workbenchWithAlloys();
  const run = await trainOne(workbench, {
    epochs: 200,
    schedule: 'plateau',
    patience: 3,
    learningRate: 0.03,
  });
  expect([run.status, run.message, run.epochs]).toEqual([
    'finished',
    'Stopped early: no gain in 3 epochs.',
    run.best.epoch + 3,
  ]);
  expect(run.scores.val.model[0].mae).toBe(run.best.error);
});

it('repeats exactly with its seed, and differs with another @slow', async () => {
  const workbench = await workbenchWithAlloys();
  const request = {
    arch: 'gin',
    augment: ['perturb', 'translate', 'rotate', 'swap-axes', 'supercell', 'cubic-supercell'],
  };
  const [first, again, other, plain] = [
    await trainOne(workbench, request),
    await trainOne(workbench, request),
    await trainOne(workbench, { ...request, seed: 1 }),
    await trainOne(workbench, { arch: 'gin' }),
  ];
  expect(weightsOf(workbench, again)).toEqual(weightsOf(workbench, first));
  for (const different of [other, plain])
    expect(lossesOf(workbench, different)).not.toEqual(lossesOf(workbench, first));
  expect(first.setup.notices.join()).toMatch(/rotate, swap-axes, supercell, cubic-supercell cannot change/);
});

it('comes to the same result on one core as on three, and without reduction, batch norm included @slow', async () => {
  const workbench = await workbenchWithAlloys();
  // 96 structures in batches of 19 leave a last batch of one, and two replicas idle.
  const request = { arch: 'cgcnn', batchSize: 19, epochs: 2 };
  const expected = lossesOf(workbench, await trainOne(workbench, { ...request, workers: 1 }));
  expectClose(lossesOf(workbench, await trainOne(workbench, { ...request, workers: 3 })), expected, 1e-3);
  expectClose(
    lossesOf(workbench, await trainOne(workbench, { ...request, workers: 1, reduce: false })),
    expected,
    1e-3,
  );
});

it('trains every model on three structures, among them a lone atom and a disordered crystal @slow', async () => {
  const workbench = openWorkbench();
  const files = {
    'a.xyz': '1\n\nNe 0 0 0',
    'b.cif': rockSaltCif().replace(
      /Na1[^]*/,
      '_atom_site_occupancy\nNa 0 0 0 0.5\nK 0 0 0 0.4\nCl 0.5 0.5 0.5 1',
    ),
    'c.xyz': frameOf(''),
    'l.csv': 'id,e,part\na,0,train\nb,-2,train\nc,-2.5,val',
  };
  await importInto(workbench, { paths: [folderWith(files)] });
  const request = { targets: ['e'], options: { width: 32, layers: 1 } };
  const sweep = { vary: { arch: Object.keys(CRYSTAL_MODELS) }, prune: false };
  const runs = await trainAll(workbench, { ...request, splitColumn: 'part', batchSize: 1, sweep });
  expect(runs.map(({ status, scores }) => [status, Number.isFinite(scores.val.model[0].mae)])).toEqual(
    Object.keys(CRYSTAL_MODELS).map(() => ['finished', true]),
  );
  expect(await trainOne(workbench, request)).toMatchObject({
    status: 'finished',
    setup: { counts: { train: 1, val: 1, test: 1 } },
  });
});

it('learns a quantity with gaps and a class at once @slow', async () => {
  const workbench = await workbenchWithAlloys(300);
  const rows = [...workbench.browsing.everyEntry('set')].map(({ id, formula }, index) =>
    [id, index % 2 ? Number(formula.includes('Al')) * 5 : '', /Au|Pt/.exec(formula)?.[0] ?? 'none'].join(),
  );
  await importInto(workbench, { paths: [folderWith({ 'l.csv': `id,sparse,noble\n${rows.join('\n')}` })] });
  const run = await trainOne(workbench, {
    targets: ['sparse', 'noble'],
    epochs: 20,
    loss: 'huber',
    scaler: 'minmax',
  });
  const [sparse, noble] = run.scores.test.model;
  expect(sparse.count).toBeLessThan(noble.count);
  expect(sparse.mae).toBeLessThan(0.3 * run.scores.test.mean[0].mae);
  expect(noble.accuracy).toBeGreaterThan(0.9);
  const { value, probabilities } = (await workbench.predicting.predictEntry(1, run.id)).targets[1];
  expect([Object.keys(probabilities), probabilities[value]]).toEqual([
    ['Au', 'none', 'Pt'],
    Math.max(...Object.values(probabilities)),
  ]);
});

it('fine-tunes from where a model left off, and keeps its architecture @slow', async () => {
  const workbench = await workbenchWithAlloys(300);
  const base = await trainOne(workbench, { epochs: 20, options: { width: 32, layers: 2 } });
  const tuned = await trainOne(workbench, {
    from: workbench.results.modelPath(base.id),
    options: {},
    epochs: 1,
  });
  expect(lossesOf(workbench, tuned)[0]).toBeLessThan(0.6 * lossesOf(workbench, base)[0]);
  expect(() => workbench.training.start({ ...QUICK, from: base.id, arch: 'gcn' })).toThrow(
    /keeps the weave model/,
  );
});

it('trains in mixed precision nearly as in full, and scores the very weights that it stores', async () => {
  const workbench = await workbenchWithAlloys();
  const [full, mixed] = [await trainOne(workbench), await trainOne(workbench, { precision: 'mixed' })];
  expectClose(lossesOf(workbench, mixed), lossesOf(workbench, full), 0.02);
  expect(weightsOf(workbench, mixed).every((value) => value === Math.f16round(value))).toBe(true);
  const [row] = workbench.results.predictions(mixed.id, 0, 'test', 1);
  expect((await workbench.predicting.predictEntry(row.entry, mixed.id)).targets[0].value).toBeCloseTo(
    row.predicted,
    6,
  );
});

describe('stopping', () => {
  it('scores and keeps the best epoch of a cancelled run', async () => {
    const workbench = await workbenchWithAlloys();
    const run = await stopAfter(workbench, 2, 'cancel', { epochs: 100_000 });
    expect([run.status, run.hasModel, run.scores.val.model[0].mae]).toEqual([
      'cancelled',
      true,
      run.best.error,
    ]);
  });

  it('can be cancelled while it builds graphs, and the cache then still serves @slow', async () => {
    const workbench = await workbenchWithAlloys(600);
    const request = { ...QUICK, arch: 'lattice', workers: 2, epochs: 1 };
    const { job, runs } = workbench.training.start({ ...request, epochs: 100_000 });
    workbench.jobs.events.on('event', (id, { progress }) => {
      if (id === job && progress?.phase === 'Preparing the data') workbench.jobs.stop(job, 'cancel');
    });
    await workbench.jobs.ended(job);
    expect([workbench.results.run(runs[0]).status, (await trainOne(workbench, request)).status]).toEqual([
      'cancelled',
      'finished',
    ]);
  });

  it('resumes a paused run, after a restart, to the result of an uninterrupted one @slow', async () => {
    const workbench = await workbenchWithAlloys();
    const request = { arch: 'gin', workers: 2, epochs: 100, augment: ['perturb'], schedule: 'plateau' };
    const whole = await trainOne(workbench, request);
    const paused = await stopAfter(workbench, 2, 'pause', request);
    expect([paused.status, paused.epochs < 100]).toEqual(['paused', true]);
    await workbench.close();
    const reopened = openWorkbench(workbench.folder);
    await reopened.jobs.ended(reopened.training.resume(paused.id).job);
    expect(lossesOf(reopened, paused)).toEqual(lossesOf(reopened, whole));
    expect(weightsOf(reopened, paused)).toEqual(weightsOf(reopened, whole));
  });

  it('does not resume on labels that have changed', async () => {
    const workbench = await workbenchWithAlloys();
    const paused = await stopAfter(workbench, 1, 'pause', { epochs: 100_000 });
    await importInto(workbench, { paths: [folderWith({ 'l.csv': `id,${ENERGY}\nalloy-001,5` })] });
    expect((await workbench.jobs.ended(workbench.training.resume(paused.id).job)).error).toMatch(
      /labels have changed/,
    );
    expect(workbench.results.run(paused.id).hasModel).toBe(true);
  });

  it('stops a diverging run with advice, and keeps its best weights @slow', async () => {
    const workbench = await workbenchWithAlloys();
    // The warm-up takes the rate from harmless to ruinous.
    const run = await trainOne(workbench, {
      epochs: 20_000,
      learningRate: 300,
      optimizer: 'adamw',
      loss: 'mse',
      clip: 0,
      weightDecay: 0,
    });
    expect([run.status, run.message]).toEqual([
      'diverged',
      expect.stringMatching(/best epoch is kept. Try a learning rate of 30/),
    ]);
    expect(weightsOf(workbench, run).every(Number.isFinite)).toBe(true);
  });

  it('queues a second run behind the first, and can cancel it there', async () => {
    const workbench = await workbenchWithAlloys();
    const [first, second, third] = [0, 1, 2].map(() => workbench.training.start(QUICK));
    workbench.jobs.stop(second.job, 'cancel');
    await workbench.jobs.ended(first.job);
    expect(workbench.results.run(third.runs[0]).status).toBe('queued');
    await workbench.jobs.ended(third.job);
    expect(workbench.results.runs().map(({ status, hasModel }) => [status, hasModel])).toEqual([
      ['finished', true],
      ['cancelled', false],
      ['finished', true],
    ]);
  });
});

describe('experiments', () => {
  it('tests every structure once in a cross-validation, and averages the folds @slow', async () => {
    const workbench = await workbenchWithAlloys();
    const runs = await trainAll(workbench, { folds: 3, split: 'system' });
    const tested = runs.flatMap(({ id }) =>
      workbench.results.predictions(id, 0, 'test', 999).map(({ entry }) => entry),
    );
    expect([tested.length, new Set(tested).size]).toEqual([120, 120]);
    expect(workbench.results.experimentOf(runs[0].id).folds.model[0].mae).toBe(
      mean(runs.map(({ scores }) => scores.test.model[0].mae)),
    );
  });

  it('drops poor trials early, and the survivor equals that trial run alone @slow', async () => {
    const workbench = await workbenchWithAlloys();
    const runs = await trainAll(workbench, {
      epochs: 8,
      sweep: { vary: { learningRate: [1e-7, 1e-2, 1e-6, 1e-3] } },
    });
    expect(runs.map(({ status, epochs }) => `${status} ${epochs}`)).toEqual([
      'dropped 2',
      'finished 8',
      'dropped 2',
      'dropped 4',
    ]);
    expect(weightsOf(workbench, await trainOne(workbench, { epochs: 8, learningRate: 1e-2 }))).toEqual(
      weightsOf(workbench, runs[1]),
    );
    expect(existsSync(workbench.results.modelPath(runs[0].id).replace('model', 'checkpoint'))).toBe(false);
  });

  it('finds a wrong label among the worst predictions, and leaves it out once excluded', async () => {
    const workbench = await workbenchWithAlloys();
    await importInto(workbench, { paths: [folderWith({ 'l.csv': `id,${ENERGY}\nalloy-050,-13.5` })] });
    const [worst] = workbench.results.predictions((await trainOne(workbench)).id, 0, undefined, 1);
    expect(worst.id).toBe('alloy-050');
    workbench.editing.setExcluded(worst.entry, true);
    expect(
      workbench.results.predictions((await trainOne(workbench)).id, 0, undefined, 999).map(({ id }) => id),
    ).not.toContain('alloy-050');
  });

  it('fails a run that cannot be split, with the reason', async () => {
    expect(await trainOne(await workbenchWithAlloys(2))).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('at least 3 labelled structures'),
    });
  });
});
