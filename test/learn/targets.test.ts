import { join } from 'node:path';
import { expect, it } from 'vitest';
import { resolveSettings } from '../../src-main/families/settings.ts';
import { loadTask } from '../../src-main/jobs/train/load-task.ts';
import { componentsOf } from '../../src-main/jobs/train/target-sources.ts';
import { findClasses } from '../../src-main/learn/model/targets.ts';
import { Workspace } from '../../src-main/store/workspace.ts';
import { folderWith, frameOf } from '../support/files.ts';
import { importInto, openWorkbench, trainOne } from '../support/workbench.ts';

const STRESSES = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'].map((part) => `stress_${part}`);
const PLACES = [...Array(12).keys()];

it('trains on the components of a tensor or a vector that is named, and warns about rotations', async () => {
  const frames = PLACES.map((place) => {
    const stress = STRESSES.map((name, part) => `${name}=${(place + part) / 100}`).join(' ');
    const header = `Lattice="${4 + place / 10} 0 0 0 4 0 0 0 4" Properties=species:S:1:pos:R:3:forces:R:3`;
    return `2\n${header} id=s${place} gap_x=${place / 7} ${stress}\nCs 0 0 0 0.1 0.2 0.3\nCl 2 2 2 -0.1 -0.2 -0.3\n`;
  });
  const workbench = openWorkbench();
  await importInto(workbench, { paths: [join(folderWith({ 'a.extxyz': frames.join('') }), 'a.extxyz')] });
  const { setup, settings } = await trainOne(workbench, {
    targets: ['gap_x', 'stress'],
    targetWeights: [2, 1],
    epochs: 1,
  });
  expect(setup.targets).toMatchObject(['gap_x', ...STRESSES].map((name) => ({ name, kind: 'regression' })));
  expect(settings.targetWeights).toEqual([2, 1, 1, 1, 1, 1, 1]);
  expect(setup.notices.join()).toMatch(/rotation of the cell changes stress_xx/);
  const forces = await trainOne(workbench, { targets: ['forces'], epochs: 1 });
  expect(forces.setup.notices.join()).toMatch(/rotation of the cell changes forces_x, forces_y, forces_z,/);
});

it('reads the numbers of a stress that an earlier release stored as text', async () => {
  const rows = PLACES.map(
    (place) => `s${place},${place % 2 ? `${place} 2 3 4 5 6` : `${place} 6 5 6 2 4 5 4 3`}`,
  );
  const folder = folderWith({
    'a.extxyz': PLACES.map((place) => frameOf(`id=s${place}`, { a: 4 + place / 10 })).join(''),
    'labels.csv': ['id,stress', ...rows].join('\n'),
  });
  const workbench = openWorkbench();
  await importInto(workbench, { paths: [join(folder, 'a.extxyz')], labels: join(folder, 'labels.csv') });
  await workbench.close();
  const workspace = new Workspace(workbench.folder);
  const dataset = workspace.datasets.get('set');
  expect(workspace.datasets.labelColumns(dataset.id)).toMatchObject([{ name: 'stress', numbers: 0 }]);
  const targets = componentsOf(workspace, dataset, 'stress');
  const { examples } = loadTask(workspace, dataset.id, resolveSettings({ dataset: 'set', targets }));
  await workspace.close();
  expect(targets).toEqual(STRESSES);
  expect(examples.map(({ labels }) => labels)).toEqual(PLACES.map((place) => [place, 2, 3, 4, 5, 6]));
});

it('makes no classes of lists of numbers or of text that is nearly all different, unless it is told to', () => {
  const lists = PLACES.map((place) => `[0.${place % 2}, 1e-3, -2]`);
  expect(() => findClasses('dipole', lists, 'auto')).toThrow(/lists of numbers/);
  expect(findClasses('dipole', lists, 'classification')).toHaveLength(2);
  expect(() =>
    findClasses(
      'remark',
      PLACES.map((place) => `run ${place || 1}`),
      'auto',
    ),
  ).toThrow(/nearly every entry/);
  expect(findClasses('facet', ['(111)', '(100)', '(111)'], 'auto')).toEqual(['(100)', '(111)']);
});
