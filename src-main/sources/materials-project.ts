import { z } from 'zod';
import { FileError, quote, UserError } from '../base/errors.ts';
import { counted, listed } from '../base/text.ts';
import { amountsBySymbol, compositionOf, reducedComposition } from '../chem/composition.ts';
import { spellParts } from '../chem/formula-spelling.ts';
import { isOrdered } from '../chem/structure.ts';
import { MIXED_SCALES } from '../stability/hull-trust.ts';
import { attempt } from '../formats/attempt.ts';
import { type DataRecord, isRecord } from '../formats/data/decode.ts';
import { readPymatgen } from '../formats/data/pymatgen.ts';
import { idAndLabels } from '../formats/labels.ts';
import { fileFailure, isFailure, recordOf } from '../formats/read-structures.ts';
import type { FileFailure, StructureRecord } from '../formats/records.ts';
import { shownId } from './material-ids.ts';
import {
  compositionFilter,
  type FormulaCondition,
  formulasOf,
  itemsOf,
  type Query,
  RANGES,
  subsystemsOf,
  symbolsOf,
  systemsOf,
} from './query.ts';
import { ServiceClient, ServiceError } from './service-client.ts';
import { advance, type Count, type Cursor, type Page, type Source } from './source.ts';

/** What can be fetched as a label, with its unit. The first three are fetched if none is named. */
export const MP_PROPERTIES = new Map<string, string | null>([
  ['formation_energy_per_atom', 'eV/atom'],
  ['energy_above_hull', 'eV/atom'],
  ['band_gap', 'eV'],
  ['energy_per_atom', 'eV/atom'],
  ['efermi', 'eV'],
  ['density', 'g/cm³'],
  ['total_magnetization', 'µB'],
  ['bulk_modulus', 'GPa'],
  ['shear_modulus', 'GPa'],
  ['is_stable', null],
  ['is_metal', null],
  ['is_gap_direct', null],
  ['is_magnetic', null],
  ['ordering', null],
  ['theoretical', null],
]);

const NAME = 'The Materials Project';
const CREDIT =
  'Data of the Materials Project (Jain et al., APL Materials 1, 011002, 2013), CC BY 4.0 unless a licence label says otherwise.';
const HULL_SCALE = 'GGA_GGA+U';
const HULL_LABELS = ['formation_energy_per_atom', 'energy_above_hull', 'energy_per_atom'];

/** A page with structures is some megabytes, and the server gives up after 30 s. */
const PAGE = 500;

/** Ids or systems in one address; thermo pages cannot be sorted, so few systems keep most searches to one page. */
const [IDS_AT_ONCE, SYSTEMS_AT_ONCE, THERMO_PAGE] = [100, 16, 1000];

const LONGEST_ELEMENT_LIST = 60;

type Parameters = Readonly<Record<string, string | number | undefined>>;

const replySchema = z.object({
  data: z.array(z.record(z.string(), z.unknown())),
  meta: z.object({ total_doc: z.int() }),
});

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** One placeholder letter would make the server forget the named elements, so open places go as stars. */
function formulaText(formula: FormulaCondition): string {
  if ('exact' in formula)
    return spellParts(Object.entries(amountsBySymbol(reducedComposition(formula.exact))));
  const stars = formula.open.map((count) => (count === 1 ? '*' : `*${String(count)}`));
  return stars.join('') + spellParts(Object.entries(amountsBySymbol(formula.named)));
}

/** The server lets one condition on composition overwrite another, so it gets the narrowest, and we apply the rest. */
function compositionSearches(query: Query): { searches: Parameters[]; sent: (keyof Query)[] } {
  const [formulas, systems] = [formulasOf(query).map(formulaText), systemsOf(query)];
  // A list may hold no wildcard, and only one kind of formula.
  const isPattern = (item: string): boolean => item.includes('*');
  const lists = (name: string, items: readonly string[]): Parameters[] =>
    [
      ...chunks(
        items.filter((item) => !isPattern(item)),
        IDS_AT_ONCE,
      ),
      ...items.filter(isPattern).map((item) => [item]),
    ].map((some) => ({ [name]: some.join() }));
  if (formulas.length > 0) return { searches: lists('formula', formulas), sent: ['formula'] };
  const names = systems.map(({ symbols, wildcards }) =>
    [...symbols, ...new Array<string>(wildcards).fill('*')].join('-'),
  );
  if (names.length > 0) return { searches: lists('chemsys', names), sent: ['system'] };
  const [wanted, unwanted] = [query.elements, query.excludeElements].map((list) => symbolsOf(list).join());
  const fits = (list: string): boolean => list.length <= LONGEST_ELEMENT_LIST;
  const shortened = (list: string): string | undefined =>
    (fits(list) ? list : list.slice(0, list.lastIndexOf(',', LONGEST_ELEMENT_LIST))) || undefined;
  return {
    searches: [
      {
        elements: shortened(wanted),
        exclude_elements: shortened(unwanted),
        nelements_min: query.minElements,
        nelements_max: query.maxElements,
      },
    ],
    sent: fits(wanted) && fits(unwanted) ? ['elements', 'excludeElements', 'minElements', 'maxElements'] : [],
  };
}

