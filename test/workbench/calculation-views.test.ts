import { join } from 'node:path';
import { expect, it } from 'vitest';
import { calculationView } from '../../src-main/workbench/calculation-view.ts';
import { runView } from '../../src-main/workbench/run-view.ts';
import { folderWith } from '../support/files.ts';
import { ironRun } from '../support/iron-run.ts';
import { readOne } from '../support/structures.ts';
import { importInto, openWorkbench } from '../support/workbench.ts';

const { structure } = readOne('iron.extxyz', ironRun(1));
const viewOf = (labels, siteLabels = {}) =>
  calculationView({
    structure,
    labels: new Map(Object.entries(labels)),
    siteLabels: new Map(
      Object.entries(siteLabels).map(([name, values]) => [name, Float64Array.from(values)]),
    ),
  });

it('gives stress in GPa, and names the labels that it stands for', () => {
  const view = viewOf({ REF_energy: -16, band_gap: 0, stress: '0.01 0 0 0 0.01 0 0 0 0.04' });
  expect(view).toMatchObject({
    energy: -16,
    pressure: expect.closeTo(-3.2044, 4),
    labels: ['REF_energy', 'stress'],
  });
  expect(view.stress[2]).toBeCloseTo(6.4087, 4);
});

it('takes neither a lone energy for a calculation, nor a starting guess for a result', () => {
  expect([viewOf({ energy: -16 }), viewOf({ code: 'A17' })]).toEqual([undefined, undefined]);
  expect(viewOf({}, { initial_magmoms: [5, 5] }).hasInitialMoments).toBe(true);
  expect(viewOf({}, { initial_magmoms: [5, 5], magmoms: [2, 2] })).toMatchObject({
    hasInitialMoments: false,
    magneticMoments: [2, 2],
  });
});

it('follows a run’s energy, forces and moments, and tells a relaxation from dynamics', async () => {
  const workbench = openWorkbench();
  const files = folderWith({
    'relax.extxyz': ironRun(12, { unconverged: [2] }),
    'md.extxyz': ironRun(22, { isRelaxation: false }),
  });
  for (const dataset of ['relax', 'md'])
    await importInto(workbench, { paths: [join(files, `${dataset}.extxyz`)], dataset });
  const { trajectories } = workbench;
  const run = trajectories.run(1);
  expect(run).toMatchObject({
    isRelaxation: true,
    unconverged: [2],
    moments: { largest: 2.2, areCollinear: true },
  });
  expect([run.energies[1], run.largestForces[1], run.pressures[0]]).toEqual([
    -15.75,
    1,
    expect.closeTo(-1.6022, 4),
  ]);
  expect(run.calculation.largestForce).toBe(2 / 2 ** 11);
  expect([...trajectories.frames(1, 1, 1, true).subarray(15)]).toEqual(
    [1, 0, 0, -1, 0, 0, 2.2, -2.2, NaN, NaN, NaN, NaN].map(Math.fround),
  );
  expect(trajectories.run(2).isRelaxation).toBe(false);
});

it('finds the largest forces of a trajectory that release 0.1.0 stored', () => {
  const read = (key) => ({
    ...structure,
    columns: ['x', 'y', 'z'].map((axis, place) => [
      `forces_${axis}`,
      Float64Array.of(0, key * [3, 4, 0][place]),
    ]),
  });
  const trajectory = { first: structure, frames: ['2', '1'], series: [] };
  expect(runView(trajectory, new Map(), read)).toMatchObject({ largestForces: [10, 5], energies: undefined });
});
