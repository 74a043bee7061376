import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { sum } from '../../src-main/base/statistics.ts';
import { openDevice } from '../../src-main/compute/devices.ts';
import { loadModel, predictorFor } from '../../src-main/families/models.ts';
import { resolveSettings } from '../../src-main/families/settings.ts';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { decodeTensorFile } from '../../src-main/learn/model/safetensors.ts';
import { decideTotal } from '../../src-main/learn/training/totals.ts';
import * as library from '../../src-main/library/index.ts';
import { folderWith } from '../support/files.ts';
import { graphsFor } from '../support/models.ts';
import { feedsFor, openInRuntime } from '../support/onnx.ts';
import { importInto, openWorkbench, trainOne } from '../support/workbench.ts';

const settingsWith = (more = {}) => resolveSettings({ dataset: 'd', targets: ['y'], ...more });

/** Alkali chlorides. `labelOf` gets a value per atom, which depends on the metal, and the number of atoms. */
function samples(sizes, labelOf) {
  const random = new Random(1);
  return Array.from({ length: 40 }, (_, index) => {
    const [atoms, metal] = [sizes[index % sizes.length], [3, 11, 19, 37, 55][index % 5]];
    const composition = new Map([
      [metal, atoms / 2],
      [17, atoms / 2],
    ]);
    return { composition, label: labelOf(-3 - metal / 100 + random.between(-0.05, 0.05), atoms) };
  });
}

const [GROWING, LEVEL, ONE_SIZE] = [
  samples([2, 4, 8], (value, atoms) => value * atoms),
  samples([2, 4, 8], (value) => value),
  samples([8], (value, atoms) => value * atoms),
];

describe('whether a label is a total', () => {
  const decide = (name, given, unit = null, settings = settingsWith()) =>
    decideTotal({ name, unit }, given, settings);

  it('goes by the data before the name', () => {
    expect(decide('y', GROWING)).toEqual({ extensive: true, notice: expect.stringMatching(/grows with/) });
    expect(decide('energy', LEVEL).extensive).toBe(false);
    expect(decide('energy', LEVEL).notice).toMatch(/does not grow/);
    expect(decide('y', LEVEL)).toEqual({ extensive: false });
  });

  it.each([
    'energy',
    'REF_energy',
    'free_energy',
    'TotEng',
    'E_tot',
    'enthalpy',
    'cell volume',
    'total_magnetisation',
    'virial_xy',
    'charge per cell',
  ])('takes %s for one where all cells are of one size', (name) =>
    expect(decide(name, ONE_SIZE).extensive).toBe(true),
  );

  it.each([
    ['energy_per_atom'],
    ['energy', 'eV/atom'],
    ['volume', 'cm3/g'],
    ['enthalpy', 'kJ/mol'],
    ['fermi_energy'],
    ['adsorption_energy', 'eV'],
    ['formation_energy'],
    ['E', 'GPa'],
    ['stress_xx'],
    ['y'],
  ])('does not take %s for one (%s)', (name, unit = null) =>
    expect(decide(name, ONE_SIZE, unit).extensive).toBe(false),
  );

  it('obeys the setting, which the runs of earlier releases lack', () => {
    expect(decide('y', LEVEL, null, settingsWith({ extensive: 'yes' })).extensive).toBe(true);
    for (const extensive of ['no', undefined])
      expect(decide('energy', GROWING, null, { ...settingsWith(), extensive }).extensive).toBe(false);
  });

  it('leaves a total to a model that pools by sum', () => {
    const summing = { arch: 'schnet', options: { pooling: 'sum' } };
    expect(decide('energy', GROWING, null, settingsWith(summing)).extensive).toBe(false);
    expect(() => decide('energy', GROWING, null, settingsWith({ ...summing, extensive: 'yes' }))).toThrow(
      /pooling to mean/,
    );
  });
});

/** A row of CsCl cells, each of −6.5 eV at 4.1 Å. */
function row(cells, a = 4.1) {
  const atoms = Array.from(
    { length: cells },
    (_, cell) => `Cs ${cell * a} 0 0\nCl ${(cell + 0.5) * a} ${a / 2} ${a / 2}\n`,
  );
  const energy = cells * (-6.5 + 2 * (a - 4.1) ** 2);
  return `${2 * cells}\nLattice="${cells * a} 0 0 0 ${a} 0 0 0 ${a}" energy=${energy}\n${atoms.join('')}`;
}

const frames = Array.from({ length: 60 }, (_, index) => row(1 + (index % 3), 3.95 + index / 200));
const folder = folderWith({ 'rows.extxyz': frames.join(''), 'new.extxyz': row(1) + row(5) });

it('learns a total per atom, and gives it whole in scores, intervals, contributions and ONNX', async () => {
  const workbench = openWorkbench();
  await importInto(workbench, { paths: [join(folder, 'rows.extxyz')] });
  const { id, setup, scores, best } = await trainOne(workbench, {
    targets: ['energy'],
    valShare: 0.2,
    withComposition: true,
  });
  expect(setup.notices[0]).toMatch(/"energy" is taken for a total/);
  for (const { mae, maePerAtom } of [scores.test.model[0], scores.test.mean[0], scores.test.composition[0]]) {
    expect(mae).toBeLessThan(0.1);
    expect(mae / maePerAtom).toBeGreaterThan(2);
    expect(mae / maePerAtom).toBeLessThan(6);
  }
  expect(best.val[0].mae).toBeLessThan(0.1);
  expect(scores.val.model[0].coverage).toBeGreaterThanOrEqual(0.9);

  const path = workbench.results.modelPath(id);
  expect(decodeTensorFile(readFileSync(path)).description.formatVersion).toBe(2);
  const model = loadModel(path);
  const predictor = predictorFor(model, (await openDevice('cpu')).ops);
  const structures = [...readStructures('new.extxyz', Buffer.from(row(1) + row(5)))].map(
    ({ structure }) => structure,
  );
  const [one, five] = [
    (await predictor.explain(structures[0])).targets[0],
    (await predictor.explain(structures[1])).targets[0],
  ];
  expect(one.value).toBeCloseTo(-6.5, 1);
  expect([five.value, ...five.interval]).toEqual(
    [one.value, ...one.interval].map((value) => expect.closeTo(5 * value, 4)),
  );
  expect(sum(five.contributions)).toBeCloseTo(five.value, 6);
  expect(five.contributions.slice(0, 2)).toEqual(one.contributions.map((value) => expect.closeTo(value, 4)));

  const exported = await (await openInRuntime(model)).run(feedsFor(graphsFor(model, structures)));
  expect([...exported.energy.data, ...exported.energy_interval.data]).toEqual(
    [one.value, five.value, ...one.interval, ...five.interval].map((value) => expect.closeTo(value, 3)),
  );
});

it('does the same in the library', async () => {
  const examples = await library.readStructures(join(folder, 'rows.extxyz'));
  const model = await library.train(examples, { target: 'energy', epochs: 2, width: 16, layers: 1 });
  const predicted = await library.predict(model, await library.readStructures(join(folder, 'new.extxyz')));
  expect(predicted.map(({ predictions }) => predictions.energy.value)).toEqual([
    expect.closeTo(-6.5, 0),
    expect.closeTo(-32.5, 0),
  ]);
});
