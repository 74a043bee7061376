import { fromPlainStructure } from '../../chem/structure.ts';
import type { LabelValue, StructureRecord } from '../../formats/records.ts';
import type { Finding } from '../../search/findings.ts';
import type { ExploreSpec } from '../../store/simulation-specs.ts';
import { DatasetWriter } from '../import/dataset-writer.ts';
import type { JobContext } from '../job-context.ts';
import { openHull } from '../potential/known-phases.ts';
import { RelaxerPool } from '../potential/relaxer-pool.ts';
import { sourcesOf } from '../potential/workspace-references.ts';
import { type Exploration, explore, type Quest } from './explore.ts';

/** The job's result. Its findings have `entries` once the search has ended. */
export interface StoredExploration extends Exploration {
  readonly entries?: readonly number[];
}

const MOST_KEPT = 200;
const SAVE_EVERY_MS = 1000;

const NOTE =
  'A search found these structures, and their labels are model-labelled: a potential computed them, not DFT.';

export function questOf({ quest }: Pick<ExploreSpec, 'quest'>): Quest {
  return typeof quest === 'string' ? quest : fromPlainStructure(quest);
}

export function recordOfFinding({ id, origin, assessment }: Finding): StructureRecord {
  const { verdict, hullDistance, known, relaxed, summary } = assessment;
  const labels = new Map<string, LabelValue>([['verdict', verdict]]);
  if (hullDistance) labels.set('distance_to_hull', hullDistance.value).set('known', known ? 'known' : 'new');
  if (relaxed.spaceGroup) labels.set('space_group', relaxed.spaceGroup.number);
  labels.set('started_from', origin);
  const units = new Map([['distance_to_hull', 'eV/atom']]);
  const warnings = verdict === 'unknown' ? [summary] : [];
  return { id, structure: fromPlainStructure(relaxed.structure), labels, units, warnings };
}

export async function runExplore(context: JobContext, spec: ExploreSpec): Promise<void> {
  const { workspace } = context;
  const { potential, reference, settings, dataset } = spec;
  const [hull, relaxer] = [
    await openHull(sourcesOf(workspace, reference.key)),
    new RelaxerPool(potential.path),
  ];
  const best = ({ tried, findings }: Exploration): Exploration => ({
    tried,
    findings: findings.slice(0, MOST_KEPT),
  });
  let savedAt = -Infinity;
  const onProgress = (share: number, sofar: () => Exploration): void => {
    context.progress('Exploring', share);
    if (performance.now() - savedAt < SAVE_EVERY_MS) return;
    savedAt = performance.now();
    workspace.jobs.setResult(context.id, best(sofar()));
  };
  const found = await context
    .abortable((signal) => explore(questOf(spec), settings, { relaxer, potential, hull, signal, onProgress }))
    .finally(() => relaxer.close());
  if (found === undefined) return;
  const writer = new DatasetWriter(workspace, dataset, 'explored', NOTE);
  for (const finding of best(found).findings) writer.add(recordOfFinding(finding), 'explored');
  writer.commit();
  workspace.jobs.setResult(context.id, {
    ...best(found),
    entries: writer.entries,
  } satisfies StoredExploration);
}
