import { join } from 'node:path';
import { expect, it } from 'vitest';
import { restoreBackup } from '../../src-main/store/backup.ts';
import { cli } from '../support/cli.ts';
import { folderWith, frameOf } from '../support/files.ts';
import { waveSignal } from '../support/other-models.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { importInto, openWorkbench, trainOne } from '../support/workbench.ts';

it.runIf(hasShared)(
  'takes chickenpox and Cora as they are, and trains on them without a target @slow',
  async () => {
    const folder = folderWith();
    const last = async (...args) => (await cli(folder, ...args)).at(-1);
    const quick = ['--device', 'cpu', '--workers', 1];
    await last('import', sharedPath('data', 'chickenpox', 'chickenpox.json'), '--dataset', 'pox');
    const pox = await last(
      'train',
      '--dataset',
      'pox',
      '--arch',
      'dcrnn',
      '--lags',
      4,
      '--epochs',
      2,
      ...quick,
    );
    expect(pox.test.mse).toBeLessThan(
      Math.min(pox.baseline.mse, pox.baselines.lastValue.mse, pox.baselines.historicalMean.mse),
    );
    expect(await last('forecast', pox.run)).toMatchObject({
      step: 522,
      values: { BUDAPEST: expect.any(Number) },
    });
    await last('import', sharedPath('data', 'cora'), '--dataset', 'cora');
    const { test } = await last('train', '--dataset', 'cora', '--arch', 'gcn', '--epochs', 40, ...quick);
    expect([test.count, test.accuracy > 0.7]).toEqual([1000, true]);
  },
);

it('trains on molecules with missing labels, augmented and split by scaffold, and predicts a table of SMILES', async () => {
  const cores = ['c1ccccc1', 'C1CCCC1', 'c1ccncc1', 'C1CCOC1', 'C1CC1', 'c1ccsc1'];
  const rows = cores.flatMap((core) =>
    [1, 2, 3, 4, 5, 6].map(
      (length) => `${'C'.repeat(length)}${core},${length},${length === 3 ? '' : Number(length > 3)}`,
    ),
  );
  const files = folderWith({
    'set.csv': ['smiles,chain,long', ...rows].join('\n'),
    'new.smi': 'CCCCCCc1ccccc1 six\nCc1ccccc1 one\n',
  });
  const workbench = openWorkbench();
  expect(await importInto(workbench, { paths: [join(files, 'set.csv')] })).toMatchObject({
    imported: 36,
    kind: 'molecule',
  });
  const run = await trainOne(workbench, {
    targets: ['all'],
    arch: 'gine',
    split: 'scaffold',
    workers: 2,
    epochs: 40,
    learningRate: 0.02,
    augment: ['mask-atoms', 'delete-bonds'],
    augmentChance: 0.2,
  });
  expect(run.scores.test.model.map(({ count }) => count)).toEqual([6, 5]);
  const [six, one] = await cli(workbench.folder, 'predict', join(files, 'new.smi'), '--model', run.id);
  expect(six.predictions.chain.value).toBeGreaterThan(one.predictions.chain.value + 2);
  expect(() => workbench.training.start({ dataset: 'set', targets: ['chain'], arch: 'dcrnn' })).toThrow(
    /"dcrnn" is no model for molecules/,
  );
  expect(() =>
    workbench.training.start({ dataset: 'set', targets: ['chain'], augment: ['perturb'] }),
  ).toThrow(/cannot be augmented by perturb/);
});

it('fills the gaps of a signal, and leaves what is known @slow', async () => {
  const { values, names } = waveSignal(300);
  const isGap = (cell) => cell % 53 === 7;
  const rows = Array.from({ length: 300 }, (_, step) =>
    names.map((_, node) => (isGap(5 * step + node) ? '' : values[5 * step + node].toFixed(3))).join(),
  );
  const workbench = openWorkbench();
  await importInto(workbench, {
    paths: [
      folderWith({
        'heat.csv': [names.join(), ...rows].join('\n'),
        'edges.csv': 'from,to\nn0,n1\nn1,n2\nn2,n3\nn3,n4\n',
      }),
    ],
  });
  const { id, scores } = await trainOne(workbench, {
    targets: [],
    epochs: 10,
    batchSize: 4,
    options: { width: 16, mode: 'fill', lags: 12, warmUp: 2, hiddenBlock: 4, stride: 4 },
  });
  expect(scores.test.model[0].rmse).toBeLessThan(scores.test.interpolation[0].rmse);
  const filled = workbench.signals.finalRows(id).flatMap((row) => row.values);
  expect(
    filled.filter((value, cell) => !(Math.abs(value - values[cell]) < (isGap(cell) ? 3 : 1e-3))),
  ).toEqual([]);
});

it('takes frames as one entry or as many, keeps them in a backup, and keeps kinds apart', async () => {
  const frames = Array.from({ length: 40 }, (_, frame) =>
    frameOf(`energy=${frame}`).replace('Cs 0 ', `Cs ${(0.25 * frame) % 4} `),
  ).join('');
  const [workbench, files] = [
    openWorkbench(),
    folderWith({ 'run.xyz': frames, 'edges.csv': 'source,target\na,b\n' }),
  ];
  const paths = [join(files, 'run.xyz')];
  expect(await importInto(workbench, { paths })).toMatchObject({ imported: 1, kind: 'trajectory' });
  expect(await importInto(workbench, { paths, as: 'structures', dataset: 'frames' })).toMatchObject({
    imported: 40,
  });
  await expect(importInto(workbench, { paths: [join(files, 'edges.csv')], as: 'network' })).rejects.toThrow(
    /dataset of its own/,
  );

  await workbench.upkeep.backUp(join(files, 'backup'));
  await restoreBackup(join(files, 'backup'), join(files, 'restored'));
  const { trajectories, signals, jobs, browsing } = openWorkbench(join(files, 'restored'));
  expect(trajectories.view(1)).toMatchObject({ frames: 40, series: [['energy', { length: 40 }]] });
  const { lags, curves } = await trajectories.diffusion(1);
  expect([lags[20], curves.map(([name, values]) => [name, values[20]])]).toEqual([
    20,
    [
      ['Cs', 25],
      ['Cl', 0],
    ],
  ]);
  await jobs.ended(trajectories.toSignal(1, { dataset: 'moves', changing: true }));
  const { only } = browsing.datasets().at(-1);
  expect([signals.view(only).graphChanges, signals.values(only, 0)[39]]).toEqual([true, 9.75]);
});
