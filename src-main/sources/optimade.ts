import { z } from 'zod';
import { FileError, printable, quote, UserError } from '../base/errors.ts';
import { compositionOf, parseFormula } from '../chem/composition.ts';
import { isOrdered } from '../chem/structure.ts';
import { attempt } from '../formats/attempt.ts';
import { type DataRecord, isRecord } from '../formats/data/decode.ts';
import { readOptimadeEntry } from '../formats/data/optimade.ts';
import { fileFailure, isFailure, readStructures, recordOf } from '../formats/read-structures.ts';
import type { FileFailure, StructureRecord } from '../formats/records.ts';
import { filtersOf, isInRanges } from './optimade-filters.ts';
import { ownId, type Provider, shownId } from './optimade-providers.ts';
import { compositionFilter, formulasOf, itemsOf, type Query, RANGES } from './query.ts';
import { ServiceClient, ServiceError } from './service-client.ts';
import { advance, type Count, type Cursor, type Page, type Source } from './source.ts';

const STRUCTURE_FIELDS =
  'lattice_vectors,cartesian_site_positions,species,species_at_sites,structure_features,assemblies,dimension_types';

/** The first is tried first; a server refuses a page above its maximum with 403. */
const PAGE_SIZES = [100, 20];

const LONGEST_DELAY_S = 60;

const replySchema = z.object({
  data: z.array(z.record(z.string(), z.unknown())),
  meta: z
    .object({
      data_returned: z.number().nullish(),
      request_delay: z.number().nullish(),
      warnings: z
        .array(z.object({ detail: z.string().nullish(), title: z.string().nullish() }))
        .nullish()
        .catch(null),
    })
    .nullish(),
  links: z.object({ next: z.union([z.string(), z.object({ href: z.string() })]).nullish() }).nullish(),
});

const infoSchema = z.object({ data: z.object({ properties: z.record(z.string(), z.unknown()) }) });

/** Servers refuse a longer address. */
const MOST_OWN_FIELDS = 100;

function attributeOf({ attributes }: DataRecord, name = ''): unknown {
  return isRecord(attributes) ? attributes[name] : undefined;
}

export class Optimade implements Source {
  readonly origin: string;
  readonly note: string;
  private readonly provider: Provider;
  private readonly query: Query;
  /** The filter of each search. A search for an entry's number has none until its formula is looked up. */
  private readonly searches: readonly ({ filter: string } | { entry: string })[];
  private readonly client: ServiceClient;
  private readonly visited = new Set<string>();
  private readonly ids: ReadonlySet<string>;
  private readonly fitsComposition: ReturnType<typeof compositionFilter>;
  private ownFields: readonly string[] | null | undefined;

  constructor(query: Query, provider: Provider, signal?: AbortSignal) {
    this.provider = provider;
    this.query = query;
    this.ids = new Set(itemsOf(query.ids).map((id) => ownId(provider, id)));
    const filters = filtersOf(query, provider);
    this.searches =
      provider.entryNumber !== undefined && this.ids.size > 0
        ? [...this.ids].map((entry) => ({ entry }))
        : filters.map((filter) => ({ filter }));
    this.fitsComposition = compositionFilter(query);
    this.client = new ServiceClient({ name: provider.name, intervalMs: 100, signal });
    this.origin = provider.name;
    this.note = `Data of ${provider.name}, under its own terms. Its energies do not belong on one hull with another provider’s.`;
  }

  async count(): Promise<Count> {
    let count = 0;
    for (const search of this.searches)
      count +=
        'entry' in search
          ? 1
          : ((await this.ask(this.address(search.filter, 1, 'nelements'))).meta?.data_returned ?? NaN);
    const isExact =
      this.searches.every((search) => 'filter' in search) &&
      formulasOf(this.query).every((formula) => 'exact' in formula || formula.named.size === 0);
    return { count: Number.isNaN(count) ? null : count, isExact };
  }

  async page(cursor: Cursor): Promise<Page> {
    const search = this.searches[cursor.search];
    const { data, meta, links } = await (cursor.link !== undefined
      ? this.ask(cursor.link)
      : 'filter' in search
        ? this.firstPage(search.filter)
        : this.firstPageOfEntry(search.entry));
    const records: (StructureRecord | FileFailure)[] = [];
    for (const entry of data.filter((one) => this.isWorthReading(one))) {
      const record = await this.recordOf(entry);
      if (isFailure(record) || this.fits(record)) records.push(record);
    }
    this.client.pause(1000 * Math.min(LONGEST_DELAY_S, meta?.request_delay ?? 0));
    const offered = typeof links?.next === 'string' ? links.next : links?.next?.href;
    const link = offered && data.length > 0 ? this.ownLink(offered) : undefined;
    const isNew = link !== undefined && !this.visited.has(link);
    this.visited.add(link ?? '');
    const skip = cursor.skip + data.length;
    const total = meta?.data_returned ?? undefined;
    const { name } = this.provider;
    return {
      records,
      ...advance(cursor, this.searches.length, total, isNew ? { skip, link } : undefined),
      warnings: [
        ...(meta?.warnings ?? []).map(
          ({ detail, title }) =>
            `${name} warns: ${printable(detail ?? title ?? 'no reason is given').slice(0, 300)}`,
        ),
        'filter' in search &&
          records.length < data.length &&
          `${name} also sent entries that do not fit the search, which are left out.`,
        this.ownFields === null &&
          `${name} does not list its own properties, so its structures have no labels.`,
        !isNew &&
          skip < (total ?? 0) &&
          `${name} announced ${String(total)} entries, but gave no way past ${String(skip)}.`,
      ].filter((warning) => warning !== false),
    };
  }

