import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import type { Structure } from '../chem/structure.ts';
import { DatasetWriter } from '../jobs/import/dataset-writer.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { PUBLIC_DATASETS, type PublicDataset } from '../sources/download.ts';
import { checkKey, MP_PROPERTIES } from '../sources/materials-project.ts';
import { openSource, searchSchema } from '../sources/open-source.ts';
import { PROVIDERS } from '../sources/optimade-providers.ts';
import { type Compound, type LookupKind, PubChem } from '../sources/pubchem.ts';
import type { Count } from '../sources/source.ts';
import type { FetchSpec } from '../store/jobs.ts';
import { Part, type Shared } from './part.ts';

/** Where the Materials Project's key is kept. It is never in the workspace, which may be shared. */
export interface KeyStore {
  /** False if the key is forgotten when the app ends. */
  lasts(): boolean;
  /** Lets `read` see a key of an earlier start. The system may ask the user first. */
  unlock?(): Promise<void>;
  read(): string | undefined;
  write(key: string | undefined): Promise<void>;
}

export function keyInMemory(): KeyStore {
  let kept: string | undefined;
  return {
    lasts: () => false,
    read: () => kept,
    write(key) {
      kept = key;
      return Promise.resolve();
    },
  };
}

const fetchRequestSchema = searchSchema.extend({
  dataset: z.string().trim().min(1).max(200),
  limit: z.int().min(1).optional(),
});

export type FetchRequest = z.input<typeof fetchRequestSchema>;
export type SearchRequest = z.input<typeof searchSchema>;

export interface SourcesView {
  /** Where the key comes from, never what it is. */
  readonly key: 'stored' | 'until exit' | 'environment' | 'none';
  readonly keyLasts: boolean;
  readonly properties: readonly { readonly name: string; readonly unit: string | null }[];
  readonly providers: readonly {
    readonly source: string;
    readonly name: string;
    readonly hasEnergies: boolean;
  }[];
  readonly publicDatasets: readonly PublicDataset[];
}

/** Searching databases, and downloading from them. */
export class Fetching extends Part {
  private readonly keys: KeyStore;
  private readonly pubChem = new PubChem();

  constructor(shared: Shared, keys: KeyStore) {
    super(shared);
    this.keys = keys;
  }

  sources(): SourcesView {
    const own = this.keys.lasts() ? 'stored' : 'until exit';
    return {
      key: this.keys.read() === undefined ? (this.key() === undefined ? 'none' : 'environment') : own,
      keyLasts: this.keys.lasts(),
      properties: [...MP_PROPERTIES].map(([name, unit]) => ({ name, unit })),
      providers: [...PROVIDERS].map(([source, { name, fields }]) => ({
        source,
        name,
        hasEnergies: fields.length > 0,
      })),
      publicDatasets: PUBLIC_DATASETS,
    };
  }

  async unlockKey(): Promise<void> {
    await this.keys.unlock?.();
  }

  /** Null forgets it. */
  async setKey(key: string | null): Promise<void> {
    await this.keys.write(key === null ? undefined : checkKey(key.trim()));
  }

  count(request: unknown): Promise<Count> {
    return openSource(parseOrExplain(searchSchema, request), this.key()).count();
  }

  /** Returns the job's number; its report is an import's. */
  start(request: unknown): number {
    const { dataset, limit, ...search } = parseOrExplain(fetchRequestSchema, request);
    if (search.query.hullOf && limit !== undefined)
      throw new UserError('A hull needs every phase of its system, so it takes no limit.');
    return this.submit({
      kind: 'fetch',
      dataset,
      search,
      limit,
      cursor: { search: 0, skip: 0 },
      received: 0,
    });
  }

  /** Goes on from the last page that a paused or failed download stored; by default the latest one. */
  resume(job?: number): number {
    const found = this.queue
      .recent()
      .findLast(
        ({ id, spec, status }) =>
          spec.kind === 'fetch' && ['paused', 'failed'].includes(status) && id === (job ?? id),
      );
    if (found?.spec.kind !== 'fetch') throw new UserError('There is no such download to resume.');
    const resumed = this.submit(found.spec);
    this.discard(found.id);
    return resumed;
  }

  /** Gives up a paused or failed download. What it has stored stays. */
  discard(job: number): void {
    const { spec, status } = this.workspace.jobs.get(job);
    if (spec.kind === 'fetch' && ['paused', 'failed'].includes(status))
      this.workspace.jobs.end(job, 'cancelled');
  }

  lookUp(kind: LookupKind, text: string): Promise<Compound[]> {
    return this.pubChem.lookUp(kind, text);
  }

  /** A structure, or the number of an entry. */
  lookUpStructure(subject: Structure | number): Promise<Compound[]> {
    const { entries, structures } = this.workspace;
    return this.pubChem.lookUpStructure(
      typeof subject === 'number' ? structures.structure(entries.get(subject).structure) : subject,
    );
  }

  /** Returns its entry. */
  async addCompound(cid: number, dataset: string): Promise<number> {
    const writer = new DatasetWriter(this.workspace, dataset, 'PubChem');
    writer.add(await this.pubChem.conformer(cid), 'PubChem');
    writer.commit();
    return writer.entries[0];
  }

  private key(): string | undefined {
    const ofEnvironment = process.env.MP_API_KEY?.trim();
    return this.keys.read() ?? (ofEnvironment === '' ? undefined : ofEnvironment);
  }

  private submit(spec: FetchSpec): number {
    const { origin } = openSource(spec.search, this.key());
    return this.queue.submit(`Fetch ${spec.dataset} from ${origin.replace(/ (?:GGA|\().*/, '')}`, spec, {
      MP_API_KEY: this.key(),
    });
  }
}
