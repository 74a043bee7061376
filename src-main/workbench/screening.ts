import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { BUNDLED } from '../base/bundled.ts';
import { UserError } from '../base/errors.ts';
import { quantile } from '../base/statistics.ts';
import { asSentence, counted } from '../base/text.ts';
import { parseElements } from '../chem/elements.ts';
import { UNRELAXED_NOTE } from '../chem/substitution.ts';
import { loadModel } from '../families/models.ts';
import { screeningTasks } from '../jobs/cluster/cluster-screening.ts';
import { usualReference } from '../jobs/potential/known-phases.ts';
import { findReference } from '../jobs/potential/workspace-references.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { scaleObjection } from '../stability/assessment.ts';
import { whatDownloadsAdd } from '../stability/bundled-limits.ts';
import { FIRST_PASS_NOTE } from '../stability/first-pass.ts';
import { LEVEL_OF_THEORY } from '../stability/verdict.ts';
import { clusterRequestSchema } from '../store/clusters.ts';
import { entryFilterSchema } from '../store/dataset-index.ts';
import {
  type ScreenedEntry,
  type ScreeningFilter,
  screeningFilterSchema,
  type ScreeningRun,
} from '../store/screenings.ts';
import { hasAtoms } from '../subjects/subjects.ts';
import { writeFileAtomically } from '../system/atomic-write.ts';
import { placeOnCluster } from './clusters.ts';
import type { DftResults } from './dft/dft-results.ts';
import { Part, type Shared } from './part.ts';
import { noteOn, scaleWarning } from './predicting.ts';
import type { Results } from './results.ts';
import { isUnderWay } from '../store/jobs.ts';

const screeningRequestSchema = z.strictObject({
  dataset: z.string().min(1),
  model: z.union([z.int(), z.string().min(1)]).optional(),
  /** If absent, it relaxes crystals unless a model of the user's is named. */
  relax: z.boolean().optional(),
  potential: z.string().min(1).optional(),
  firstPass: z.boolean().optional(),
  reference: z.string().min(1).optional(),
  cluster: clusterRequestSchema.optional(),
});

const substitutionRequestSchema = z.strictObject({
  /** The parents: those that pass `filter` in this dataset, or those with these `ids`. */
  dataset: z.string().min(1),
  filter: entryFilterSchema.default({}),
  ids: z.array(z.string()).optional(),
  /** An element's symbol, and a list of those that may take its place. */
  replace: z.array(z.object({ from: z.string(), to: z.string() })).min(1),
  chargeBalanced: z.boolean().default(true),
  into: z.string().trim().min(1).max(200),
});

export type ScreeningRequest = z.input<typeof screeningRequestSchema>;
export type SubstitutionRequest = z.input<typeof substitutionRequestSchema>;

export interface ScreeningPage {
  readonly total: number;
  readonly entries: readonly ScreenedEntry[];
}

export interface Suggestion extends ScreenedEntry {
  readonly priority: number;
}

const [MOST_CANDIDATES, MOST_CHECKED] = [1_000_000, 1000];

/** Making candidates, predicting whole datasets, and choosing among the results. */
export class Screening extends Part {
  private readonly results: Results;
  private readonly dft: DftResults;

  constructor(shared: Shared, results: Results, dft: DftResults) {
    super(shared);
    this.results = results;
    this.dft = dft;
  }

  start(request: unknown): { screen: number; job: number } {
    const asked = parseOrExplain(screeningRequestSchema, request);
    const { model = BUNDLED, cluster } = asked;
    const { datasets, screenings } = this.workspace;
    const dataset = datasets.get(asked.dataset);
    if (!hasAtoms(dataset.kind)) throw new UserError('Only structures and molecules can be screened.');
    const path = this.results.pathOfModel(model);
    const { description } = loadModel(path);
    const relaxes =
      asked.relax ??
      (asked.potential !== undefined || (asked.model === undefined && dataset.kind !== 'molecule'));
    const potential = relaxes ? this.results.potential(asked.potential) : undefined;
    const objection = potential && scaleObjection(potential);
    if (objection !== undefined) throw new UserError(asSentence(objection));
    if (asked.firstPass === true && cluster !== undefined)
      throw new UserError(
        'A first pass needs the known phases, which a cluster’s nodes do not get; leave one of the two out.',
      );
    const firstPass = relaxes && potential?.published !== BUNDLED && asked.firstPass === true;
    const referenceKey = asked.reference ?? (relaxes ? usualReference() : undefined);
    const reference = referenceKey === undefined ? null : findReference(this.workspace, referenceKey);
    const notices = potential
      ? [
          LEVEL_OF_THEORY,
          firstPass && FIRST_PASS_NOTE,
          ...whatDownloadsAdd(potential.published, reference?.key),
          dataset.note !== UNRELAXED_NOTE && dataset.note,
        ]
      : [noteOn(model, description), dataset.note, reference && scaleWarning(description, reference.name)];
    const screen = this.workspace.transaction(() => {
      const id = screenings.create(dataset.id, {
        model:
          typeof model === 'number'
            ? `run ${String(model)}`
            : model === BUNDLED
              ? 'the bundled model'
              : basename(model),
        targets: description.targets,
        potential: potential && { name: potential.name, published: potential.published },
        firstPass,
        cluster:
          cluster &&
          placeOnCluster(this.workspace, {
            ...cluster,
            tasks: cluster.tasks ?? screeningTasks(dataset.entries, relaxes),
          }),
        reference,
        notices: [...new Set(notices.filter((notice) => typeof notice === 'string'))],
      });
      writeFileAtomically(this.workspace.screeningModelPath(id), readFileSync(path));
      if (potential)
        writeFileAtomically(this.workspace.screeningPotentialPath(id), readFileSync(potential.path));
      return id;
    });
    return { screen, job: this.resume(screen) };
  }

