import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { startService } from '../../src-main/api/server.ts';
import { SCHEMAS } from '../../src-main/api/service/open-api.ts';
import { assess, compute, readStructures } from '../../src-main/library/index.ts';
import { restoreBackup } from '../../src-main/store/backup.ts';
import { choosePotential } from '../../src-main/jobs/potential/potential-choice.ts';
import { cli } from '../support/cli.ts';
import { folderWith, frameOf, rockSaltCif } from '../support/files.ts';
import { useEmptyDownloads } from '../support/offline.ts';
import { computedPhases, installDownloads, OAM, PAIR, phasesWithin } from '../support/potentials.ts';
import { hasShared } from '../support/shared.ts';
import { readOne, textbook } from '../support/structures.ts';
import { importInto, openWorkbench } from '../support/workbench.ts';

beforeEach(() => void useEmptyDownloads());

const GUESSES = Object.entries({ Na: 3, Mg: 3.6, Ga: 3.8, Am: 3.6 })
  .map(([first, a]) => frameOf(`id=${first}`, { first, a }))
  .join('');

async function withGuesses(text = GUESSES) {
  const workbench = openWorkbench();
  await importInto(workbench, { paths: [folderWith({ 'guesses.xyz': text })] });
  return workbench;
}

async function serviceAt(options) {
  const service = await startService({ port: 0, ...options });
  onTestFinished(() => service.close());
  return async (path, body) => {
    const response = await fetch(`${service.address}/api/v1${path}`, {
      method: body ? 'POST' : 'GET',
      body,
      headers: { Authorization: `Bearer ${service.token}` },
    });
    return { status: response.status, json: await response.json() };
  };
}

it('without relaxing, recommends nothing against a reference without rivals', async () => {
  const workbench = await withGuesses();
  const { key } = await workbench.hulls.addTable(
    'oxides.csv',
    Buffer.from('formula,formation_energy_per_atom\nMgO,-3\n'),
  );
  const { screen, job } = workbench.screening.start({ dataset: 'set', reference: key, relax: false });
  await workbench.jobs.ended(job);
  for (const { result } of workbench.screening.page(screen, {}, 0, 9).entries)
    expect([result.stability.probability, result.stability.unknown]).toEqual([
      undefined,
      expect.stringMatching(/no rival/),
    ]);
  expect(workbench.screening.suggest(screen, {}, 5, 1)).toEqual([]);
});

it('with nothing downloaded, a screening and the service relax, and say what the downloads would add', async () => {
  const workbench = await withGuesses();
  const screened = await cli(workbench.folder, 'screen', '--dataset', 'set');
  expect(Object.fromEntries(screened.map(({ id, verdict }) => [id, verdict]))).toMatchObject({
    Mg: 'unstable',
    Am: 'unknown',
  });
  expect(screened.at(-1).stability.unknown).toMatch(/does not know Am/);
  expect(workbench.screening.get(1).notices.join()).toMatch(/nequix-oam-1.*Materials Project’s would add/);
  const { json } = await (await serviceAt())('/assess', rockSaltCif());
  expect(json.results).toMatchObject([{ verdict: 'near-hull', known: true }]);
});

it('a first pass leaves the last word on what may be stable to the better potential @slow', async () => {
  const workbench = await withGuesses(GUESSES + frameOf('id=Cs', { first: 'Cs', a: 4 }));
  const energies = async (...flags) => {
    const lines = await cli(workbench.folder, 'screen', '--dataset', 'set', ...flags);
    return Object.fromEntries(
      lines.map(({ id, formationEnergy, firstPass }) => [id, [formationEnergy?.value, firstPass]]),
    );
  };
  const [both, quick, best] = [
    await energies('--potential', PAIR, '--first-pass'),
    await energies(),
    await energies('--potential', PAIR),
  ];
  expect(both.Mg).toEqual([quick.Mg[0], true]);
  expect(both.Cs).toEqual([expect.closeTo(best.Cs[0], 3), undefined]);
});

