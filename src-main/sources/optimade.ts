import { z } from 'zod';
import { FileError, quote, UserError } from '../base/errors.ts';
import { amountsBySymbol, compositionOf, parseFormula, reducedFormula } from '../chem/composition.ts';
import { attempt } from '../formats/attempt.ts';
import { type DataRecord, isRecord } from '../formats/data/decode.ts';
import { readOptimadeEntry } from '../formats/data/optimade.ts';
import { fileFailure, isFailure, readStructures, recordOf } from '../formats/read-structures.ts';
import type { FileFailure, StructureRecord } from '../formats/records.ts';
import {
  compositionFilter,
  exactFormula,
  itemsOf,
  type Query,
  RANGES,
  subsystemsOf,
  symbolsOf,
  systemsOf,
} from './query.ts';
import { ServiceClient, ServiceError } from './service-client.ts';
import { advance, type Count, type Cursor, type Page, type Source } from './source.ts';

export interface Provider {
  readonly name: string;
  /** Without /v1. */
  readonly url: string;
  /** Its names for the energy above the hull, the formation energy and the gap, in the order of `RANGES`. */
  readonly fields: readonly (string | undefined)[];
  /** It lists no sites, but has a CIF for each id beside its OPTIMADE address. */
  readonly hasCifs?: boolean;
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

const STRUCTURE_FIELDS =
  'lattice_vectors,cartesian_site_positions,species,species_at_sites,structure_features,assemblies,dimension_types';

/** The first is tried first; a server refuses a page above its maximum with 403. */
const PAGE_SIZES = [100, 20];

const LONGEST_DELAY_S = 60;

const replySchema = z.object({
  data: z.array(z.record(z.string(), z.unknown())),
  meta: z.object({ data_returned: z.number().nullish(), request_delay: z.number().nullish() }).nullish(),
  links: z.object({ next: z.union([z.string(), z.object({ href: z.string() })]).nullish() }).nullish(),
});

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

function strings(items: readonly string[]): string {
  return items.map((item) => `"${item.replace(/["\\]/g, '\\$&')}"`).join(',');
}

function systemFilter(symbols: readonly string[], count: number): string {
  return `${symbols.length > 0 ? `elements HAS ALL ${strings(symbols)} AND ` : ''}nelements=${String(count)}`;
}

function formulaFilter(formula: string): string {
  const spell = (parts: readonly (readonly [string, number])[]): string =>
    parts.map(([name, count]) => name + (count === 1 ? '' : String(count))).join('');
  const exact = exactFormula(formula);
  const reduced = exact && parseFormula(reducedFormula(exact));
  if (reduced !== undefined)
    return `chemical_formula_reduced=${strings([spell(Object.entries(amountsBySymbol(reduced)).sort(([a], [b]) => (a < b ? -1 : 1)))])}`;
  if (!/^(?:[A-H*]\d*)+$/.test(formula))
    throw new UserError(
      'OPTIMADE takes a formula such as Fe2O3 or a prototype such as ABC3, not a mixture of both.',
    );
  const counts = (formula.match(/\D\d*/g) ?? [])
    .map((part) => Number(part.slice(1) || 1))
    .sort((a, b) => b - a);
  return `chemical_formula_anonymous=${strings([spell(counts.map((count, place) => [String.fromCharCode(65 + place), count]))])}`;
}

/** `HAS ONLY` is optional for servers, so a hull is one search for each sub-system. */
function filtersOf(query: Query, { name, fields }: Provider): string[] {
  const fieldFor = (index: number): string => {
    const field = fields.at(index);
    if (field === undefined) throw new UserError(`${name} has no ${RANGES[index][0]} to search by.`);
    return field;
  };
  if (query.hullOf) {
    fieldFor(1);
    return subsystemsOf(query.hullOf).map((symbols) => systemFilter(symbols, symbols.length));
  }
  const anyOf = (options: readonly string[]): string | false =>
    options.length > 0 &&
    (options.length === 1 ? options[0] : `(${options.map((one) => `(${one})`).join(' OR ')})`);
  const [wanted, unwanted] = [symbolsOf(query.elements), symbolsOf(query.excludeElements)];
  const between = (field: () => string, least?: number, most?: number): (string | false)[] => [
    least !== undefined && `${field()}>=${String(least)}`,
    most !== undefined && `${field()}<=${String(most)}`,
  ];
  const conditions = [
    anyOf(itemsOf(query.ids).map((id) => `id=${strings([id])}`)),
    anyOf(itemsOf(query.formula).map(formulaFilter)),
    anyOf(
      systemsOf(query).map(({ symbols, wildcards }) => systemFilter(symbols, symbols.length + wildcards)),
    ),
    wanted.length > 0 && `elements HAS ALL ${strings(wanted)}`,
    unwanted.length > 0 && `NOT elements HAS ANY ${strings(unwanted)}`,
    ...between(() => 'nelements', query.minElements, query.maxElements),
    ...RANGES.flatMap(([, least, most], index) => between(() => fieldFor(index), query[least], query[most])),
  ];
  return [conditions.filter(Boolean).join(' AND ')];
}

export class Optimade implements Source {
  readonly origin: string;
  readonly note: string;
  private readonly provider: Provider;
  private readonly query: Query;
  private readonly filters: readonly string[];
  private readonly client: ServiceClient;
  private readonly visited = new Set<string>();

