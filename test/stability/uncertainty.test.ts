import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { mean, sum } from '../../src-main/base/statistics.ts';
import { fromPlainStructure } from '../../src-main/chem/structure.ts';
import { scaleSpace } from '../../src-main/chem/transforms.ts';
import { calibrate, calibratedCrossEntropy } from '../../src-main/learn/evaluation/calibrate.ts';
import { forecast } from '../../src-main/learn/model/calibration.ts';
import { saveExport } from '../../src-main/workbench/export-files.ts';
import { Workbench } from '../../src-main/workbench/workbench.ts';
import { folderWith } from '../support/files.ts';
import { QUANTITY } from '../support/models.ts';
import { textbook } from '../support/structures.ts';
import { importInto, openWorkbench, trainAll, trainOne } from '../support/workbench.ts';

describe('calibration', () => {
  const random = new Random(4);
  const composition = new Map([[3, 1]]);
  const casesOf = (count) =>
    Array.from({ length: count }, () => {
      const spread = random.between(0.01, 1);
      return { values: [0], spread, label: 3 * spread * (random.next() - random.next()), composition };
    });

  it('holds nine labels in ten, among the sure and the unsure alike', () => {
    const calibration = calibrate(QUANTITY, casesOf(2000));
    for (const half of Object.values(Object.groupBy(casesOf(4000), ({ spread }) => spread < 0.5))) {
      const held = half.map((one) => {
        const [low, high] = forecast(QUANTITY, one, composition, calibration).interval;
        return Number(low <= one.label && one.label <= high);
      });
      expect(Math.abs(mean(held) - 0.9)).toBeLessThan(0.03);
    }
  });

  it('promises no interval from fewer than nine labels', () => {
    expect(calibrate(QUANTITY, casesOf(8)).interval).toBeUndefined();
    expect(calibrate(QUANTITY, casesOf(9)).interval).toBeDefined();
  });

  it('cools classes that are too sure', () => {
    const cases = Array.from({ length: 400 }, (_, index) => ({
      values: [0, 3],
      spread: 0,
      label: Number(index % 4 > 0),
      composition,
    }));
    const target = { name: 'metal', kind: 'classification', classes: ['no', 'yes'] };
    expect(forecast(target, cases[0], composition, calibrate(target, cases)).estimate[1]).toBeCloseTo(
      0.75,
      1,
    );
    // So an epoch is not passed over for being surer than the one before it.
    const surer = cases.map((one) => ({ ...one, values: [0, 4] }));
    expect(calibratedCrossEntropy(surer)).toBeCloseTo(calibratedCrossEntropy(cases), 2);
  });
});

describe('a trained model', () => {
  const workbench = new Workbench(folderWith());
  const predict = (structure, run) => workbench.predicting.predict(structure, run.id);
  let [runs, entries, alloys] = [];

  beforeAll(async () => {
    await importInto(workbench, { sample: 'alloys', limit: 400 });
    runs = await trainAll(workbench, { ensemble: 2, epochs: 2 });
    entries = [...workbench.browsing.everyEntry('set')].slice(0, 8);
    alloys = entries.map(({ entry }) => fromPlainStructure(workbench.browsing.entry(entry).structure));
  });
  afterAll(() => workbench.close());

  it('as an ensemble predicts the mean of its members, and is scored with a calibration curve', async () => {
    const [first, second, joined] = await Promise.all(
      runs.map(async (run) => (await predict(alloys[0], run)).targets[0]),
    );
    expect(first.value).not.toBeCloseTo(second.value, 4);
    expect(joined.value).toBeCloseTo((first.value + second.value) / 2, 5);
    expect(joined.interval[0]).toBeLessThan(joined.value);
    expect(sum(joined.contributions)).toBeCloseTo(joined.value, 6);
    const curve = runs[2].scores.coverage[0].map(({ covered }) => covered);
    expect(curve).toEqual(curve.toSorted());
    expect(curve.at(-1)).toBeGreaterThan(0.75);
  });

  it('with dropout samples and the composition model has intervals that differ and repeat', async () => {
    const options = { width: 16, layers: 1, dropout: 0.2 };
    const run = await trainOne(workbench, { epochs: 1, options, dropoutSamples: 6, withComposition: true });
    const predictions = [];
    for (const alloy of [...alloys, alloys[0]]) predictions.push((await predict(alloy, run)).targets[0]);
    const widths = predictions.map(({ interval }) => interval[1] - interval[0]);
    expect(new Set(widths).size).toBe(alloys.length);
    expect(sum(predictions[0].contributions)).toBeCloseTo(predictions[0].value, 6);
    const { model, composition } = run.scores.val;
    expect(model[0].mae).toBeLessThanOrEqual(composition[0].mae + 1e-6);
  });

  it('warns of unseen elements, impossible distances and strangeness, and not of its own data', async () => {
    const warningsOf = async (structure) => (await predict(structure, runs[2])).warnings.join(' ');
    expect(await warningsOf(textbook('SrTiO3-perovskite'))).toMatch(
      /never saw .*Sr.*far from the training data/,
    );
    expect(await warningsOf(scaleSpace(alloys[0], 0.45))).toContain('impossibly close');
    expect(await warningsOf(scaleSpace(alloys[0], 10))).toContain('no neighbour');
    expect(await warningsOf(alloys[0])).toBe('');
  });

  it('finds a training crystal as its own most similar one', async () => {
    const [{ entry }] = workbench.results.predictions(runs[2].id, 0, 'train', 1);
    const { similar, split } = await workbench.predicting.predictEntry(entry, runs[2].id);
    expect({ split, entry: similar[0].entry }).toEqual({ split: 'train', entry });
  });
});

it('learns a value on each atom, and exports it on the atoms', async () => {
  const charges = { Cs: 0.9, Na: 0.7, Mg: 1.6, Cl: -0.8, O: -1.4 };
  const random = new Random(2);
  const frames = Array.from({ length: 120 }, () => {
    const [a, cation, anion] = [
      random.between(3, 4),
      random.pick(['Cs', 'Na', 'Mg']),
      random.pick(['Cl', 'O']),
    ];
    return `2\nLattice="${a} 0 0 0 ${a} 0 0 0 ${a}" Properties=species:S:1:pos:R:3:q:R:1\n${cation} 0 0 0 ${charges[cation]}\n${anion} ${a / 2} ${a / 2} ${a / 2} ${charges[anion]}\n`;
  });
  const [workbench, folder] = [openWorkbench(), folderWith({ 'salts.xyz': frames.join('') })];
  await importInto(workbench, { paths: [folder] });
  const run = await trainOne(workbench, { targets: ['q'], epochs: 8 });
  expect(run.scores.test.model[0]).toMatchObject({ count: 24 });
  const { targets } = await workbench.predicting.predict(textbook('NaCl-rock-salt'), run.id);
  expect(new Set(targets[0].sites.map((charge) => Math.sign(charge)))).toEqual(new Set([1, -1]));
  expect(run.scores.test.model[0].mae).toBeLessThan(0.1);
  const { screen, job } = workbench.screening.start({ dataset: 'set', model: run.id });
  await workbench.jobs.ended(job);
  await saveExport(workbench.exporting.open({ screen, format: 'extxyz' }), join(folder, 'out.extxyz'));
  expect(readFileSync(join(folder, 'out.extxyz'), 'utf8')).toContain(':q:R:1:predicted_q:R:1');
});
