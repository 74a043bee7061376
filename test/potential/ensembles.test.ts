import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { mean } from '../../src-main/base/statistics.ts';
import { scaleSpace } from '../../src-main/chem/transforms.ts';
import { mostDisputed } from '../../src-main/simulate/disagreement.ts';
import { cli } from '../support/cli.ts';
import { runFakeVasp } from '../support/fake-vasp.ts';
import { folderWith } from '../support/files.ts';
import { framesFile, TINY } from '../support/frames.ts';
import { textbook } from '../support/structures.ts';
import { importInto, labelsById, trainAll, workbenchWithFrames } from '../support/workbench.ts';

const SALT = textbook('NaCl-rock-salt');

it('picks across a trajectory, and by energy where symmetry cancels the forces', () => {
  const steps = Array.from({ length: 100 }, (_, step) => ({
    entry: 1,
    step,
    spread: { energy: 0, force: step },
  }));
  expect(mostDisputed(steps, 5).map(({ step }) => step)).toEqual([99, 89, 79, 69, 59]);
  const crystals = [0.01, 0.05, 0.02].map((energy, entry) => ({
    entry,
    step: 0,
    spread: { energy, force: 1e-6 * entry ** 4 },
  }));
  expect(mostDisputed(crystals, 1)[0].entry).toBe(1);
});

it('closes the loop: the frames that an ensemble doubts go out as inputs, and their results train the next one @slow', async () => {
  const workbench = await workbenchWithFrames(SALT, 30);
  const runs = await trainAll(workbench, { ...TINY, ensemble: 2, epochs: 10 });
  const [first, second, both] = await Promise.all(
    runs.map(({ id }) => workbench.assessing.compute(SALT, String(id))),
  );
  expect(both.energy).toBeCloseTo(mean([first.energy, second.energy]), 4);
  expect(both.spread.energy).toBeCloseTo(
    Math.abs(first.energy - second.energy) / 2 / first.energies.length,
    5,
  );

  const [familiar, crushed] = [
    await framesFile(SALT, 8, { seed: 1 }),
    await framesFile(scaleSpace(SALT, 0.75), 2),
  ];
  const pool =
    readFileSync(familiar, 'utf8') + readFileSync(crushed, 'utf8').replaceAll('id=frame', 'id=crushed');
  await importInto(workbench, {
    dataset: 'pool',
    paths: [folderWith({ 'pool.extxyz': pool })],
    as: 'structures',
  });
  expect(() => workbench.potentialRuns.pick({ run: 1, dataset: 'pool', into: 'next' })).toThrow(
    /single potential/,
  );
  const out = join(folderWith(), 'inputs');
  await cli(workbench.folder, 'pick', 3, '--dataset', 'pool', '--count', 2, '--into', 'next', '--out', out);
  expect(readdirSync(out).sort()).toEqual(['crushed-0', 'crushed-1']);
  expect(Object.keys(labelsById(workbench, 'next')['crushed-0'])).toEqual(['energy_spread', 'force_spread']);
  expect(readFileSync(join(out, 'crushed-0', 'INCAR'), 'utf8')).toMatch(/IBRION = -1[\s\S]*NSW = 0/);

  for (const name of readdirSync(out)) runFakeVasp(join(out, name), [-3]);
  await importInto(workbench, { paths: [out] });
  const again = workbench.training.again(3);
  await workbench.jobs.ended(again.job);
  const { status, setup } = workbench.results.run(again.runs.at(-1));
  expect([again.runs.length, status, setup.counts.train + setup.counts.val + setup.counts.test]).toEqual([
    3,
    'finished',
    32,
  ]);
});
