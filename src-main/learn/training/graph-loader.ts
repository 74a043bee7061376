import type { Random } from '../../base/random.ts';
import type { Structure } from '../../chem/structure.ts';
import { CELL_FEATURE_COUNT } from '../../graph/cell-features.ts';
import { EMPTY_GRAPH, type Graph } from '../../graph/graph.ts';
import type { Subject } from '../../subjects/subjects.ts';
import type { TrainingSettings } from '../settings/settings.ts';

/** Where a replica finds its data, by the keys of the entries. A `recipe` names the way in which a graph was built. */
export interface GraphSource {
  subject(key: string): Subject;
  structure(key: string): Structure;
  cachedGraph(key: string, recipe: string): Graph | undefined;
  cacheGraphs(graphs: ReadonlyMap<string, Graph>, recipe: string): void;
}

/** Turns the keys of a task's examples into graphs. This is all that the loop knows of the kind of data. */
export interface GraphLoader {
  graph(key: string): Graph;
  /** The graph for one training step, where that differs: augmented, or with values hidden. */
  varied?(key: string, random: Random): Graph;
  /** Stores the graphs that it has had to build. */
  save?(): void;
}

/** `build` gets a `random` when its graph is to be augmented. */
export function cachedLoader(
  source: GraphSource,
  recipe: string,
  { augment, augmentChance }: TrainingSettings,
  build: (key: string, random?: Random) => Graph,
): GraphLoader {
  const built = new Map<string, Graph>();
  const graph = (key: string): Graph => {
    const known = built.get(key) ?? source.cachedGraph(key, recipe);
    if (known !== undefined) return known;
    const fresh = build(key);
    built.set(key, fresh);
    return fresh;
  };
  return {
    graph,
    varied: (key, random) =>
      augment.length > 0 && random.next() < augmentChance ? build(key, random) : graph(key),
    save() {
      source.cacheGraphs(built, recipe);
      built.clear();
    },
  };
}

/** It counts for nothing, but takes a replica without data through the sums that the others wait at. */
export const BYSTANDER: Graph = {
  ...EMPTY_GRAPH,
  nodeOfSite: new Int32Array(1),
  nodeMultiplicity: new Float32Array(1),
  featureNode: new Int32Array(1),
  featureNumber: Int32Array.of(1),
  featureValue: new Float32Array(1),
  cellFeatures: new Float32Array(CELL_FEATURE_COUNT),
};
