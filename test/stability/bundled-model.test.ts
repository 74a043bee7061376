import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { mean, sum } from '../../src-main/base/statistics.ts';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { scoreTarget } from '../../src-main/learn/evaluation/metrics.ts';
import { bundledModelPath } from '../../src-main/system/installation.ts';
import { openPredictor } from '../../src-main/jobs/predict-records.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { textbook } from '../support/structures.ts';
import { trainOne, workbenchWithAlloys } from '../support/workbench.ts';

let predictor;

beforeAll(async () => {
  predictor = await openPredictor(bundledModelPath);
});

it('is under 10 MB, and knows that salt is a stable insulator and aluminium a metal', async () => {
  expect(statSync(bundledModelPath).size).toBeLessThan(10e6);
  const [energy, hull, gap] = (await predictor.explain(textbook('NaCl-rock-salt'))).targets;
  expect(Math.abs(energy.value + 2.1)).toBeLessThan(0.15);
  expect(sum(energy.contributions)).toBeCloseTo(energy.value, 6);
  expect(hull.value).toBeLessThan(0.05);
  expect(gap.value).toBeGreaterThan(4);
  expect((await predictor.explain(textbook('Al-fcc'))).targets[2].value).toBeLessThan(0.1);
});

it('can be fine-tuned towards labels on another scale', async () => {
  const workbench = await workbenchWithAlloys();
  const tuned = await trainOne(workbench, { from: 'bundled', options: undefined, epochs: 4 });
  const errors = [];
  for (const { entry, actual } of workbench.results.predictions(tuned.id, 0, 'val', -1))
    errors.push(
      Math.abs((await workbench.predicting.predictEntry(entry, 'bundled')).targets[0].value - actual),
    );
  expect(tuned.scores.val.model[0].mae).toBeLessThan(0.7 * mean(errors));
});

describe.skipIf(!hasShared)('on the test split', () => {
  it('has the figures of its model card @slow', async () => {
    const text = gunzipSync(readFileSync(sharedPath('data', 'mp-crystals', 'crystals.extxyz.gz'))).toString();
    const frames = text.split(/^(?=\d+\n)/m).filter((frame) => frame.includes('split=test'));
    const records = [...readStructures('test.xyz', Buffer.from(frames.join('')))];
    expect(records).toHaveLength(3307);
    const trainedOn = new Set(predictor.model.atlas.ids);
    expect(records.filter(({ id }) => trainedOn.has(id))).toEqual([]);
    const predictions = await predictor.predictAll(records.map(({ structure }) => structure));
    const pairsOf = (target, label) =>
      records.map(({ labels }, row) => ({ ...predictions[row].targets[target], actual: labels.get(label) }));
    const maeOf = (pairs) => mean(pairs.map(({ value, actual }) => Math.abs(value - actual)));
    const energies = pairsOf(0, 'formation_energy_per_atom');
    const held = mean(
      energies.map(({ interval, actual }) => Number(interval[0] <= actual && actual <= interval[1])),
    );
    const classes = pairsOf(3, 'energy_above_hull');
    const { rocAuc } = scoreTarget(
      'classification',
      classes.map(({ actual }) => Number(actual <= 0)),
      classes.map(({ probabilities }) => [probabilities.false, probabilities.true]),
    );
    expect(maeOf(energies)).toBeLessThanOrEqual(0.037);
    expect(Math.abs(held - 0.9)).toBeLessThanOrEqual(0.03);
    expect(maeOf(pairsOf(1, 'energy_above_hull'))).toBeLessThanOrEqual(0.022);
    expect(rocAuc).toBeGreaterThanOrEqual(0.86);
    expect(predictor.model.description.test[0].mae).toBeCloseTo(maeOf(energies), 4);
  });
});
