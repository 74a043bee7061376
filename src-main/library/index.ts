import './older-node.ts';
import * as layers from './custom-layers.ts';
import * as models from './models.ts';
import * as potentials from './potentials.ts';
import type {
  CrystalRecipe,
  DynamicsFrame,
  DynamicsOptions,
  Elasticity,
  ExploreOptions,
  Finding,
  PhononOptions,
  Phonons,
  Report,
  SlabOptions,
} from './simulation-types.ts';
import * as simulations from './simulations.ts';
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

export type * from './simulation-types.ts';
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

/** Relaxes each crystal, and gives its elastic tensor and its equation of state. */
export function elastic(
  subjects: readonly Structure[],
  options: PotentialOptions = {},
): Promise<Elasticity[]> {
  return simulations.elastic(subjects, options);
}

export function phonons(subjects: readonly Structure[], options: PhononOptions = {}): Promise<Phonons[]> {
  return simulations.phonons(subjects, options);
}

/** Thermodynamic, mechanical and dynamic stability together. */
export function report(subjects: readonly Structure[], options: AssessOptions = {}): Promise<Report[]> {
  return simulations.report(subjects, options);
}

/** Yields the frames as they are computed. Leaving the loop stops the run. */
export function dynamics(subject: Structure, options: DynamicsOptions = {}): AsyncIterable<DynamicsFrame> {
  return simulations.dynamics(subject, options);
}

/** The distinct structures of a formula ("Li2O"), a system ("Li-O") or a disordered crystal, the most stable first. */
export function explore(what: string | Structure, options: ExploreOptions = {}): Promise<Finding[]> {
  return simulations.explore(what, options);
}

export function buildCrystal(recipe: CrystalRecipe): Structure {
  return simulations.buildCrystal(recipe);
}

export function slab(crystal: Structure, options: SlabOptions): Structure {
  return simulations.slab(crystal, options);
}
