import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storedRun } from '../../src-main/jobs/properties/dynamics-job.ts';
import { exploreSettingsSchema } from '../../src-main/jobs/properties/explore.ts';
import * as library from '../../src-main/library/index.ts';
import { saveExport } from '../../src-main/workbench/export-files.ts';
import { textbook } from '../support/structures.ts';
import { importInto, labelsById, openWorkbench } from '../support/workbench.ts';
import { folderWith } from '../support/files.ts';

const silicon = textbook('Si-diamond');

it('a paused run of dynamics goes on exactly like an unbroken one', async () => {
  const workbench = openWorkbench();
  const { dynamicsRuns, jobs, trajectories } = workbench;
  const request = { ensemble: 'npt', temperature: 900, picoseconds: 0.6, every: 7 };
  const whole = await dynamicsRuns.start(silicon, { ...request, id: 'whole' });
  expect(await jobs.ended(whole.job)).toMatchObject({ status: 'done', error: null });

  const broken = await dynamicsRuns.start(silicon, { ...request, id: 'broken', picoseconds: 50 });
  expect(() => dynamicsRuns.resume(broken.entry)).toThrow('going on already');
  jobs.events.on(
    'event',
    (job, { progress }) => job === broken.job && progress.share > 0 && jobs.stop(job, 'pause'),
  );
  expect((await jobs.ended(broken.job)).status).toBe('paused');
  const paused = trajectories.view(broken.entry).dynamics.picoseconds;
  expect(paused).toBeGreaterThan(0);
  const end = Math.max(0.6, paused) + 0.05;
  for (const { entry } of [whole, broken])
    await jobs.ended(dynamicsRuns.resume(entry, end - trajectories.view(entry).dynamics.picoseconds + 1e-4));
  const [first, second] = [whole, broken].map(({ entry }) => storedRun(workbench.workspace, entry));
  expect(second).toEqual(first);
  expect(workbench.browsing.entry(broken.entry).warnings).toEqual([]);
  expect(labelsById(workbench, 'Dynamics').broken.frames).toBe(first.frames.length);
  expect(await trajectories.diffusion(whole.entry)).toMatchObject({
    interval: 0.007,
    coefficients: [['Si', null]],
  });
});

it('a report is computed once, and a stopped one anew', async () => {
  const { reports, jobs } = openWorkbench();
  const stopped = reports.start('Si', silicon, {});
  jobs.stop(stopped, 'cancel');
  const job = reports.start('Si', silicon, {});
  await jobs.ended(job);
  expect([reports.start('Si', silicon, {}), job > stopped]).toEqual([job, true]);
  expect(reports.get(job)).toMatchObject({
    assessment: { verdict: 'near-hull' },
    elasticity: { stable: true },
    phonons: { stable: true },
  });
});

it('a stopped search keeps what it found, on the hull and in a dataset', async () => {
  const workbench = openWorkbench();
  const { exploring, jobs } = workbench;
  const job = exploring.start('Li-O', exploreSettingsSchema.parse({ minutes: 10 }), {});
  const hasOxide = async () =>
    (await exploring.get(job)).findings.some(
      ({ formula, assessment }) => formula === 'Li2O' && assessment.known,
    );
  await expect.poll(hasOxide, { timeout: 60_000, interval: 300 }).toBe(true);
  expect(() => exploring.remove(job)).toThrow('Stop the search');
  jobs.stop(job, 'cancel');
  await jobs.ended(job);
  const { findings, entries, diagram } = await exploring.get(job);
  expect([entries.length, diagram.elements]).toEqual([findings.length, ['Li', 'O']]);
  exploring.remove(job);
  expect(exploring.list()).toEqual([]);
  expect(Object.values(labelsById(workbench, 'Search of Li-O'))).toContainEqual(
    expect.objectContaining({ space_group: 225, known: 'known', verdict: 'near-hull' }),
  );
});

it('a screening checks its best candidates, and a search knows groups and patterns', async () => {
  const workbench = openWorkbench();
  const { screening, jobs, browsing, editing } = workbench;
  await importInto(workbench, { sample: 'textbook' });
  const found = (search) => [...browsing.everyEntry('set', search)].map(({ formula }) => formula);
  expect(found('Fd-3m')).toEqual(['MgAl2O4', 'C', 'Si', 'Ge']);
  expect(found('P4_2/mnm')).toEqual(['TiO2', 'SnO2']);
  expect(found('group:186')).toEqual(['ZnO', 'GaN']);
  expect(found('ABO3')).toEqual(['SrTiO3', 'BaZrO3']);
  expect(found('Li-*-O')).toEqual(['LiCoO2']);
  expect(found('*-S')).toEqual(['PbS', 'ZnS', 'FeS2', 'MoS2']);

  await jobs.ended(editing.copy('set', { search: 'rock-salt' }, 'salts'));
  const { screen, job } = screening.start({ dataset: 'salts' });
  await jobs.ended(job);
  await jobs.ended(screening.check(screen, 2, {}));
  const stable = { mechanical: { stable: true }, dynamic: { stable: true } };
  expect(screening.page(screen, {}, 0, 3).entries.map(({ result }) => result.checks)).toMatchObject([
    stable,
    stable,
    undefined,
  ]);
  const path = join(folderWith(), 'best.csv');
  await saveExport(workbench.exporting.open({ screen, format: 'csv' }), path);
  const table = readFileSync(path, 'utf8');
  expect(table).toMatch(/,mechanical_stability,dynamic_stability\b/);
  expect(table.match(/,stable,stable\b/g)).toHaveLength(2);
});

it('a search by space group is refused where it would cover only the labelled part of a dataset', async () => {
  const workbench = openWorkbench();
  const frames = Array.from({ length: 2502 }, (_, index) => {
    const [edge, label] = [3 + index / 1000, index === 0 ? 'space_group=221' : ''];
    return `1\nLattice="${edge} 0 0 0 ${edge} 0 0 0 ${edge}" id=Po${index} ${label}\nPo 0 0 0\n`;
  });
  await importInto(workbench, { paths: [folderWith({ 'cubes.xyz': frames.join('') })], as: 'structures' });
  expect(() => [...workbench.browsing.everyEntry('set', 'Pm-3m')]).toThrow('2,501 structures by space group');
});

it('the library builds, examines, moves and explores', async () => {
  const copper = library.buildCrystal({ spaceGroup: 225, cell: [3.6], sites: ['Cu 4a'] });
  expect(library.slab(copper, { miller: [0, 0, 1] }).symbols).toHaveLength(12);
  expect(await library.elastic([copper])).toMatchObject([{ id: 'Cu', stable: true }]);
  expect(await library.phonons([copper], { follow: true })).toMatchObject([
    { stable: true, distorted: null },
  ]);
  expect((await library.report([copper]))[0].page).toContain('Stability of Cu');
  expect((await library.explore('Cu', { candidates: 6 }))[0]).toMatchObject({
    formula: 'Cu',
    verdict: 'near-hull',
  });
  const frames = await Array.fromAsync(library.dynamics(copper, { picoseconds: 0.04 }));
  const resumed = await Array.fromAsync(
    library.dynamics(copper, { picoseconds: 0.02, resume: frames[2].checkpoint }),
  );
  expect([frames.length, resumed]).toEqual([5, frames.slice(3)]);
});
