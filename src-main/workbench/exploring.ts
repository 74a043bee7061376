import { NotFoundError, UserError } from '../base/errors.ts';
import { compositionOf, formulaOf } from '../chem/composition.ts';
import { fromPlainStructure, toPlainStructure } from '../chem/structure.ts';
import { usualReference } from '../jobs/potential/known-phases.ts';
import { questOf, type StoredExploration } from '../jobs/properties/explore-job.ts';
import {
  elementsOfQuest,
  type ExploreSettings,
  type Quest,
  questSystem,
} from '../jobs/properties/explore.ts';
import type { Finding } from '../search/findings.ts';
import { fractionsIn } from '../stability/hull.ts';
import { isUnderWay, type Job } from '../store/jobs.ts';
import type { ExploreSpec } from '../store/simulation-specs.ts';
import type { DiagramCandidate, DiagramView, Hulls } from './hulls.ts';
import { Part, type Shared } from './part.ts';
import type { Results } from './results.ts';

export interface ExplorationView extends StoredExploration, Pick<Job, 'title' | 'status' | 'error'> {
  readonly potential: string;
  readonly reference: string;
  /** Of two to four elements. */
  readonly diagram?: DiagramView;
}

function candidatesOf(findings: readonly Finding[], elements: readonly number[]): DiagramCandidate[] {
  return findings.flatMap(
    ({ id, formula, assessment: { formationEnergy: energy, hullDistance, relaxed } }) => {
      if (energy === null || hullDistance === null) return [];
      const fractions = fractionsIn(compositionOf(fromPlainStructure(relaxed.structure)), elements);
      return [{ id, formula, fractions, energy, hullEnergy: energy.value - hullDistance.value }];
    },
  );
}

/** Searches for stable structures. Each is known by the number of its job. */
export class Exploring extends Part {
  private readonly results: Results;
  private readonly hulls: Hulls;

  constructor(shared: Shared, results: Results, hulls: Hulls) {
    super(shared);
    [this.results, this.hulls] = [results, hulls];
  }

  /** What it finds goes into a new dataset. */
  start(
    quest: Quest,
    settings: ExploreSettings,
    choices: { potential?: string; reference?: string },
  ): number {
    elementsOfQuest(quest);
    const title =
      typeof quest === 'string' ? `Search of ${quest.trim()}` : `Orderings of ${formulaOf(quest)}`;
    const taken = this.workspace.jobs.ofKind('explore').map((job) => job.title);
    let dataset = title;
    for (
      let count = 2;
      taken.includes(dataset) || this.workspace.datasets.idOf(dataset) !== undefined;
      count++
    )
      dataset = `${title} (${count})`;
    return this.queue.submit(dataset, {
      kind: 'explore',
      quest: typeof quest === 'string' ? quest : toPlainStructure(quest),
      settings,
      potential: this.results.potential(choices.potential),
      reference: this.hulls.find(choices.reference ?? usualReference()),
      dataset,
    });
  }

  /** The newest first. */
  list(): Pick<Job, 'id' | 'title'>[] {
    return this.workspace.jobs.ofKind('explore').map(({ id, title }) => ({ id, title }));
  }

  /** The dataset of its structures stays. */
  remove(id: number): void {
    if (isUnderWay(this.job(id).status)) throw new UserError('Stop the search before removing it.');
    this.workspace.jobs.remove(id);
  }

  async get(id: number): Promise<ExplorationView> {
    const { spec, title, status, error } = this.job(id);
    const found = (this.workspace.jobs.result(id, 'explore') as StoredExploration | null) ?? {
      tried: 0,
      findings: [],
    };
    const elements = elementsOfQuest(questOf(spec));
    const isDrawn = elements.length >= 2 && elements.length <= 4;
    // The findings outlast a table of phases that has been removed.
    const known = isDrawn
      ? await this.hulls.diagram(spec.reference.key, questSystem(questOf(spec))).catch(() => undefined)
      : undefined;
    const diagram = known && { ...known, candidates: candidatesOf(found.findings, elements) };
    return {
      ...found,
      title,
      status,
      error,
      potential: spec.potential.name,
      reference: spec.reference.name,
      diagram,
    };
  }

  private job(id: number): Job & { readonly spec: ExploreSpec } {
    const { spec, ...job } = this.workspace.jobs.get(id);
    if (spec.kind !== 'explore') throw new NotFoundError('This workspace has no such search.');
    return { ...job, spec };
  }
}