describe('with any potential', () => {
  const halite = () => computedPhases({ halite: textbook('NaCl-rock-salt') });

  it('the command line, the library, a screening and the service give one verdict, which follows from the hull', async () => {
    const relaxed = await computedPhases(
      Object.fromEntries(
        ['Na', 'Mg', 'Li'].map((first) => [first, readOne('a.xyz', frameOf('', { first, a: 3 })).structure]),
      ),
    );
    const [, ...rows] = readFileSync(relaxed, 'utf8')
      .split('\n')
      .map((row) => row.split(','));
    const formation = Object.fromEntries(rows.map(([id, , energy]) => [id, Number(energy)]));
    const distances = { Na: 0, Li: 0.05, Mg: 0.4 };
    const rivals = Object.entries(distances).map(
      ([metal, distance]) => `rival,${metal}Cl,${formation[metal] - distance}`,
    );
    const guesses = GUESSES + frameOf('id=Li', { first: 'Li', a: 3.3 });
    const folder = folderWith({
      'all.xyz': guesses,
      'rivals.csv': ['id,formula,formation_energy_per_atom', ...rivals].join('\n'),
    });
    const [file, table, out] = ['all.xyz', 'rivals.csv', 'ranked.extxyz'].map((name) => join(folder, name));
    installDownloads(table, PAIR);
    const workbench = await withGuesses(guesses);

    const assessed = await cli(workbench.folder, 'assess', file);
    expect(assessed.map(({ id, verdict }) => [id, verdict])).toEqual([
      ['Na', 'near-hull'],
      ['Mg', 'unstable'],
      ['Ga', 'unknown'],
      ['Am', 'unknown'],
      ['Li', 'metastable'],
    ]);
    for (const { id, formationEnergy, hullDistance } of assessed.filter(({ id }) => id in distances)) {
      expect(formationEnergy.value).toBeCloseTo(formation[id], 3);
      expect(formationEnergy.value - hullDistance.value).toBeCloseTo(formation[id] - distances[id], 5);
    }

    const gist = ({ verdict, summary, known, hullDistance }) => [
      verdict,
      summary,
      known,
      hullDistance?.value,
    ];
    const expected = assessed
      .map(gist)
      .map((row) => row.with(3, row[3] === undefined ? undefined : expect.closeTo(row[3], 5)));
    expect((await assess(await readStructures(file))).map(gist)).toEqual(expected);

    const screened = await cli(workbench.folder, 'screen', '--dataset', 'set', '--out', out);
    expect(assessed.map(({ id }) => gist(screened.find((line) => line.id === id)))).toEqual(expected);
    expect(screened.slice(0, 3).map(({ id }) => id)).toEqual(['Na', 'Li', 'Mg']);
    const [best] = await readStructures(out);
    expect(best.labels).toMatchObject({
      verdict: 'near-hull',
      predicted_formation_energy_per_atom: screened[0].formationEnergy.value,
    });
    expect(Math.max(...(await compute([best]))[0].stress.map(Math.abs))).toBeLessThan(5e-3);

    const call = await serviceAt();
    const { json } = await call('/assess', guesses);
    expect(SCHEMAS.Assessments.parse(json).results.map(gist)).toEqual(expected);
    const { json: job } = await call('/assessments', guesses);
    await expect
      .poll(async () => (await call(`/assessments/${job.id}`)).json.results, { timeout: 60_000 })
      .toEqual(json.results);
  });

  it('a paused screening is finished from a backup, with its own copy of the potential @slow', async () => {
    const workbench = await withGuesses(
      Array.from({ length: 150 }, (_, index) =>
        frameOf(`id=n${index}`, { first: 'Na', a: 3 + index / 100 }),
      ).join(''),
    );
    const { key } = await workbench.hulls.addTable(
      await computedPhases({ dense: readOne('a.xyz', frameOf('', { first: 'Na', a: 3 })).structure }),
    );
    const { screen, job } = workbench.screening.start({ dataset: 'set', potential: PAIR, reference: key });
    workbench.jobs.events.on('event', () => workbench.jobs.stop(job, 'pause'));
    await workbench.jobs.ended(job);
    expect(workbench.screening.get(screen).done).toBeLessThan(150);
    const [backup, restored] = ['backup.tar.gz', 'restored'].map((name) => join(folderWith(), name));
    await workbench.upkeep.backUp(backup);
    await restoreBackup(backup, restored);
    const distances = (await cli(restored, 'screen', screen)).map(({ hullDistance }) => hullDistance.value);
    expect([distances.length, Math.max(...distances) - Math.min(...distances) < 1e-3]).toEqual([150, true]);
    rmSync(join(workbench.folder, 'screens', `${screen}.nqx`));
    expect(workbench.upkeep.check()).toMatchObject([{ remedy: expect.stringMatching(/cannot be finished/) }]);
  });

  it('the user’s phases join the whole hull, whose index is made again if it is damaged', async () => {
    installDownloads(await halite(), PAIR);
    const { hulls, assessing } = await withGuesses(
      frameOf('id=mine formation_energy_per_atom=-2.5', { first: 'Na' }),
    );
    expect(hulls.references().map(({ name }) => name)).toEqual([
      'Materials Project',
      'set',
      'Materials Project and set',
    ]);
    const rivalIn = async (reference) =>
      (await assessing.assess(textbook('NaCl-rock-salt'), { reference })).decomposition[0].id;
    expect(await rivalIn()).toBe('halite');
    writeFileSync(join(process.env.LATTICEWORK_DOWNLOADS, 'materials-project.index'), 'damaged', {
      flag: 'a',
    });
    expect(await rivalIn(hulls.references()[2].key)).toBe('mine');
    expect((await hulls.diagram('materials-project', 'Na-Cl')).phases.map(({ id }) => id)).toContain(
      'halite',
    );
  });
});

