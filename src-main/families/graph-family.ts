// What the families share whose networks read graphs and are fitted to labels.
import { UserError } from '../base/errors.ts';
import type { Graph } from '../graph/graph.ts';
import { type BaseOverlap, findBaseOverlap } from '../learn/evaluation/base-overlap.ts';
import { labelResults, type ResultWriter } from '../learn/evaluation/label-results.ts';
import { buildNetwork, type Model, type ModelDescription } from '../learn/model/model.ts';
import type { StructureReader } from '../learn/model/predictor.ts';
import { isPerSite } from '../learn/model/targets.ts';
import type { TrainingSettings } from '../learn/settings/settings.ts';
import { LocalEngine } from '../learn/training/engine.ts';
import { checkTrainable, inSplit, symbolsIn, type Task } from '../learn/training/examples.ts';
import { firstWeights } from '../learn/training/first-weights.ts';
import { graphLearner } from '../learn/training/graph-learner.ts';
import type { GraphLoader, GraphSource } from '../learn/training/graph-loader.ts';
import type { Lesson } from '../learn/training/lesson.ts';
import type { Objective, ObjectiveSettings, Shard } from '../learn/training/objective.ts';
import type { Architecture } from '../nn/architecture.ts';
import type { Network } from '../nn/network.ts';
import type { Family, FamilyFacts, TrainingData } from './family.ts';

export interface OpenTask {
  readonly task: Task;
  /** What a model's description says of the data that it learned from. */
  readonly input?: ModelDescription['input'];
  readonly crystalsOnly: boolean;
  readonly storeResults?: ResultWriter;
}

export interface GraphFamily extends FamilyFacts {
  /** By name; the first is the default. */
  readonly models: Readonly<Record<string, Architecture>>;
  readonly openTask: (data: TrainingData, settings: TrainingSettings) => OpenTask;
  readonly loader: (
    source: GraphSource,
    description: ModelDescription,
    settings: TrainingSettings,
  ) => GraphLoader;
  readonly objective: (description: ModelDescription, settings: ObjectiveSettings) => Objective;
  /** What a user should know before trusting a run. */
  readonly notices?: (task: Task, settings: TrainingSettings) => (string | false)[];
  /** How a trained model reads a structure; or, if it cannot, what it learned from. */
  readonly reader: (description: ModelDescription) => StructureReader | string;
}

function checkFits({ pooling, head }: Network, { targets }: Task, { arch, augment }: TrainingSettings): void {
  if (isPerSite(targets) && head !== undefined)
    throw new UserError(`${arch} has no output on each atom; per-atom targets need weave or schnet.`);
  if ((pooling === 'sum' || isPerSite(targets)) && augment.some((name) => name.endsWith('supercell')))
    throw new UserError(
      'A supercell cannot augment a model with sum pooling or per-atom targets: the labels would not fit.',
    );
}

function graphLesson(
  family: GraphFamily,
  architecture: Architecture,
  data: TrainingData,
  settings: TrainingSettings,
  base?: Model,
): Lesson {
  const { arch, options, seed } = settings;
  const { task, input, crystalsOnly, storeResults } = family.openTask(data, settings);
  checkTrainable(task);
  const description: ModelDescription = {
    arch,
    options,
    input,
    graph: architecture.graph(options),
    targets: [...task.targets],
    elements: [
      ...new Set([...(base?.description.elements ?? []), ...symbolsIn(inSplit(task.examples, 'train'))]),
    ],
    crystalsOnly: crystalsOnly && base?.description.crystalsOnly !== false,
    dataset: settings.dataset,
    dataNote: data.note,
  };
  if (
    base !== undefined &&
    JSON.stringify({ ...base.description.input, ...input }) !== JSON.stringify({ ...base.description.input })
  )
    throw new UserError('The model to fine-tune read other features than this dataset has.');
  const networkOf = (own: ModelDescription): Network => buildNetwork(architecture, own);
  checkFits(networkOf(description), task, settings);
  let overlap: BaseOverlap = { seen: new Set() };
  return {
    task,
    description,
    examplesPerThread: 2,
    async notices(room) {
      // The seed 0 takes the base's first member.
      overlap = await findBaseOverlap(room, base, () => firstWeights(networkOf, description, [], 0, base));
      return [...(family.notices?.(room.task, settings) ?? []), overlap.notice].filter(
        (notice) => typeof notice === 'string',
      );
    },
    firstWeights: ({ examples }) =>
      firstWeights(networkOf, description, inSplit(examples, 'train'), seed, base),
    validation: (prepared) => family.objective(description, settings).validation(prepared),
    conclude: (room, trained, scoring) =>
      labelResults({ ...room, seen: overlap.seen }, trained, settings, scoring, storeResults),
  };
}

/** `find` gives one of its models by name. */
export function asFamily(family: GraphFamily, find: (arch: string) => Architecture): Family<Graph, Shard> {
  const networkOf = (description: ModelDescription): Network =>
    buildNetwork(find(description.arch), description);
  return {
    ...family,
    weights: (description) => networkOf(description).weights,
    lesson: (data, settings, base) =>
      Promise.resolve(graphLesson(family, find(settings.arch), data, settings, base)),
    engine: (ops, description, settings) =>
      new LocalEngine(
        ops,
        networkOf(description),
        description.targets,
        family.objective(description, settings),
      ),
    learner: (source, engine, { description, settings }) =>
      graphLearner(
        networkOf(description),
        description.targets,
        family.loader(source, description, settings),
        engine,
        settings,
      ),
  };
}
