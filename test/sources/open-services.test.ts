import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { smilesOf } from '../../src-main/molecules/smiles.ts';
import { openSource } from '../../src-main/sources/open-source.ts';
import { PubChem } from '../../src-main/sources/pubchem.ts';
import { frameOf, rockSaltCif } from '../support/files.ts';
import { CUT, passing, recording, startService } from '../support/service.ts';
import { hasShared } from '../support/shared.ts';
import { readOne, textbook } from '../support/structures.ts';
import { importInto, labelsById, openWorkbench } from '../support/workbench.ts';

const FIRST = { search: 0, skip: 0 };

function open(source, url, query) {
  return openSource({ source, url, query, properties: [] });
}

describe('an OPTIMADE provider', () => {
  const entry = (id) => ({
    id,
    type: 'structures',
    attributes: {
      lattice_vectors: [
        [3, 0, 0],
        [0, 3, 0],
        [0, 0, 3],
      ],
      cartesian_site_positions: id === 'null' ? null : [[0, 0, 0]],
      species_at_sites: ['site'],
      species: [{ name: 'site', chemical_symbols: ['Po'], concentration: [1] }],
    },
  });
  const startProvider = (ids, nextOf) =>
    startService(({ url, query }) => {
      if (url.pathname !== '/v1/structures' || !query.filter || !query.response_fields)
        return { status: 400 };
      if (query.page_limit > 20) return { status: 403, body: { errors: [{ detail: 'Page too large' }] } };
      const page = Number(query.page_cursor ?? 0);
      url.searchParams.set('page_cursor', page + 1);
      const next = nextOf?.(url) ?? (page + 1 < ids.length ? { href: url.href } : null);
      return { body: { data: [entry(ids[page])], links: { next }, meta: { data_returned: ids.length } } };
    });

  it.each([
    [{ formula: 'Ti2O4' }, 'chemical_formula_reduced="O2Ti"'],
    [{ formula: 'ABC3' }, 'chemical_formula_anonymous="A3BC"'],
    [{ system: 'Li-Fe-*' }, 'elements HAS ALL "Fe","Li" AND nelements=3'],
    [
      { excludeElements: 'Pb Cd', maxHull: 0.1 },
      'NOT elements HAS ANY "Cd","Pb" AND _alexandria_hull_distance<=0.1',
    ],
    [{ ids: 'a"b' }, 'id="a\\"b"'],
  ])('is asked for %j in its own language', async (query, filter) => {
    const { address, requests } = await startProvider(['a']);
    expect(await open('alexandria', address, query).count()).toEqual({ count: 1, isExact: true });
    expect(requests[0].query.filter).toBe(filter);
  });

  it('is followed from page to page, through faults and an entry of nulls', async () => {
    const { address, faults } = await startProvider(['a', 'null', 'c']);
    faults.push(passing(429), null, null, passing(502));
    const workbench = openWorkbench();
    const job = workbench.fetching.start({
      dataset: 'set',
      source: 'optimade',
      url: `${address}/v1/`,
      query: { elements: 'Po' },
    });
    await workbench.jobs.ended(job);
    expect(Object.keys(labelsById(workbench))).toEqual(['a', 'c']);
    expect(workbench.importing.report(job).failed).toMatchObject([{ file: 'null' }]);
  });

  it('is not followed to another server', async () => {
    const other = await startProvider(['x']);
    const { address } = await startProvider(['a', 'b'], (url) => other.address + url.pathname + url.search);
    expect(await open('optimade', address, { elements: 'Po' }).page(FIRST)).toMatchObject({
      next: null,
      warnings: [
        expect.stringContaining('does not list its own properties'),
        expect.stringContaining('no way past 1'),
      ],
    });
  });

  describe.skipIf(!hasShared)('as recorded', () => {
    const quartz = () => ({ data: [recording('optimade-mp-7000').data] });

    it.each([
      [
        'oqmd',
        () => recording('optimade-oqmd-ThO2-cut'),
        'oqmd-656109',
        'ThO2',
        { band_gap: 4.867, formation_energy_per_atom: -4.2369, energy_above_hull: 0 },
      ],
      ['oqmd', () => recording('optimade-oqmd-2021-page1-cut'), 'oqmd-4794', 'CuAlO2', { band_gap: 2.332 }],
      ['mp-optimade', quartz, 'mp-7000', 'SiO2', { energy_above_hull: expect.closeTo(0.01058, 5) }],
      ['cod', () => recording('optimade-cod-ThO2-cut'), 'cod-9009046', 'NaCl', {}],
    ])('is understood (case %#)', async (source, reply, id, formula, labels) => {
      const { address } = await startService(({ url }) => ({
        body: url.pathname === '/9009046.cif' ? rockSaltCif() : reply(),
      }));
      const [record] = (await open(source, `${address}/optimade`, { elements: 'O' }).page(FIRST)).records;
      expect([record.id, formulaOf(record.structure), Object.fromEntries(record.labels)]).toMatchObject([
        id,
        formula,
        labels,
      ]);
    });
  });
});

