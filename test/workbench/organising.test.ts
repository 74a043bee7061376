import { expect, it } from 'vitest';
import { mean } from '../../src-main/base/statistics.ts';
import { ENERGY, importInto, labelsById, openWorkbench, workbenchWithAlloys } from '../support/workbench.ts';

const idsOf = (workbench, dataset = 'set') => Object.keys(labelsById(workbench, dataset));

it('filters by elements, ranges and texts at once, and its plots agree with the table', async () => {
  const workbench = await workbenchWithAlloys();
  const { browsing } = workbench;
  const [{ id, labels }] = browsing.datasets();
  const [energy, lattice] = labels.map((column) => column.id);
  const filter = {
    with: ['Al'],
    without: ['Ni'],
    ranges: [{ of: energy, max: 0 }],
    texts: [{ of: lattice, text: 'fcc' }],
  };
  const expected = [...browsing.everyEntry('set')]
    .map((entry) => ({ ...entry, ...Object.fromEntries(entry.labels) }))
    .filter(
      (row) => /Al/.test(row.formula) && !/Ni/.test(row.formula) && row[ENERGY] <= 0 && row.lattice === 'fcc',
    )
    .sort((a, b) => b[ENERGY] - a[ENERGY]);
  expect(expected.length).toBeGreaterThan(1);
  const { entries } = browsing.page(id, { filter, sort: energy, descending: true, offset: 0, limit: 500 });
  expect(entries.map((row) => row.id)).toEqual(expected.map((row) => row.id));
  expect(browsing.scatter(id, { x: 'sites', y: energy }, undefined, filter).total).toBe(expected.length);
  expect(browsing.byElement(id, energy, filter)).toContainEqual({
    symbol: 'Al',
    count: expected.length,
    mean: expect.closeTo(mean(expected.map((row) => row[ENERGY])), 9),
  });
  workbench.editing.setLabel(entries[0].entry, ENERGY, 5);
  expect(browsing.page(id, { filter, offset: 0, limit: 1 }).total).toBe(expected.length - 1);
});

it('makes subsets, merges them without doubles, and renames', async () => {
  const workbench = await workbenchWithAlloys(40);
  const { editing, jobs, browsing } = workbench;
  for (const search of ['Al', 'Ni']) await jobs.ended(editing.copy('set', { search }, 'part'));
  expect(() => editing.rename('part', 'set')).toThrow(/set/);
  editing.rename('part', 'light');
  const wanted = [...browsing.everyEntry('set')].filter(({ formula }) => /Al|Ni/.test(formula));
  expect(labelsById(workbench, 'light')).toEqual(
    Object.fromEntries(wanted.map(({ id, labels }) => [id, Object.fromEntries(labels)])),
  );
});

it('brings back what was deleted, also after a restart, until the trash is emptied', async () => {
  const first = await workbenchWithAlloys(40);
  const before = labelsById(first);
  const some = first.editing.remove('set', { search: 'Al' });
  const left = idsOf(first);
  expect(left.length).toBeLessThan(40);
  const whole = first.editing.remove('set');
  expect(first.browsing.datasets()).toEqual([]);
  await first.close();

  const workbench = openWorkbench(first.folder);
  const { editing } = workbench;
  editing.restore(whole);
  expect(idsOf(workbench)).toEqual(left);
  editing.restore(some);
  expect(labelsById(workbench)).toEqual(before);
  const last = editing.remove('set', { search: 'Al' });
  editing.emptyTrash();
  expect(() => editing.restore(last)).toThrow(/trash/);
  expect(await importInto(workbench, { sample: 'alloys', limit: 40 })).toMatchObject({
    imported: 40 - left.length,
  });
});

it('labels crystals with their symmetry', async () => {
  const workbench = openWorkbench();
  await importInto(workbench, { sample: 'textbook' });
  await workbench.jobs.ended(workbench.editing.findSymmetry('set'));
  expect(labelsById(workbench)).toMatchObject({
    'NaCl-rock-salt': { space_group: 225, crystal_system: 'cubic' },
    'TiO2-rutile': { space_group: 136, crystal_system: 'tetragonal' },
  });
});
