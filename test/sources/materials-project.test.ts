import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { shownId } from '../../src-main/sources/material-ids.ts';
import { openSource } from '../../src-main/sources/open-source.ts';
import { CUT, passing, recording } from '../support/service.ts';
import { hasShared } from '../support/shared.ts';
import { labelsById, openWorkbench } from '../support/workbench.ts';
import { KEY, material, PARAMETERS, startMaterialsProject } from '../support/materials-project.ts';

const MATERIALS = [
  material(1, 'Li'),
  material(2, 'O O'),
  material(13, 'Fe', { band_gap: 0 }),
  material(149, 'Li Li O', { band_gap: 4.9, bulk_modulus: { voigt: 80, reuss: 76, vrh: 78 } }),
  material(150, 'Fe O', { energy_above_hull: 0.1, band_gap: null }),
  material(151, 'Li Fe O O', { builder_meta: { license: 'BY-NC' } }),
  material(152, 'Li Co O O', { band_gap: 2 }),
  material(153, 'Sr Ti O O O', { formation_energy_per_atom: -3.5 }),
];

const MANY = Array.from({ length: 1100 }, (_, index) => material(index + 1, 'Li O'));

function open(query, key = KEY, properties = []) {
  return openSource({ source: 'mp', query, properties }, key);
}

async function download(source) {
  const pages = [];
  for (let cursor = { search: 0, skip: 0 }; cursor !== null; cursor = pages.at(-1).next)
    pages.push(await source.page(cursor));
  return {
    records: pages.flatMap(({ records }) => records),
    warnings: pages.flatMap(({ warnings }) => warnings),
  };
}

it.each([
  [{ ids: 'mp-149, mp-aaaaaaan 1' }, [1, 13, 149]],
  [{ formula: 'Li2O FeO' }, [149, 150]],
  [{ formula: 'Li*O2,ABC3' }, [151, 152, 153]],
  [{ formula: 'ABO2' }, [151, 152]],
  [{ formula: 'ABF2' }, []],
  [{ formula: 'Li*O2', excludeElements: 'Co' }, [151]],
  [{ system: 'O - li' }, [149]],
  [{ system: 'Li-*-*,Fe-O', maxElements: 2 }, [150]],
  [{ elements: 'O', excludeElements: 'Fe', minElements: 3 }, [152, 153]],
  [
    {
      elements: 'Li',
      excludeElements: 'He Be Ne Na Mg Al Si Cl Ar Ca Sc Ti Cr Mn Ni Cu Zn Ga Ge As Se Br Fe Co',
    },
    [1, 149],
  ],
  [{ minHull: 0.05 }, [150]],
  [{ maxGap: 0 }, [13]],
  [{ minGap: 1.5, maxFormation: -1.5 }, [152]],
])('finds %j', async (query, numbers) => {
  await startMaterialsProject(MATERIALS);
  const { records } = await download(open(query));
  expect(records.map(({ id }) => id)).toEqual(numbers.map((number) => `mp-${number}`));
  const { count, isExact } = await open(query).count();
  expect(isExact ? count === numbers.length : count >= numbers.length).toBe(true);
});

it('keeps zeros, leaves out nulls, notes a licence, and names what did not come', async () => {
  await startMaterialsProject([...MATERIALS, material(154, 'Li', { structure: null })]);
  const { records, warnings } = await download(
    open({ ids: '13,149,150,151,154,999' }, KEY, ['band_gap', 'bulk_modulus']),
  );
  expect(records.map(({ labels, reason }) => reason ?? Object.fromEntries(labels))).toEqual([
    { band_gap: 0 },
    { band_gap: 4.9, bulk_modulus: 78 },
    {},
    { band_gap: 1, licence: 'CC BY-NC' },
    'it came without a structure',
  ]);
  expect(records[1].units.get('bulk_modulus')).toBe('GPa');
  expect(warnings).toEqual([expect.stringContaining('mp-999')]);
});

it('knows both forms of an id, and refuses one that the server would mistake', () => {
  const ids = ['mp-aaaaaaft', 'MP-ft', 'mp-aaacktan', 'mp-aaahilzd', 'mp-3347530'];
  expect(ids.map(shownId)).toEqual(['mp-149', 'mp-149', 'mp-1102569', 'mp-3347529', 'mp-aaahilze']);
  expect(() => shownId('mvc-123')).toThrow('not a Materials Project id');
});

it('pages through a 429, a 5xx and a cut connection', async () => {
  const { faults } = await startMaterialsProject(MANY);
  faults.push(passing(429), null, passing(503), passing(504), null, CUT);
  expect(new Set((await download(open({ system: 'Li-O' }))).records.map(({ id }) => id)).size).toBe(1100);
});

it('says so when a page is empty too early', async () => {
  const { faults } = await startMaterialsProject(MANY);
  faults.push(null, { body: { data: [], meta: { total_doc: 1100 } } });
  expect((await download(open({ system: 'Li-O' }))).warnings).toEqual([
    expect.stringContaining('1,100 materials but sent 500'),
  ]);
});