function summarySearches(query: Query): { searches: Parameters[]; isExact: boolean } {
  const { searches, sent } = compositionSearches(query);
  const ranges = Object.fromEntries(
    RANGES.flatMap(([name, least, most]) => [
      [`${name}_min`, query[least]] as const,
      [`${name}_max`, query[most]] as const,
    ]),
  );
  const ids = chunks([...new Set(itemsOf(query.ids).map(shownId))], IDS_AT_ONCE).map((some) => some.join());
  const conditions = [
    'formula',
    'system',
    'elements',
    'excludeElements',
    'minElements',
    'maxElements',
  ] as const;
  return {
    searches: (ids.length > 0 ? ids : [undefined]).flatMap((some) =>
      searches.map((search) => ({ ...search, ...ranges, material_ids: some })),
    ),
    isExact: conditions.every((name) => !query[name] || sent.includes(name)),
  };
}

export function checkKey(key: string | undefined): string {
  const where = 'next-gen.materialsproject.org/dashboard';
  if (!key)
    throw new UserError(
      `The Materials Project needs an API key, which is free at ${where}. Enter it in the app, or set MP_API_KEY.`,
    );
  if (!/^[\x21-\x7e]{32}$/.test(key))
    throw new UserError(
      `That is not a current Materials Project key, which has 32 characters; yours is at ${where}.`,
    );
  return key;
}

/** A search of the summaries, or with `hullOf` of the thermodynamic data of one functional. */
export class MaterialsProject implements Source {
  readonly origin: string;
  readonly note: string;
  private readonly client: ServiceClient;
  private readonly query: Query;
  private readonly isHull: boolean;
  private readonly properties: readonly string[];
  private readonly plan: { searches: Parameters[]; isExact: boolean };

  constructor(query: Query, properties: readonly string[], key: string | undefined, signal?: AbortSignal) {
    const unknown = properties.find((name) => !MP_PROPERTIES.has(name));
    if (unknown !== undefined)
      throw new UserError(
        `${quote(unknown)} cannot be fetched; there are ${[...MP_PROPERTIES.keys()].join(', ')}.`,
      );
    this.query = query;
    this.isHull = Boolean(query.hullOf);
    this.properties = this.isHull
      ? HULL_LABELS
      : properties.length > 0
        ? properties
        : [...MP_PROPERTIES.keys()].slice(0, 3);
    const systems = query.hullOf
      ? chunks(
          subsystemsOf(query.hullOf).map((symbols) => symbols.join('-')),
          SYSTEMS_AT_ONCE,
        )
      : undefined;
    this.plan = systems
      ? {
          searches: systems.map((some) => ({ chemsys: some.join(), thermo_types: HULL_SCALE })),
          isExact: true,
        }
      : summarySearches(query);
    // The service allows 25 requests a second and 1,000 a minute.
    this.client = new ServiceClient({ name: NAME, intervalMs: 70, key: checkKey(key), signal });
    this.origin = `Materials Project ${this.isHull ? HULL_SCALE : MIXED_SCALES}`;
    this.note = this.isHull
      ? `${CREDIT} These are GGA and GGA+U energies; the website mixes in r2SCAN, and may differ.`
      : CREDIT;
  }

  async count(): Promise<Count> {
    let count = 0;
    for (const search of this.plan.searches)
      count += (await this.ask(this.isHull ? 'thermo' : 'summary', { ...search, _limit: 1 })).meta.total_doc;
    return { count, isExact: this.plan.isExact };
  }