  private idOf(entry: DataRecord): string {
    const id = attributeOf(entry, this.provider.entryNumber?.field) ?? entry.id;
    return typeof id === 'string' || typeof id === 'number' ? String(id) : 'an entry without an id';
  }

  /** An experiment's CIF may lack its hydrogen, so such an entry is judged by the formula that it is filed under. */
  private isWorthReading(entry: DataRecord): boolean {
    const formula = attributeOf(entry, 'chemical_formula_reduced');
    const filed =
      this.provider.hasCifs === true && typeof formula === 'string' ? parseFormula(formula) : undefined;
    return (
      (this.ids.size === 0 || this.ids.has(this.idOf(entry))) &&
      (filed === undefined || this.fitsComposition(filed))
    );
  }

  private fits(record: StructureRecord): boolean {
    const { structure } = record;
    return (
      this.provider.hasCifs === true ||
      (this.fitsComposition(compositionOf(structure), isOrdered(structure)) &&
        isInRanges(this.query, this.provider, record))
    );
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

  /** A provider sends only the fields that it is asked for. Null if it does not say which it has. */
  private async listOwnFields(): Promise<string[] | null> {
    const info = await this.client.json(`${this.provider.url}/v1/info/structures`).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
    });
    const properties = infoSchema.safeParse(info).data?.data.properties;
    return properties === undefined
      ? null
      : Object.keys(properties)
          .filter((name) => /^_\w+$/.test(name))
          .slice(0, MOST_OWN_FIELDS);
  }

  private async wantedFields(): Promise<string> {
    const { fields, hasCifs, entryNumber } = this.provider;
    if (hasCifs === true) return 'chemical_formula_reduced';
    if (fields.length === 0 && this.ownFields === undefined) this.ownFields = await this.listOwnFields();
    const own =
      this.ownFields ?? [...fields, entryNumber?.field].flatMap((field) => field?.split('.')[0] ?? []);
    return [STRUCTURE_FIELDS, ...new Set(own)].join();
  }

  private async firstPage(filter: string): Promise<z.output<typeof replySchema>> {
    const wanted = await this.wantedFields();
    return this.ask(this.address(filter, PAGE_SIZES[0], wanted)).catch((error: unknown) => {
      if (error instanceof ServiceError && error.status === 403)
        return this.ask(this.address(filter, PAGE_SIZES[1], wanted));
      throw error;
    });
  }

  /** All entries of its formula, of which the others are then left out. */
  private async firstPageOfEntry(entry: string): Promise<z.output<typeof replySchema>> {
    const address = this.besideOptimade(
      `${this.provider.entryNumber?.lookUp ?? ''}/${encodeURIComponent(entry)}/?fields=name`,
    );
    const found = await this.client.json(address).catch((error: unknown) => {
      if (!(error instanceof ServiceError && error.status === 404)) throw error;
    });
    if (!isRecord(found) || typeof found.name !== 'string')
      return { data: [], meta: { warnings: [{ detail: `There is no entry ${quote(entry)}.` }] } };
    return this.firstPage(filtersOf({ formula: found.name.replaceAll(' ', '') }, this.provider)[0]);
  }

  private besideOptimade(path: string): string {
    return `${this.provider.url.replace(/\/optimade$/, '')}/${path}`;
  }

  private async ask(url: string): Promise<z.output<typeof replySchema>> {
    const parsed = replySchema.safeParse(await this.client.json(url)).data;
    if (parsed === undefined)
      throw new UserError(`${this.provider.name} did not answer as an OPTIMADE provider; check its address.`);
    return parsed;
  }

  private async recordOf(entry: DataRecord): Promise<StructureRecord | FileFailure> {
    const { fields, hasCifs } = this.provider;
    const own = this.idOf(entry);
    const id = shownId(this.provider, own);
    if (hasCifs === true && !attributeOf(entry, 'cartesian_site_positions')) {
      try {
        const [record] = readStructures(
          `${id}.cif`,
          Buffer.from(await this.client.text(this.besideOptimade(`${encodeURIComponent(own)}.cif`))),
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