describe.skipIf(!hasShared)('with the published downloads', () => {
  it('a screening gives the verdicts of assess, ranks by them, and exports the relaxed structures @slow', async () => {
    installDownloads(phasesWithin('Na', 'Mg', 'Cl'));
    const workbench = await withGuesses();
    const [file, out] = [
      join(folderWith({ 'all.xyz': GUESSES }), 'all.xyz'),
      join(folderWith(), 'ranked.extxyz'),
    ];
    const [screened, assessed] = [
      await cli(workbench.folder, 'screen', '--dataset', 'set', '--out', out),
      await cli(workbench.folder, 'assess', file),
    ];
    const gist = ({ id, verdict, summary }) => [id, verdict, summary];
    expect(screened.map(gist).sort()).toEqual(assessed.map(gist).sort());
    expect(screened.map(({ verdict }) => verdict)).toEqual(['unstable', 'unstable', 'unknown', 'unknown']);
    const [salt] = screened;
    expect([salt.id, salt.stability.hullDistance, salt.stability.probability]).toEqual([
      'Na',
      salt.hullDistance,
      salt.probability,
    ]);
    expect(salt.predictions.band_gap.value).toBeGreaterThan(2);
    const [relaxed] = await readStructures(out);
    // PBE gives NaCl in the CsCl type a = 3.5 Å.
    expect(relaxed.lattice[0][0]).toBeCloseTo(3.5, 1);
    expect(relaxed.labels).toMatchObject({
      verdict: 'unstable',
      predicted_formation_energy_per_atom: salt.formationEnergy.value,
    });
    expect(relaxed.labels).not.toHaveProperty('predicted_energy_above_hull');
    expect((await cli(workbench.folder, 'suggest', 1)).map(({ id }) => id).sort()).toEqual(['Mg', 'Na']);
    expect((await cli(workbench.folder, 'screen', '--dataset', 'set', '--no-relax'))[0]).not.toHaveProperty(
      'verdict',
    );
  });

  it('the service gives verdicts, at once and as jobs', async () => {
    const call = await serviceAt({
      assessing: { potential: choosePotential(OAM), reference: [{ file: phasesWithin('Na', 'Cl') }] },
    });
    const { json } = await call('/assess', rockSaltCif());
    expect(SCHEMAS.Assessments.parse(json).results).toMatchObject([
      { formula: 'NaCl', verdict: 'near-hull', known: true },
    ]);
    const { json: job } = await call('/assessments', GUESSES);
    await expect
      .poll(async () => (await call(`/assessments/${job.id}`)).json.results?.map(({ verdict }) => verdict), {
        timeout: 60_000,
      })
      .toEqual(['unstable', 'unknown', 'unknown', 'unknown']);
    expect(await call('/assess', 'no crystal')).toMatchObject({ status: 400 });
  });
});