  async page(cursor: Cursor): Promise<Page> {
    const { searches } = this.plan;
    const search = { ...searches[cursor.search], _skip: cursor.skip };
    const { data, meta } = this.isHull
      ? await this.ask('thermo', {
          ...search,
          _limit: THERMO_PAGE,
          _fields: ['material_id', ...this.properties].join(),
        })
      : await this.ask('summary', {
          ...search,
          _limit: PAGE,
          _sort_fields: 'material_id',
          _fields: ['material_id', 'structure', 'builder_meta.license', ...this.properties].join(),
        });
    const documents = this.isHull ? await this.withStructures(data) : data;
    const isWanted = compositionFilter(this.query);
    const skip = cursor.skip + data.length;
    const absent = this.absentIds(searches[cursor.search], documents);
    return {
      records: documents
        .map((document) => this.recordOf(document))
        .filter(
          (record) =>
            isFailure(record) || isWanted(compositionOf(record.structure), isOrdered(record.structure)),
        ),
      ...advance(
        cursor,
        searches.length,
        meta.total_doc,
        data.length > 0 && skip < meta.total_doc ? { skip } : undefined,
      ),
      warnings: [
        data.length === 0 &&
          skip < meta.total_doc &&
          `${NAME} announced ${counted(meta.total_doc, 'material')} but sent ${String(skip)}; fetch again to get the rest.`,
        absent.length > 0 &&
          `Not returned, being unknown, deprecated or not licensed to this key: ${listed(absent, 10)}.`,
      ].filter((warning) => warning !== false),
    };
  }

  /** Of a search by ids alone. */
  private absentIds({ material_ids: ids, ...rest }: Parameters, documents: readonly DataRecord[]): string[] {
    if (Object.values(rest).some((value) => value !== undefined)) return [];
    const found = new Set(documents.map((document) => this.idOf(document)));
    return itemsOf(String(ids ?? '')).filter((id) => !found.has(id));
  }

  private idOf({ material_id: id }: DataRecord): string {
    const shown = attempt(undefined, () => shownId(typeof id === 'string' ? id : ''));
    return shown instanceof FileError ? 'a material without an id' : shown;
  }

  private async withStructures(documents: readonly DataRecord[]): Promise<DataRecord[]> {
    const structures = new Map<string, unknown>();
    for (const ids of chunks(
      documents.map((document) => this.idOf(document)).filter((id) => id.startsWith('mp-')),
      IDS_AT_ONCE,
    )) {
      const { data } = await this.ask('summary', {
        material_ids: ids.join(),
        _limit: IDS_AT_ONCE,
        _fields: 'material_id,structure',
      });
      for (const document of data) structures.set(this.idOf(document), document.structure);
    }
    return documents.map((document) => ({ ...document, structure: structures.get(this.idOf(document)) }));
  }

  private recordOf(document: DataRecord): StructureRecord | FileFailure {
    const id = this.idOf(document);
    const record = attempt(undefined, () => {
      if (!isRecord(document.structure) || !id.startsWith('mp-'))
        throw new FileError('it came without a structure');
      // A modulus comes as three averages, of which Hill's is the usual one.
      const values = this.properties.map(
        (name) => [name, isRecord(document[name]) ? document[name].vrh : document[name]] as const,
      );
      const licence =
        isRecord(document.builder_meta) && document.builder_meta.license === 'BY-NC' ? 'CC BY-NC' : undefined;
      const units = new Map(
        [...MP_PROPERTIES].flatMap(([name, unit]) => (unit === null ? [] : [[name, unit] as const])),
      );
      return recordOf(id, {
        ...readPymatgen(document.structure),
        labels: idAndLabels([...values, ['licence', licence]]).labels,
        units,
      });
    });
    return record instanceof FileError ? fileFailure(id, record) : record;
  }

  private async ask(
    route: 'summary' | 'thermo',
    parameters: Parameters,
  ): Promise<z.output<typeof replySchema>> {
    const base = (process.env.MP_API_ENDPOINT ?? 'https://api.materialsproject.org').replace(/\/$/, '');
    const pairs = Object.entries(parameters).flatMap(([name, value]): [string, string][] =>
      value === undefined ? [] : [[name, String(value)]],
    );
    const reply = await this.client
      .json(`${base}/materials/${route}/?${String(new URLSearchParams(pairs))}`)
      .catch((error: unknown) => {
        const status = error instanceof ServiceError ? error.status : 0;
        if (status === 401)
          throw new UserError(`${NAME} does not accept this API key; copy it again from your dashboard.`);
        if (status === 403)
          throw new UserError(
            `${NAME} refuses requests from this network or program. The key is not at fault; try another network.`,
          );
        throw error;
      });
    const parsed = replySchema.safeParse(reply).data;
    if (parsed === undefined)
      throw new UserError(`${NAME} answered in a form that this version does not know.`);
    return parsed;
  }
}