it.each([
  [[{ status: 403, body: '<html>' }], 'The key is not at fault'],
  [[{ status: 429, body: { error: 'Too many', version: 'blocked' } }], 'blocked this address'],
  [[{ status: 422, body: { detail: [{ msg: `bad ${KEY}` }] } }], 'status 422: bad [key]'],
  [[{ status: 302, headers: { Location: '/elsewhere' } }], 'status 302'],
  [[{ body: '<html>Log in</html>' }], 'other than JSON'],
  [Array(5).fill(passing(500)), 'is failing (status 500)'],
])('explains a refusal, and does not insist (case %#)', async (replies, message) => {
  const { faults, requests } = await startMaterialsProject(MATERIALS);
  faults.push(...replies);
  await expect(open({ ids: '1' }).count()).rejects.toThrow(message);
  expect(requests).toHaveLength(replies.length);
});

it('tells a missing key, a wrong key and being offline apart', async () => {
  const { close } = await startMaterialsProject(MATERIALS);
  expect(() => open({ ids: '1' }, '')).toThrow('needs an API key');
  expect(() => open({ ids: '1' }, 'legacy')).toThrow('32 characters');
  await expect(open({ ids: '1' }, 'x'.repeat(32)).count()).rejects.toThrow('does not accept this API key');
  close();
  await expect(open({ ids: '1' }).count()).rejects.toThrow('online');
});

describe('into a workspace', () => {
  it('a system comes with its sub-systems on one scale, and the key is stored nowhere', async () => {
    await startMaterialsProject(MATERIALS);
    const workbench = openWorkbench();
    workbench.fetching.setKey(KEY);
    const job = await workbench.jobs.ended(
      workbench.fetching.start({ dataset: 'set', query: { hullOf: 'Li-Fe-O' } }),
    );
    expect(job).toMatchObject({ status: 'done' });
    const { phases } = await workbench.hulls.diagram('set', 'Li-Fe-O');
    expect(Object.fromEntries(phases.map(({ id, energy }) => [id, energy]))).toEqual({
      'mp-1': 0,
      'mp-2': 0,
      'mp-13': 0,
      'mp-149': -1,
      'mp-150': -1,
      'mp-151': -2,
    });
    expect(JSON.stringify([job, workbench.fetching.sources()])).not.toContain(KEY);
    const files = globSync('**/*', { cwd: workbench.folder }).map((name) => join(workbench.folder, name));
    // Opening LMDB's lock file would release this process's locks.
    const stored = files.filter((path) => statSync(path).isFile() && !/lock|-shm/.test(path));
    expect(stored.filter((path) => readFileSync(path).includes(KEY))).toEqual([]);
  });

  it('a download that is paused, and then fails, goes on from its last page', async () => {
    const { faults, requests } = await startMaterialsProject(MANY);
    faults.push(null, { hang: true }, null, { status: 403 });
    const workbench = openWorkbench();
    const { fetching, jobs } = workbench;
    fetching.setKey(KEY);
    const first = fetching.start({ dataset: 'set', query: { system: 'Li-O' } });
    await vi.waitUntil(() => requests.length === 2, { timeout: 60_000 });
    jobs.stop(first, 'pause');
    expect(await jobs.ended(first)).toMatchObject({ status: 'paused' });
    expect(await jobs.ended(fetching.resume())).toMatchObject({ status: 'failed' });
    expect(await jobs.ended(fetching.resume())).toMatchObject({ status: 'done' });
    expect(requests.map(({ query }) => Number(query._skip))).toEqual([0, 500, 500, 1000, 1000]);
    expect(Object.keys(labelsById(workbench))).toHaveLength(1100);
  });
});

describe.skipIf(!hasShared)('the recordings', () => {
  it('list every parameter that the stand-in accepts', () => {
    expect(Object.keys(recording('mp-openapi-summary-parameters'))).toEqual(
      expect.arrayContaining(PARAMETERS.summary),
    );
  });

  it('are understood', async () => {
    const { faults } = await startMaterialsProject([material(643, 'Th O O'), material(1102569, 'Th O O')]);
    const thermo = recording('mp-thermo-ThO2');
    const data = thermo.data.filter((row) => row.thermo_type === 'GGA_GGA+U');
    faults.push(
      { body: recording('mp-summary-ThO2') },
      { body: recording('mp-summary-empty') },
      { status: 401, body: recording('mp-401-no-key') },
      { body: { data, meta: { ...thermo.meta, total_doc: data.length } } },
    );
    expect(await open({ formula: 'ThO2' }).count()).toEqual({ count: 2, isExact: true });
    expect((await download(open({ ids: 'mp-3213581' }))).warnings).toEqual([
      expect.stringContaining('mp-3213581'),
    ]);
    await expect(open({ ids: '1' }).count()).rejects.toThrow('API key');
    const { records } = await download(open({ hullOf: 'Th-O' }));
    expect(records.map(({ id, labels }) => [id, labels.get('energy_above_hull').toFixed(4)])).toEqual([
      ['mp-643', '0.0000'],
      ['mp-1102569', '0.1497'],
    ]);
  });
});