  /** Also takes in entries that have joined the dataset since. Returns the job's number. */
  resume(id: number): number {
    const { datasetName } = this.workspace.screenings.get(id);
    if (this.isBusy(id)) throw new UserError(`Screening ${String(id)} is running already.`);
    return this.queue.submit(`Screen ${datasetName}`, { kind: 'screen', screen: id });
  }

  /** Adds mechanical and dynamic stability to the first `count` results. Returns the job's number. */
  check(id: number, count: number, filter: ScreeningFilter): number {
    const { datasetName, potential } = this.workspace.screenings.get(id);
    if (potential === undefined)
      throw new UserError('Only a screening that relaxes can check its candidates further.');
    if (!Number.isInteger(count) || count < 1 || count > MOST_CHECKED)
      throw new UserError(`Check from 1 to ${counted(MOST_CHECKED, 'candidate')}.`);
    const spec = { kind: 'check', screen: id, count, filter: screeningFilterSchema.parse(filter) } as const;
    return this.queue.submit(`Check the best of ${datasetName}`, spec);
  }

  remove(id: number): void {
    if (this.isBusy(id)) throw new UserError('Pause the screening before deleting it.');
    this.workspace.screenings.remove(id);
    this.workspace.removeScreeningFiles(id);
  }

  list(): ScreeningRun[] {
    return this.workspace.screenings.list();
  }

  get(id: number): ScreeningRun {
    return this.workspace.screenings.get(id);
  }

  page(id: number, filter: ScreeningFilter, offset: number, limit: number): ScreeningPage {
    const { screenings } = this.workspace;
    const screen = screenings.get(id);
    return {
      total: screenings.count(screen, filter),
      entries: screenings.ranked(screen, filter, offset, limit),
    };
  }

  /**
   * What to compute next: likely to be stable, and teaching the model much. The priority is
   * probability × (uncertainty / median uncertainty) ^ exploration. A formula is taken once, since polymorphs teach alike.
   */
  suggest(id: number, filter: ScreeningFilter, count: number, exploration: number): Suggestion[] {
    const { screenings, references, datasets } = this.workspace;
    const screen = screenings.get(id);
    const column = references.columnWithRole(screen.dataset, 'formation');
    const labelled = column ? datasets.labelValues(column.id).keys() : [];
    const computed = new Set([...labelled, ...this.dft.computedCandidates()]);
    // Nothing is gained by computing a known phase, and an unknown verdict gives nothing to rank by.
    const predicted = screenings
      .ranked(screen, filter)
      .filter(
        ({ result }) =>
          result !== null &&
          result.stability.unknown === undefined &&
          result.assessment?.verdict !== 'unknown' &&
          result.assessment?.known !== true,
      );
    if (
      predicted.some(
        ({ result, uncertainty }) => result?.stability.probability === undefined || uncertainty === null,
      )
    )
      throw new UserError(
        'Suggestions need intervals and a distance to the hull: screen with the bundled model, or against a reference.',
      );
    const open = predicted.filter(({ entry }) => !computed.has(entry));
    const median = quantile(Float64Array.from(open, ({ uncertainty }) => uncertainty ?? 0).sort(), 0.5) || 1;
    const ranked = open
      .map((row) => ({
        ...row,
        priority: (row.result?.stability.probability ?? 0) * ((row.uncertainty ?? 0) / median) ** exploration,
      }))
      .sort((a, b) => b.priority - a.priority);
    return [...Map.groupBy(ranked, ({ formula }) => formula).values()].slice(0, count).map(([best]) => best);
  }

  /** Returns the job's number; its report is an import's. */
  substitute(request: unknown): number {
    const { filter, ids, replace, chargeBalanced, into, ...asked } = parseOrExplain(
      substitutionRequestSchema,
      request,
    );
    const { datasets, entries, indexes } = this.workspace;
    const dataset = datasets.get(asked.dataset);
    const parents =
      ids === undefined ? [...indexes.of(dataset.id).select(filter)] : entries.withIds(dataset, ids);
    const options = replace.map(({ from, to }) => {
      const [replaced, choices] = [parseElements(from), parseElements(to)];
      if (replaced.length !== 1 || choices.length === 0)
        throw new UserError('Name one element to replace, and one or more to take its place.');
      return [replaced[0], choices] as const;
    });
    if (new Set(options.map(([from]) => from)).size < options.length)
      throw new UserError('An element is replaced twice.');
    if (parents.length === 0) throw new UserError('No structure is chosen to start from.');
    if (options.reduce((count, [, choices]) => count * choices.length, parents.length) > MOST_CANDIDATES)
      throw new UserError(
        `That could make more than ${counted(MOST_CANDIDATES, 'candidate')}; choose fewer structures or elements.`,
      );
    return this.queue.submit(`Make candidates in ${into}`, {
      kind: 'substitute',
      dataset: into,
      parents,
      options,
      chargeBalanced,
    });
  }

  private isBusy(id: number): boolean {
    return this.queue
      .recent()
      .some(({ spec, status }) => 'screen' in spec && spec.screen === id && isUnderWay(status));
  }
}
