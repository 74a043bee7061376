import type { Graph } from '../graph/graph.ts';
import type { TrainingSettings } from '../learn/settings/settings.ts';
import type { Task } from '../learn/training/examples.ts';
import type { GraphLoader, GraphSource } from '../learn/training/graph-loader.ts';
import type { InputSize } from '../nn/architecture.ts';
import type { Subject } from '../subjects/subjects.ts';
import type { TrainingData } from './family.ts';
import type { OpenTask } from './graph-family.ts';

/**
 * The task of a dataset that is one entry, a signal or a network. The job and each of its replicas make the same plan
 * from the entry and the settings: the job for the examples, the replicas for their graphs.
 */
export interface Plan {
  readonly input: InputSize;
  /** Each example's key is the entry's, a blank, and a `part`. */
  task(entry: { readonly entry: number; readonly structure: string }): Task;
  graph(part: string): Graph;
}

/** The pattern of the settings and choices that need a dataset of many entries. */
export const SETTINGS_OF_ENTRIES =
  '^(?:augment|motif|extensive$|withComposition$|reduce$|formula$|system$|scaffold$)';

export const NO_ELEMENTS: ReadonlyMap<number, number> = new Map();

type Planner<Own extends Plan> = (subject: Subject, settings: TrainingSettings) => Own;

export function openPlan<Own extends Plan>(
  data: TrainingData,
  settings: TrainingSettings,
  planOf: Planner<Own>,
): OpenTask & { plan: Own } {
  const entry = data.firstEntry();
  const plan = planOf(data.store.subject(entry.structure), settings);
  return {
    plan,
    task: plan.task(entry),
    input: { family: settings.family, ...plan.input },
    crystalsOnly: false,
  };
}

export function plannedLoader(
  source: GraphSource,
  settings: TrainingSettings,
  planOf: Planner<Plan>,
  kept?: Map<string, Graph>,
): GraphLoader {
  let plan: Plan | undefined;
  return {
    graph(key) {
      const [entry, ...part] = key.split(' ');
      plan ??= planOf(source.subject(entry), settings);
      const graph = kept?.get(key) ?? plan.graph(part.join(' '));
      kept?.set(key, graph);
      return graph;
    },
  };
}
