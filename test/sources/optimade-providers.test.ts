// Stand-ins with the habits of the real providers.
import { expect, it } from 'vitest';
import { parseFormula } from '../../src-main/chem/composition.ts';
import { fitsPattern, parseFormulaPattern } from '../../src-main/chem/formula-pattern.ts';
import { startService } from '../support/service.ts';
import { labelsById, openWorkbench } from '../support/workbench.ts';

/** `symbols` lists the atoms of the cell. */
function entry(id, symbols, own = {}) {
  const atoms = symbols.split(' ');
  const lattice_vectors = [
    [2.5 * atoms.length, 0, 0],
    [0, 3, 0],
    [0, 0, 3 + String(id).length / 10 + (own._oqmd_stability ?? 0)],
  ];
  return {
    id,
    attributes: {
      lattice_vectors,
      cartesian_site_positions: atoms.map((_, site) => [2.5 * site, 0, 0]),
      species_at_sites: atoms,
      ...own,
    },
  };
}

/** It sends only the fields that are asked for, as the specification says. */
function startProvider(find, { meta, other = () => ({ status: 404 }) } = {}) {
  return startService((request) => {
    if (!request.url.pathname.endsWith('/v1/structures')) return other(request);
    const fields = request.query.response_fields.split(',');
    const data = find(request.query.filter).map(({ id, attributes }) => ({
      id,
      attributes: Object.fromEntries(Object.entries(attributes).filter(([name]) => fields.includes(name))),
    }));
    return { body: { data, meta: { data_returned: data.length, ...meta } } };
  });
}

async function fetched(source, { address }, query) {
  const workbench = openWorkbench();
  const job = workbench.fetching.start({ dataset: 'set', source, url: `${address}/optimade`, query });
  expect(await workbench.jobs.ended(job)).toMatchObject({ status: 'done' });
  const { imported, warnings } = workbench.importing.report(job);
  const labels = imported === 0 ? {} : labelsById(workbench);
  return { ids: Object.keys(labels).sort(), labels, warnings };
}

const CRYSTALS = [
  entry('TiO2', 'Ti O O', { _jarvis_ehull: 0 }),
  entry('Fe2O3', 'Fe Fe O O O', { _jarvis_ehull: 0.2 }),
  entry('CsCl', 'Cs Cl'),
  entry('SrTiO3', 'Sr Ti O O O'),
  entry('KMgF3', 'K Mg F F F'),
  entry('Li3OCl', 'Li Li Li O Cl'),
];

it('JARVIS is sent no parentheses', async () => {
  const exact = {
    'chemical_formula_reduced="O2Ti"': [CRYSTALS[0]],
    'chemical_formula_reduced="Fe2O3"': [CRYSTALS[1]],
  };
  const provider = await startProvider((filter) => (filter.includes('(') ? CRYSTALS : exact[filter]));
  expect(await fetched('jarvis', provider, { formula: 'TiO2,Fe2O3' })).toMatchObject({
    ids: ['Fe2O3', 'TiO2'],
    warnings: [],
  });
});

it.for([
  [{ formula: 'TiO2,Fe2O3' }, ['Fe2O3', 'TiO2']],
  [{ formula: 'ABO3' }, ['SrTiO3']],
  [{ formula: 'ABF3' }, ['KMgF3']],
  [{ ids: 'CsCl,KMgF3' }, ['CsCl', 'KMgF3']],
  [{ maxHull: 0.1 }, ['TiO2']],
  [{ hullOf: 'Ti-O' }, ['TiO2']],
])('what a provider sends despite %j is left out, with a warning', async ([query, ids]) => {
  const found = await fetched('jarvis', await startProvider(() => CRYSTALS), query);
  expect([
    found.ids,
    found.warnings.filter((warning) => warning.includes('do not fit the search')).length,
  ]).toEqual([ids, 1]);
});

it('OQMD gives its stable compounds for a range from 0, under the numbers of its website', async () => {
  const stored = [
    [1, 'Na Cl', -0.3],
    [2, 'K Cl', 0.03],
    [3, 'Rb Cl', 0.2],
    [4, 'Na Cl', 0.1],
  ];
  const find = (filter) => {
    const bound = (sign) => Number(new RegExp(`_oqmd_stability${sign}=(\\S+)`).exec(filter)?.[1]);
    // The entry's number cannot be searched by.
    return stored
      .filter(
        ([, , distance]) =>
          !filter.includes('_oqmd_entry_id') && !(distance < bound('>')) && !(distance > bound('<')),
      )
      .map(([number, symbols, distance]) =>
        entry(4_000_000 + number, symbols, {
          _oqmd_entry_id: number,
          _oqmd_stability: Math.max(0, distance),
        }),
      );
  };
  const other = ({ url }) =>
    url.pathname === '/oqmdapi/entry/4/' ? { body: { name: 'NaCl' } } : { status: 404 };
  const provider = await startProvider(find, { other });
  expect((await fetched('oqmd', provider, { minHull: 0, maxHull: 0.05 })).ids).toEqual(['oqmd-1', 'oqmd-2']);
  expect(await fetched('oqmd', provider, { ids: 'oqmd-4 99' })).toMatchObject({
    ids: ['oqmd-4'],
    warnings: [expect.stringContaining('no entry "99"')],
  });
});

it('another provider is asked for its own properties, and its warnings are shown', async () => {
  const provider = await startProvider(() => [entry('a', 'Na Cl', { _lab_gap: 5 })], {
    meta: { warnings: [{ type: 'warning', detail: 'nelements was ignored' }] },
    other: () => ({ body: { data: { properties: { nsites: {}, _lab_gap: {} } } } }),
  });
  const { labels, warnings } = await fetched('optimade', provider, { formula: 'A2B2' });
  expect([Object.values(labels.a), warnings]).toEqual([
    [5],
    [expect.stringContaining('warns: nelements was ignored')],
  ]);
  expect(provider.requests.at(-1).query.filter).toBe('chemical_formula_anonymous="AB"');
});

it.for([
  ['ABO3', 'SrTiO3 CaCO3', 'KMgF3 Li3OCl Al2O3'],
  ['ABC3', 'SrTiO3 KMgF3 Li3OCl', 'Al2O3'],
  ['A2B2C6', 'SrTiO3', 'MgAl2O4'],
  ['AB2H6', 'FeMg2H6', 'PtK2Cl6'],
  ['MB2', 'MgB2', 'MoS2 CaB6'],
  ['MX2', 'MoS2 MgB2', 'NaCl'],
  ['Li*O2', 'LiCoO2', 'NaCoO2 Li2CoO'],
])('%s stands for %s, and not for %s', ([pattern, yes, no]) => {
  expect(parseFormula(pattern)).toBeUndefined();
  const fitting = `${yes} ${no}`
    .split(' ')
    .filter((formula) => fitsPattern(parseFormulaPattern(pattern), parseFormula(formula)));
  expect(fitting).toEqual(yes.split(' '));
});