  constructor(query: Query, provider: Provider, signal?: AbortSignal) {
    this.provider = provider;
    this.query = query;
    this.filters = filtersOf(query, provider);
    this.client = new ServiceClient({ name: provider.name, intervalMs: 100, signal });
    this.origin = provider.name;
    this.note = `Data of ${provider.name}, under its own terms. Its energies do not belong on one hull with another provider’s.`;
  }

  async count(): Promise<Count> {
    let count = 0;
    for (const filter of this.filters)
      count += (await this.ask(this.address(filter, 1, 'nelements'))).meta?.data_returned ?? NaN;
    return { count: Number.isNaN(count) ? null : count, isExact: true };
  }

  async page(cursor: Cursor): Promise<Page> {
    const { data, meta, links } =
      cursor.link === undefined
        ? await this.firstPage(this.filters[cursor.search])
        : await this.ask(cursor.link);
    const records: (StructureRecord | FileFailure)[] = [];
    for (const entry of data) records.push(await this.recordOf(entry));
    this.client.pause(1000 * Math.min(LONGEST_DELAY_S, meta?.request_delay ?? 0));
    const offered = typeof links?.next === 'string' ? links.next : links?.next?.href;
    const link = offered && data.length > 0 ? this.ownLink(offered) : undefined;
    const isNew = link !== undefined && !this.visited.has(link);
    this.visited.add(link ?? '');
    const skip = cursor.skip + data.length;
    const total = meta?.data_returned ?? undefined;
    // A disordered crystal's own formula is not the rounded one that it was found by.
    const isWanted = compositionFilter({ ...this.query, formula: undefined });
    return {
      records: records.filter(
        (record) =>
          isFailure(record) || this.provider.hasCifs === true || isWanted(compositionOf(record.structure)),
      ),
      ...advance(cursor, this.filters.length, total, isNew ? { skip, link } : undefined),
      warnings:
        !isNew && skip < (total ?? 0)
          ? [
              `${this.provider.name} announced ${String(total)} entries, but gave no way past ${String(skip)}.`,
            ]
          : [],
    };
  }

  /** A next page is followed only on the provider's own host, and as securely as the first. */
  private ownLink(offered: string): string | undefined {
    const [base, link] = [new URL(this.provider.url), URL.parse(offered, this.provider.url)];
    if (link === null) return undefined;
    link.protocol = base.protocol;
    return link.host === base.host ? link.href : undefined;
  }

  private address(filter: string, size: number, fields: string): string {
    const query = new URLSearchParams({ filter, page_limit: String(size), response_fields: fields });
    return `${this.provider.url}/v1/structures?${String(query).replaceAll('+', '%20')}`;
  }

  private async firstPage(filter: string): Promise<z.output<typeof replySchema>> {
    const { fields, hasCifs } = this.provider;
    const wanted =
      hasCifs === true
        ? 'nelements'
        : [STRUCTURE_FIELDS, ...new Set(fields.map((field) => field?.split('.')[0]))].join();
    return this.ask(this.address(filter, PAGE_SIZES[0], wanted)).catch((error: unknown) => {
      if (error instanceof ServiceError && error.status === 403)
        return this.ask(this.address(filter, PAGE_SIZES[1], wanted));
      throw error;
    });
  }

  private async ask(url: string): Promise<z.output<typeof replySchema>> {
    const parsed = replySchema.safeParse(await this.client.json(url)).data;
    if (parsed === undefined)
      throw new UserError(`${this.provider.name} did not answer as an OPTIMADE provider; check its address.`);
    return parsed;
  }

  private async recordOf(entry: DataRecord): Promise<StructureRecord | FileFailure> {
    const { name, fields, hasCifs, url } = this.provider;
    const own =
      typeof entry.id === 'string' || typeof entry.id === 'number'
        ? String(entry.id)
        : 'an entry without an id';
    const id = /^\d+$/.test(own) ? `${name.toLowerCase()}-${own}` : own;
    if (hasCifs === true && !(isRecord(entry.attributes) && entry.attributes.cartesian_site_positions)) {
      try {
        const [record] = readStructures(
          `${id}.cif`,
          Buffer.from(
            await this.client.text(`${url.replace(/\/optimade$/, '')}/${encodeURIComponent(own)}.cif`),
          ),
        );
        return record;
      } catch (error) {
        if (error instanceof ServiceError) return fileFailure(id, error);
        throw error;
      }
    }
    const record = attempt(undefined, () => {
      const parsed = readOptimadeEntry(entry);
      const standard = RANGES.flatMap(([label], index) => {
        const value = parsed.labels.get(fields.at(index) ?? '');
        return typeof value === 'number' ? [[label, value] as const] : [];
      });
      return recordOf(id, { ...parsed, labels: fields.length > 0 ? new Map(standard) : parsed.labels });
    });
    return record instanceof FileError ? fileFailure(id, record) : record;
  }
}
