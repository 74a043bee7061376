import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { cli, startCli } from '../support/cli.ts';
import { folderWith, frameOf, rockSaltCif } from '../support/files.ts';
import { ENERGY } from '../support/workbench.ts';

const workspace = folderWith();
const files = folderWith({
  'salt.cif': rockSaltCif(),
  'bad.xyz': '1\n\nNa 0 zero 0',
  'pair.xyz': frameOf('material_id=m-1 gap=2.5'),
});
const [salt, bad, pair] = ['salt.cif', 'bad.xyz', 'pair.xyz'].map((name) => join(files, name));
const TRAIN = [
  'train',
  '--dataset',
  'alloys',
  '--target',
  ENERGY,
  '--workers',
  1,
  '--device',
  'cpu',
  '--width',
  16,
  '--layers',
  1,
];

beforeAll(() => cli(workspace, 'import', '--sample', 'alloys', '--dataset', 'alloys', '--limit', 150));

it('inspects files', async () => {
  const [first, second] = await cli(workspace, 'inspect', salt, pair, '--cutoff', 3);
  expect(first).toMatchObject({
    id: 'salt',
    formula: 'NaCl',
    sites: 8,
    composition: { Na: 4, Cl: 4 },
    volume: expect.closeTo(5.64 ** 3),
    pbc: [true, true, true],
    ordered: true,
    minDistance: expect.closeTo(2.82),
    spaceGroup: 225,
    spaceGroupSymbol: 'Fm-3m',
    neighbors: 48,
    labels: {},
    warnings: [],
  });
  expect(second).toMatchObject({ id: 'm-1', labels: { gap: 2.5 }, spaceGroup: 221 });
});

it('reads the good files before it fails for a bad one', async () => {
  const { code, lines, errors } = await startCli(workspace, 'inspect', bad, salt).ended;
  expect([code, lines.length, errors]).toEqual([
    1,
    1,
    `${bad}: line 3: y should be a number, but is "zero".\n`,
  ]);
});

it('imports and lists', async () => {
  expect((await cli(workspace, 'import', files, '--dataset', 'mine')).at(-1)).toMatchObject({
    imported: 2,
    failed: [{ file: bad, reason: expect.stringContaining('line 3') }],
  });
  await cli(workspace, 'exclude', 'salt', '--dataset', 'mine');
  expect(await cli(workspace, 'list', '--dataset', 'mine')).toMatchObject([
    { id: 'm-1', formula: 'CsCl', labels: { gap: 2.5 } },
    { id: 'salt', excluded: true },
  ]);
});

it('trains cgcnn, and predicts from the model file alone', async () => {
  const model = join(files, 'models', 'm.safetensors');
  const lines = await cli(
    workspace,
    'train',
    '--dataset',
    'alloys',
    '--target',
    ENERGY,
    '--arch',
    'cgcnn',
    '--epochs',
    2,
    '--seed',
    3,
    '--out',
    model,
  );
  const number = expect.any(Number);
  expect(lines).toMatchObject([
    { epoch: 1, trainPerSecond: number, val: { mae: number } },
    { epoch: 2 },
    {
      run: number,
      test: { mae: number },
      baselines: { mean: { mae: number }, composition: { mae: number } },
    },
  ]);
  const [prediction] = await cli(folderWith(), 'predict', salt, '--model', model);
  expect(prediction).toMatchObject({
    id: 'salt',
    formula: 'NaCl',
    predictions: { [ENERGY]: { value: number, unit: 'eV/atom' } },
  });
  expect(await cli(workspace, 'predict', salt, '--model', lines[2].run)).toEqual([prediction]);
  expect(await cli(folderWith(), 'predict', salt)).toMatchObject([
    { predictions: { band_gap: { unit: 'eV' } }, stability: { probability: number } },
  ]);
  const worst = await cli(workspace, 'worst', lines[2].run, '--limit', 2);
  expect(worst[0].error).toBeGreaterThan(worst[1].error);
});

it('repeats a run from its exported settings, even one that had a time budget @slow', async () => {
  const first = await cli(workspace, ...TRAIN, '--minutes', 0.08, '--loss', 'huber', '--no-reduce');
  const file = join(files, 'settings.json');
  writeFileSync(file, JSON.stringify((await cli(workspace, 'settings', first.at(-1).run))[0]));
  const again = await cli(workspace, 'train', '--settings', file);
  expect(again.map(({ loss, test }) => loss ?? test)).toEqual(first.map(({ loss, test }) => loss ?? test));
});

it('sweeps and cross-validates, with the result on the last line @slow', async () => {
  const sweep = await cli(workspace, ...TRAIN, '--epochs', 4, '--vary', 'learning-rate=0.01,10');
  expect(sweep.slice(-2)).toMatchObject([
    { status: 'dropped' },
    { status: 'finished', variant: 'learningRate 0.01', test: { count: 15 } },
  ]);
  expect((await cli(workspace, ...TRAIN, '--epochs', 1, '--folds', 2)).at(-1)).toMatchObject({
    folds: 2,
    test: { count: 75 },
  });
});

it.each(['SIGINT', 'SIGKILL'])(
  'resumes after %s to the model of an uninterrupted run @slow',
  async (signal) => {
    const [whole, resumed] = ['whole', 'resumed'].map((name) => join(files, `${name}.safetensors`));
    const request = [...TRAIN, '--arch', 'gin', '--epochs', 120];
    await cli(workspace, ...request, '--out', whole);
    const running = startCli(workspace, ...request);
    const { run } = await running.lineWhere(({ epoch }) => epoch === 3);
    process.kill(-running.child.pid, signal);
    expect((await running.ended).code).not.toBe(0);
    expect((await cli(workspace, 'runs'))[0]).toMatchObject({ run, status: 'paused' });
    expect((await cli(workspace, 'resume', '--out', resumed))[0].epoch).toBeGreaterThan(1);
    expect(readFileSync(resumed).equals(readFileSync(whole))).toBe(true);
  },
);

it.each([
  [['list', '--dataset', 'none'], /^There is no dataset "none"; there are "alloys"/],
  [
    ['train', '--dataset', 'alloys', '--target', 'gap'],
    /has no label "gap"; it has "formation_energy_per_atom"/,
  ],
  [[...TRAIN, '--epochs', 'many'], /--epochs .* must be a number/],
  [[...TRAIN, '--heads', 2], /^weave has no setting "heads"/],
  [[...TRAIN, '--out', files], /Cannot write the model .* folder/],
  [['predict', salt, '--model', salt], /not a Latticework model/],
  [['inspect', 'missing.cif'], /^missing.cif: no such file/],
  [['import', bad, '--dataset', 'x'], /^Nothing was imported: .*line 3/],
  [['resume', 999], /no run 999/],
])('fails with one sentence for %j', async (args, sentence) => {
  const { code, errors } = await startCli(workspace, ...args).ended;
  expect([code, errors.trim().split('\n')]).toEqual([1, [expect.stringMatching(sentence)]]);
});
