import { z } from 'zod';
import { NotFoundError } from '../base/errors.ts';
import type { Prediction } from '../learn/model/predictor.ts';
import type { Stability } from '../learn/model/stability.ts';
import type { Target } from '../learn/model/targets.ts';
import type { Checks } from '../report/stability-report.ts';
import type { Assessment } from '../stability/assessment.ts';
import { type Catalogue, fromJson, type SqlValue, Tables } from './catalogue.ts';
import type { ClusterWork } from './clusters.ts';
import type { Indexes } from './indexes.ts';
import type { Reference } from './references.ts';

export interface ScreeningSetup {
  /** In words. The screening keeps a copy of its file. */
  readonly model: string;
  readonly targets: readonly Target[];
  /** If it relaxes. It keeps a copy of this file too. `published` is the download that it equals. */
  readonly potential?: { readonly name: string; readonly published?: string };
  /** The bundled potential relaxes everything first, and `potential` only what may be stable. */
  readonly firstPass?: boolean;
  readonly reference: Reference | null;
  readonly notices: readonly string[];
  readonly cluster?: ClusterWork;
}

/** One model's predictions for all of a dataset. It is complete when `done` reaches `total`. */
export interface ScreeningRun extends ScreeningSetup {
  readonly id: number;
  readonly dataset: number;
  readonly datasetName: string;
  readonly createdAt: number;
  readonly total: number;
  readonly done: number;
  readonly failed: number;
}

export interface ScreeningResult extends Pick<Prediction, 'targets' | 'warnings' | 'novelty' | 'place'> {
  readonly stability: Stability;
  /** If the screening relaxes. The numbers of `stability` are then this verdict's, and `targets` are of the relaxed structure. */
  readonly assessment?: Assessment;
  /** The first pass found it unstable, so the verdict is the bundled potential's. */
  readonly isFirstPass?: boolean;
  /** If they were asked for. */
  readonly checks?: Checks;
}

export interface ScreenedEntry {
  readonly entry: number;
  readonly id: string;
  readonly formula: string;
  /** The width of the 90% interval of the formation energy, else of the first target. */
  readonly uncertainty: number | null;
  /** Null if it could not be predicted, for the reason in `failure`. */
  readonly result: ScreeningResult | null;
  readonly failure: string | null;
}

export const SCREENING_SORTS = ['hull', 'probability', 'formation', 'gap', 'value', 'uncertainty'] as const;

const bound = z.coerce.number().optional();

export const screeningFilterSchema = z.object({
  search: z.string().max(500).optional(),
  maxHull: bound,
  minGap: bound,
  maxGap: bound,
  minProbability: bound,
  maxUncertainty: bound,
  /** Only structures without a warning. */
  trusted: z.union([z.boolean(), z.stringbool()]).optional(),
  sort: z.enum(SCREENING_SORTS).optional(),
  descending: z.union([z.boolean(), z.stringbool()]).optional(),
});

export type ScreeningFilter = z.output<typeof screeningFilterSchema>;

const BOUNDS = [
  ['maxHull', 's.hull <= ?'],
  ['minGap', 's.gap >= ?'],
  ['maxGap', 's.gap <= ?'],
  ['minProbability', 's.probability >= ?'],
  ['maxUncertainty', 's.uncertainty <= ?'],
] as const;

const SELECT_SCREENINGS = `
  SELECT s.id, s.dataset_id AS dataset, d.name AS datasetName, setup, created_at AS createdAt,
    (SELECT count(*) FROM entries WHERE dataset_id = s.dataset_id) AS total,
    (SELECT count(*) FROM screened WHERE screen_id = s.id) -
      (SELECT count(*) FROM datasets t CROSS JOIN entries e ON e.dataset_id = t.id CROSS JOIN screened ON entry_id = e.id
       WHERE t.taken_from = d.id AND screen_id = s.id) AS done,
    (SELECT count(*) FROM screened WHERE screen_id = s.id AND failure IS NOT NULL) AS failed
  FROM screens s JOIN datasets d ON d.id = s.dataset_id AND d.state = 'live'`;

type ScreeningRow = Omit<ScreeningRun, keyof ScreeningSetup> & { setup: string };

function fromRow({ setup, ...row }: ScreeningRow): ScreeningRun {
  return { ...row, ...(fromJson(setup) as ScreeningSetup) };
}

export class Screenings extends Tables {
  private readonly indexes: Indexes;

  constructor(db: Catalogue, indexes: Indexes) {
    super(db);
    this.indexes = indexes;
  }

  create(dataset: number, setup: ScreeningSetup): number {
    return this.db.run(
      'INSERT INTO screens (dataset_id, setup, created_at) VALUES (?, ?, ?)',
      dataset,
      JSON.stringify(setup),
      Date.now(),
    );
  }

  /** The newest first. */
  list(): ScreeningRun[] {
    return this.db.all<ScreeningRow>(`${SELECT_SCREENINGS} ORDER BY s.id DESC`).map(fromRow);
  }

