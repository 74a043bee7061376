import './older-node.ts';
import * as layers from './custom-layers.ts';
import * as models from './models.ts';
import * as potentials from './potentials.ts';
import * as structures from './structures.ts';
import type {
  Assessment,
  AssessOptions,
  Calculation,
  Graph,
  GraphOptions,
  Layer,
  LayerTools,
  MessagePassing,
  Model,
  PotentialOptions,
  Prediction,
  Relaxation,
  RelaxOptions,
  Structure,
  StructureInput,
  TrainOptions,
} from './types.ts';

export type * from './types.ts';

/** Reads files, folders and archives in any format that the app reads. Rejects if a structure cannot be read. */
export function readStructures(...paths: string[]): Promise<Structure[]> {
  return structures.read(paths);
}

export function createStructure(input: StructureInput): Structure {
  return structures.create(input);
}

export function buildGraph(structure: Structure, options: GraphOptions = {}): Graph {
  return structures.graphOf(structure, options);
}

/** A model that was trained with a layer can be loaded once a layer of that name is defined. */
export function defineLayer(name: string, build: (tools: LayerTools) => MessagePassing): Layer {
  return layers.define(name, build);
}

/** In this thread, on the CPU. */
export function train(examples: readonly Structure[], options: TrainOptions): Promise<Model> {
  return models.train(examples, options);
}

/** Without a path, the bundled model. */
export function loadModel(path?: string): Model {
  return models.load(path);
}

export function predict(model: Model, subjects: readonly Structure[]): Promise<Prediction[]> {
  return models.predict(model, subjects);
}

/** Energy, forces and stress from a potential, in this thread and on all cores. */
export function compute(
  subjects: readonly Structure[],
  options: PotentialOptions = {},
): Promise<Calculation[]> {
  return potentials.compute(subjects, options);
}

export function relax(subjects: readonly Structure[], options: RelaxOptions = {}): Promise<Relaxation[]> {
  return potentials.relax(subjects, options);
}

/** Relaxes each crystal, and measures it against the hull of the known phases. */
export function assess(subjects: readonly Structure[], options: AssessOptions = {}): Promise<Assessment[]> {
  return potentials.assess(subjects, options);
}