const ETHANAL = `7

C 1.168 -0.148 0
C -0.236 0.398 0
O -1.233 -0.277 0
H 1.152 -1.241 0
H 1.708 0.222 0.88
H 1.708 0.222 -0.88
H -0.305 1.51 0
`;

it('writes a molecule as SMILES, with its double bond', () => {
  expect(smilesOf(readOne('ethanal.xyz', ETHANAL).structure).replaceAll(/\(?\[H\]\)?|[[\]]|H\d?/g, '')).toBe(
    'CC=O',
  );
});

describe.skipIf(!hasShared)('PubChem', () => {
  async function startPubChem() {
    const service = await startService(({ url, form }) => {
      const path = url.pathname.replace('/rest/pug/compound/', '');
      if (/^fastformula\/(?:ClNa|NaCl)\/cids\/JSON$/.test(path))
        return { body: recording('pubchem-cids-by-formula') };
      if (path.startsWith('cid/1999999999/')) return { body: recording('pubchem-properties-unknown-cid') };
      const isKnown = /^cid\/[\d,]+\/property\//.test(path) || form.name === 'caffeine' || form.smiles;
      if (isKnown && path.endsWith('/JSON')) return { body: recording('pubchem-properties-caffeine') };
      return { status: 404, body: { Fault: { Code: 'PUGREST.NotFound' } } };
    });
    process.env.LATTICEWORK_PUBCHEM = service.address;
    return service;
  }

  it('gives names and descriptors, also after being busy', async () => {
    const { faults } = await startPubChem();
    faults.push(passing(503));
    const [found] = await new PubChem().lookUp('name', 'caffeine');
    expect(found).toMatchObject({
      inchiKey: 'RYYVLZVUVIJVGH-UHFFFAOYSA-N',
      iupacName: '1,3,7-trimethylpurine-2,6-dione',
    });
    expect(found.descriptors).toContainEqual({ name: 'molecular_weight', value: 194.19, unit: 'g/mol' });
  });

  it('gets a SMILES in the body, where its signs stay whole, and a crystal as its formula', async () => {
    const { requests } = await startPubChem();
    await new PubChem().lookUp('smiles', 'C/C=C\\C#[N+]');
    await new PubChem().lookUpStructure(textbook('NaCl-rock-salt'));
    expect(requests[0].form).toEqual({ smiles: 'C/C=C\\C#[N+]' });
    expect(requests[2].url.pathname).toContain('cid/14808,169899,164084936/');
  });

  it('may not know a compound, or its geometry', async () => {
    await startPubChem();
    expect(await new PubChem().lookUp('name', 'unobtainium')).toEqual([]);
    for (const cid of [2519, 1999999999])
      await expect(new PubChem().conformer(cid)).rejects.toThrow('no 3D geometry');
  });
});

describe('an address', () => {
  it('is imported through a redirect, a 5xx and a cut connection', async () => {
    const { address, faults } = await startService(() => ({ body: gzipSync(frameOf('id=a gap=2')) }));
    faults.push(passing(500), CUT, { status: 302, headers: { Location: '/moved' } });
    const workbench = openWorkbench();
    await importInto(workbench, { paths: [`${address}/set.xyz.gz?token=1`] });
    expect(labelsById(workbench)).toEqual({ a: { gap: 2 } });
  });

  it.each([
    [{ status: 404 }, 'status 404; check the address'],
    [{ headers: { 'Content-Type': 'text/html' }, body: '<html>' }, 'a web page, not a file'],
  ])('that gives no file says why (case %#)', async (reply, message) => {
    const { address } = await startService(() => reply);
    await expect(importInto(openWorkbench(), { paths: [`${address}/a.cif`] })).rejects.toThrow(message);
  });
});
