// A strict stand-in for the Materials Project: whatever the real one refuses or gets wrong, this one refuses.
import { startService } from './service.ts';

export const KEY = 'k3yK3yk3yK3yk3yK3yk3yK3yk3yK3y42';

const RANGED = ['energy_above_hull', 'formation_energy_per_atom', 'band_gap', 'nelements'];
const COMMON = ['material_ids', 'formula', 'chemsys', '_fields', '_limit', '_skip'];

export const PARAMETERS = {
  summary: [
    ...COMMON,
    'elements',
    'exclude_elements',
    '_sort_fields',
    ...RANGED.flatMap((name) => [`${name}_min`, `${name}_max`]),
  ],
  thermo: [...COMMON, 'thermo_types'],
};

function numberOf(id) {
  const body = id.replace(/^\w+-/, '');
  return /\d/.test(body)
    ? Number(body)
    : [...body].reduce((total, letter) => 26 * total + parseInt(letter, 36) - 10, 0);
}

function lettersOf(number, length = 8) {
  return length === 0
    ? ''
    : lettersOf(Math.floor(number / 26), length - 1) + (10 + (number % 26)).toString(36);
}

/** `symbols` lists the atoms of the cell. */
export function material(number, symbols, fields = {}) {
  const atoms = symbols.split(' ');
  const edge = 3 + number / 1000;
  const sites = atoms.map((element, site) => ({
    species: [{ element, occu: 1 }],
    abc: [site / atoms.length, 0, 0],
    xyz: [2.5 * site, 0, 0],
    label: element,
  }));
  const matrix = [
    [2.5 * atoms.length, 0, 0],
    [0, edge, 0],
    [0, 0, 3],
  ];
  const elements = [...new Set(atoms)].sort();
  return {
    material_id: `mp-${lettersOf(number)}`,
    structure: { '@class': 'Structure', lattice: { matrix }, sites },
    atoms,
    elements,
    nelements: elements.length,
    formation_energy_per_atom: 1 - elements.length,
    energy_above_hull: 0,
    band_gap: 1,
    ...fields,
  };
}

/** A star stands for any element. One letter that is no element makes all of them do so. */
function hasFormula({ atoms, elements }, formula) {
  const parts = formula
    .match(/(?:[A-Z][a-z]?|\*)\d*/g)
    .map((part) => [part.replace(/\d+/, ''), Number(part.replace(/\D+/, '') || 1)]);
  const countOf = (symbol) => atoms.filter((atom) => atom === symbol).length;
  const counts = (list) => list.toSorted().join();
  return (
    counts(parts.map(([, count]) => count)) === counts(elements.map(countOf)) &&
    (parts.some(([symbol]) => /^[AMX]$/.test(symbol)) ||
      parts.every(([symbol, count]) => symbol === '*' || countOf(symbol) === count))
  );
}

function matches(own, name, value) {
  const items = value.split(',');
  const [, ranged, end] = /^(.*)_(min|max)$/.exec(name) ?? [];
  if (ranged) return own[ranged] !== null && (end === 'min' ? own[ranged] >= value : own[ranged] <= value);
  if (name === 'material_ids') return items.map(numberOf).includes(numberOf(own.material_id));
  if (name === 'formula') return items.some((formula) => hasFormula(own, formula));
  if (name === 'elements') return items.every((symbol) => own.elements.includes(symbol));
  if (name === 'exclude_elements') return !items.some((symbol) => own.elements.includes(symbol));
  if (name === 'thermo_types') return items.includes(own.thermo_type);
  if (name !== 'chemsys') return true;
  return items
    .map((system) => system.split('-'))
    .some(
      (system) =>
        system.length === own.nelements &&
        system.every((symbol) => symbol === '*' || own.elements.includes(symbol)),
    );
}

function complaintAbout(route, query) {
  const names = Object.keys(query);
  const hasOwnCondition = 'formula' in query || query.chemsys?.includes('*');
  return [
    names.some((name) => !PARAMETERS[route].includes(name)) && 'unknown parameter',
    !(query._limit >= 1 && query._limit <= 1000) && 'bad limit',
    [query.formula, query.chemsys].some((list) => list?.includes(',') && list.includes('*')) &&
      'a wildcard in a list',
    [query.elements, query.exclude_elements].some((list) => list?.length > 60) && 'too many elements',
    query.material_ids?.split(',').length > 100 && 'too many ids',
    hasOwnCondition &&
      names.some((name) => name.includes('elements')) &&
      'conditions that overwrite each other',
    route === 'summary' && query._skip > 0 && query._sort_fields !== 'material_id' && 'pages in no order',
  ].find(Boolean);
}

export async function startMaterialsProject(materials) {
  const thermo = materials.flatMap((own) => [
    { ...own, thermo_type: 'GGA_GGA+U' },
    { ...own, thermo_type: 'r2SCAN', formation_energy_per_atom: -99 },
  ]);
  const service = await startService(({ url, query, headers }) => {
    const route = /^\/materials\/(summary|thermo)\/$/.exec(url.pathname)?.[1];
    if (!headers['user-agent'].startsWith('Latticework/')) return { status: 403 };
    if (headers['x-api-key'] !== KEY) return { status: 401, body: { message: 'Unauthorized' } };
    if (route === undefined) return { status: 404, body: { detail: 'Not Found' } };
    const detail = complaintAbout(route, query);
    if (detail) return { status: 400, body: { detail } };
    const found = (route === 'thermo' ? thermo : materials).filter((own) =>
      Object.entries(query).every(([name, value]) => matches(own, name, value)),
    );
    const fields = (query._fields ?? 'material_id').split(',').map((field) => field.split('.')[0]);
    const data = found
      .slice(Number(query._skip ?? 0))
      .slice(0, Number(query._limit))
      .map((own) => Object.fromEntries(fields.map((field) => [field, own[field]])));
    return { body: { data, meta: { total_doc: found.length, max_limit: 1000 } } };
  });
  process.env.MP_API_ENDPOINT = service.address;
  return service;
}
