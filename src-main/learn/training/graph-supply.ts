import type { Random } from '../../base/random.ts';
import type { Structure } from '../../chem/structure.ts';
import type { Subject } from '../../subjects/subjects.ts';
import { buildGraph } from '../../graph/build-graph.ts';
import { CELL_FEATURE_COUNT } from '../../graph/cell-features.ts';
import { EMPTY_GRAPH, type Graph } from '../../graph/graph.ts';
import { graphSettingsOf, type ModelDescription } from '../model/model.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import { augment } from '../../families/crystals/augmentation.ts';

/** Where a replica finds its data, by the keys of the entries. A `recipe` names the way in which a graph was built. */
export interface GraphSource {
  subject(key: string): Subject;
  structure(key: string): Structure;
  cachedGraph(key: string, recipe: string): Graph | undefined;
  cacheGraphs(graphs: ReadonlyMap<string, Graph>, recipe: string): void;
}

/** Turns the keys of a task's examples into graphs. This is all that the loop knows of the kind of data. */
export interface GraphSupply {
  graph(key: string): Graph;
  /** The graph for one training step, where that differs: augmented, or with values hidden. */
  varied?(key: string, random: Random): Graph;
  /** Stores the graphs that it has had to build. */
  save?(): void;
}

export function cachedSupply(
  source: GraphSource,
  recipe: string,
  build: (key: string) => Graph,
): GraphSupply {
  const built = new Map<string, Graph>();
  return {
    graph(key) {
      const graph = built.get(key) ?? source.cachedGraph(key, recipe);
      if (graph !== undefined) return graph;
      const fresh = build(key);
      built.set(key, fresh);
      return fresh;
    },
    save() {
      source.cacheGraphs(built, recipe);
      built.clear();
    },
  };
}

export function structureSupply(
  source: GraphSource,
  description: ModelDescription,
  settings: TrainingSettings,
): GraphSupply {
  const shape = graphSettingsOf(description, settings.reduce);
  const { cutoff, neighbors = 0, fade = false, cell = false, reduce } = shape;
  const recipe = [cutoff, neighbors, fade, cell, reduce].map(Number).join('/');
  const supply = cachedSupply(source, recipe, (key) => buildGraph(source.structure(key), shape));
  if (settings.augment.length === 0) return supply;
  return {
    ...supply,
    varied: (key, random) =>
      random.next() < settings.augmentChance
        ? buildGraph(augment(source.structure(key), settings, random), shape)
        : supply.graph(key),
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
