import { quote, UserError } from '../base/errors.ts';

export interface Provider {
  readonly name: string;
  /** Without /v1. */
  readonly url: string;
  /** Its names for the energy above the hull, the formation energy and the gap, in the order of `RANGES`. */
  readonly fields: readonly (string | undefined)[];
  /** It lists no sites, but has a CIF for each id beside its OPTIMADE address. */
  readonly hasCifs?: boolean;
  /** Its website's number of an entry is not `id` but this field, which cannot be searched. The path `lookUp` gives its formula. */
  readonly entryNumber?: { readonly field: string; readonly lookUp: string };
  /** It reports a stable compound's distance to the hull as 0, but filters by the negative value that it stores. */
  readonly filtersSignedDistance?: boolean;
  /** It answers a filter with parentheses with nearly all that it has. */
  readonly ignoresParentheses?: boolean;
}

const ALEXANDRIA = [
  '_alexandria_hull_distance',
  '_alexandria_formation_energy_per_atom',
  '_alexandria_band_gap',
];

export const PROVIDERS = new Map<string, Provider>([
  [
    'oqmd',
    {
      name: 'OQMD',
      url: 'https://oqmd.org/optimade',
      fields: ['_oqmd_stability', '_oqmd_delta_e', '_oqmd_band_gap'],
      entryNumber: { field: '_oqmd_entry_id', lookUp: 'oqmdapi/entry' },
      filtersSignedDistance: true,
    },
  ],
  ['alexandria', { name: 'Alexandria PBE', url: 'https://alexandria.icams.rub.de/pbe', fields: ALEXANDRIA }],
  [
    'alexandria-pbesol',
    { name: 'Alexandria PBEsol', url: 'https://alexandria.icams.rub.de/pbesol', fields: ALEXANDRIA },
  ],
  [
    'jarvis',
    {
      name: 'JARVIS',
      url: 'https://jarvis.nist.gov/optimade/jarvisdft',
      fields: ['_jarvis_ehull', '_jarvis_formation_energy_peratom', '_jarvis_optb88vdw_bandgap'],
      ignoresParentheses: true,
    },
  ],
  ['cod', { name: 'COD', url: 'https://www.crystallography.net/cod/optimade', fields: [], hasCifs: true }],
  [
    'mp-optimade',
    {
      name: 'Materials Project OPTIMADE',
      url: 'https://optimade.materialsproject.org',
      fields: [
        '_mp_stability.gga_gga+u.energy_above_hull',
        '_mp_stability.gga_gga+u.formation_energy_per_atom',
      ],
    },
  ],
]);

/** One of `PROVIDERS`, perhaps at a mirror's `url`, or any other provider by its `url` alone. */
export function providerOf(name: string, url?: string): Provider {
  const known = PROVIDERS.get(name);
  if (url === undefined && known !== undefined) return known;
  if (name !== 'optimade' && known === undefined)
    throw new UserError(
      `There is no source ${quote(name)}; there are mp, ${[...PROVIDERS.keys()].join(', ')} and optimade.`,
    );
  const address = URL.parse(url ?? '');
  if (address === null || !/^https?:$/.test(address.protocol))
    throw new UserError('Give the address of the OPTIMADE provider, beginning with https://.');
  return {
    name: address.host,
    fields: [],
    ...known,
    url: (address.origin + address.pathname).replace(/(?:\/v1(?:\/structures)?)?\/?$/, ''),
  };
}

/** A bare number says nothing among other providers' entries, so it gets the provider's name. */
export function shownId({ name }: Provider, own: string): string {
  return /^\d+$/.test(own) ? `${name.toLowerCase()}-${own}` : own;
}

/** The reverse, for an id as a user gives it. */
export function ownId(provider: Provider, given: string): string {
  const number = /\d+$/.exec(given)?.[0] ?? '';
  return shownId(provider, number) === given.toLowerCase() ? number : given;
}