  get(id: number): ScreeningRun {
    const row = this.db.all<ScreeningRow>(`${SELECT_SCREENINGS} WHERE s.id = ?`, id).at(0);
    if (row === undefined) throw new NotFoundError(`There is no screening ${String(id)} in this workspace.`);
    return fromRow(row);
  }

  remove(id: number): void {
    this.db.run('DELETE FROM screens WHERE id = ?', id);
  }

  /** The next entries after the entry `after` that have no result yet. */
  pending(
    { id, dataset }: ScreeningRun,
    after: number,
    limit: number,
  ): { entry: number; structure: string; sites: number }[] {
    return this.db.all(
      `SELECT id AS entry, structure, sites FROM entries e WHERE dataset_id = ? AND id > ?
       AND NOT EXISTS (SELECT 1 FROM screened WHERE screen_id = ? AND entry_id = e.id) ORDER BY id LIMIT ?`,
      dataset,
      after,
      id,
      limit,
    );
  }

  /** Each is an entry with its result, or with why there is none. Entries that are gone by now are passed over. */
  addAll(screen: number, outcomes: readonly (readonly [number, ScreeningResult | string])[]): void {
    this.db.transaction(() => {
      for (const [entry, outcome] of outcomes) if (this.hasEntry(entry)) this.add(screen, entry, outcome);
    });
  }

  addChecks(screen: number, entry: number, checks: Checks): void {
    const sql = `UPDATE screened SET result = json_set(result, '$.checks', json(?)) WHERE screen_id = ? AND entry_id = ?`;
    this.db.run(sql, JSON.stringify(checks), screen, entry);
  }

  hasEntry(entry: number): boolean {
    return this.db.column('SELECT 1 FROM entries WHERE id = ?', entry).length > 0;
  }

  private add(screen: number, entry: number, outcome: ScreeningResult | string): void {
    const result = typeof outcome === 'string' ? undefined : outcome;
    const { hullDistance, probability, formationEnergy, bandGap, unknown } = result?.stability ?? {};
    const first = result?.targets[0];
    const interval = formationEnergy?.interval ?? (result?.assessment ? undefined : first?.interval);
    const value = first?.probabilities ? Object.values(first.probabilities).at(-1) : Number(first?.value);
    const numbers = [
      unknown === undefined ? hullDistance?.value : undefined,
      probability,
      formationEnergy?.value,
      bandGap?.value,
      value,
      interval && interval[1] - interval[0],
      result?.place.at(0),
      result?.place.at(1),
    ];
    this.db.run(
      'INSERT OR REPLACE INTO screened VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      screen,
      entry,
      ...numbers.map((number) => number ?? null),
      result?.warnings.length ?? 1,
      typeof outcome === 'string' ? outcome : null,
      result === undefined ? null : JSON.stringify(result),
    );
  }

  /** The entry, and its place on the model's map. */
  places(screen: number): [number, number, number][] {
    return [
      ...this.db.rows<[number, number, number]>(
        'SELECT entry_id, x, y FROM screened WHERE screen_id = ? AND x IS NOT NULL',
        screen,
      ),
    ];
  }

  count(screen: ScreeningRun, filter: ScreeningFilter): number {
    const { sql, values } = this.matching(screen, filter);
    return this.db.column<number>(`SELECT count(*) ${sql}`, ...values)[0];
  }

  /** By default the most stable first. A negative `limit` is none. */
  ranked(screen: ScreeningRun, filter: ScreeningFilter, offset = 0, limit = -1): ScreenedEntry[] {
    const { sql, values } = this.matching(screen, filter);
    const { sort = 'hull', descending = false } = filter;
    return this.db
      .all<Omit<ScreenedEntry, 'result'> & { result: string | null }>(
        `SELECT e.id AS entry, e.name AS id, e.formula, s.uncertainty, s.result, s.failure ${sql}
         ORDER BY s.${sort} ${descending ? 'DESC' : 'ASC'} NULLS LAST, s.probability DESC, s.value NULLS LAST, e.id LIMIT ? OFFSET ?`,
        ...values,
        limit,
        offset,
      )
      .map((row) => ({ ...row, result: fromJson(row.result) as ScreeningResult | null }));
  }

  private matching(
    { id, dataset }: ScreeningRun,
    filter: ScreeningFilter,
  ): { sql: string; values: SqlValue[] } {
    const found = filter.search
      ? [JSON.stringify([...this.indexes.of(dataset).select({ search: filter.search })])]
      : [];
    const bounds = BOUNDS.filter(([name]) => filter[name] !== undefined);
    const conditions = [
      's.screen_id = ?',
      'e.dataset_id = ?',
      ...found.map(() => 'e.id IN (SELECT value FROM json_each(?))'),
      ...bounds.map(([, sql]) => sql),
      ...(filter.trusted === true ? ['s.doubts = 0'] : []),
    ];
    return {
      sql: `FROM screened s JOIN entries e ON e.id = s.entry_id WHERE ${conditions.join(' AND ')}`,
      values: [id, dataset, ...found, ...bounds.map(([name]) => filter[name] ?? null)],
    };
  }
}
