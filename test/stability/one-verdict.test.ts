import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { predictionText } from '../../src-main/cli/prediction-output.ts';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { openHull, outsideSource } from '../../src-main/jobs/potential/known-phases.ts';
import { openPredictor, predictOne, withStability } from '../../src-main/jobs/predict-records.ts';
import { predictionFields } from '../../src-main/learn/model/prediction-fields.ts';
import { relax } from '../../src-main/simulate/relax.ts';
import { SCREENING_SORTS } from '../../src-main/store/screenings.ts';
import { bundledModelPath } from '../../src-main/system/installation.ts';
import { folderWith, frameOf } from '../support/files.ts';
import { importInto, openWorkbench } from '../support/workbench.ts';

const withThirdAtom = (id, line) => frameOf(`id=${id}`).replace('2', '3') + line;
const IMPOSSIBLE = {
  tiny: frameOf('id=tiny', { a: 1 }),
  close: withThirdAtom('close', 'Cl 2.2 2 2\n'),
  coincident: withThirdAtom('coincident', 'Br 2 2 2\n'),
  packed: '1\nLattice="1 0 0 0 1 0 0 0 1" id=packed\nC 0 0 0\n',
};
const REAL = frameOf('id=real', { a: 4.12 });

const structureOf = (text) => [...readStructures('a.extxyz', Buffer.from(text))][0].structure;

let predictor;
beforeAll(async () => void (predictor = await openPredictor(bundledModelPath)));

async function predicted(text, hull) {
  const structure = structureOf(text);
  const prediction = await predictOne(predictor, structure);
  return withStability(prediction, predictor.model.description.targets, () => structure, { hull });
}

it.each([
  [-3.5, 'false'],
  [-1.5, 'true'],
])('gives one verdict against a reference whose CsCl lies at %f', async (energy, stable) => {
  const table = `formula,formation_energy_per_atom\nCsCl,${energy}\nCsCl3,-0.8\nCs3Cl,-0.8\n`;
  const prediction = await predicted(
    REAL,
    await openHull([outsideSource(join(folderWith({ 'a.csv': table }), 'a.csv'))]),
  );
  const { predictions, stability } = predictionFields(prediction);
  const distance = predictions.formation_energy_per_atom.value - energy;
  expect(stability.hullDistance.value).toBeCloseTo(distance, 3);
  expect(predictions.energy_above_hull.value).toBeCloseTo(Math.max(0, distance), 3);
  expect(predictions.stable).toMatchObject({ value: stable, probabilities: { true: stability.probability } });
  expect(predictionText(prediction, prediction.stability)).toContain(`stable = ${stable}`);
});

it.each(Object.entries(IMPOSSIBLE))('gives an impossible crystal no verdict: %s', async (_, text) => {
  const { predictions, stability } = predictionFields(await predicted(text));
  expect(stability).toEqual({ unknown: expect.stringMatching(/impossibly/) });
  expect(Object.keys(predictions)).toEqual(['formation_energy_per_atom', 'band_gap']);
  // It is refused before the potential is asked.
  expect(await relax(undefined, structureOf(text))).toMatchObject({ outcome: 'overlapping' });
});

it('ranks impossible crystals last in any order, and never suggests them', async () => {
  const workbench = openWorkbench();
  const folder = folderWith({ 'all.extxyz': [...Object.values(IMPOSSIBLE), REAL].join('') });
  await importInto(workbench, { paths: [join(folder, 'all.extxyz')] });
  const { screen, job } = workbench.screening.start({ dataset: 'set', relax: false });
  await workbench.jobs.ended(job);
  for (const sort of SCREENING_SORTS)
    for (const descending of [false, true])
      expect(workbench.screening.page(screen, { sort, descending }, 0, 1)).toMatchObject({
        total: 5,
        entries: [{ id: 'real' }],
      });
  expect(workbench.screening.suggest(screen, {}, 10, 1)).toMatchObject([{ id: 'real' }]);
});
