import { UserError } from '../base/errors.ts';
import type { Structure } from '../chem/structure.ts';
import { openDevice } from '../compute/devices.ts';
import { findArchitecture, graphFamilyNamed } from '../families/families.ts';
import { engineFor, networkOf } from '../families/models.ts';
import type { Graph } from '../graph/graph.ts';
import { Assessment } from '../learn/evaluation/final-scores.ts';
import type { Split } from '../learn/evaluation/splits.ts';
import { type ModelReading, readModel } from '../learn/model/ensemble.ts';
import type { Model } from '../learn/model/model.ts';
import type { TrainingSettings } from '../learn/settings/settings.ts';
import { Collective } from '../learn/training/collective.ts';
import { inSplit, symbolsIn, type Task } from '../learn/training/examples.ts';
import { firstWeights } from '../learn/training/first-weights.ts';
import { graphLearner } from '../learn/training/graph-learner.ts';
import { type EpochReport, freshState } from '../learn/training/loop-state.ts';
import { createSharedState, Replica } from '../learn/training/replica.ts';
import { Team } from '../learn/training/team.ts';
import { firstPace, TrainingLoop } from '../learn/training/training-loop.ts';

/** The same loop as a job's, with one replica, no workspace and no checkpoints. */
export async function trainInThisThread(
  task: Task,
  settings: TrainingSettings,
  structureOf: (key: string) => Structure,
  onEpoch: (report: EpochReport) => void,
): Promise<Model> {
  const { arch, options } = settings;
  const family = graphFamilyNamed(settings.family);
  const training = inSplit(task.examples, 'train');
  const graph = findArchitecture(settings.family, arch).graph(options);
  const description = { arch, options, graph, targets: [...task.targets], elements: symbolsIn(training) };
  const network = networkOf(description);
  const shared = createSharedState(network.weights, 1, false);
  const cache = new Map<string, Graph>();
  const source = {
    structure: structureOf,
    subject: structureOf,
    cachedGraph: (key: string) => cache.get(key),
    cacheGraphs(graphs: ReadonlyMap<string, Graph>): void {
      for (const [key, built] of graphs) cache.set(key, built);
    },
  };
  const engine = engineFor((await openDevice('cpu')).ops, description, settings.loss);
  const setup = { description, settings, shared, rank: 0 };
  const learner = graphLearner(
    network,
    task.targets,
    family.loader(source, description, settings),
    engine,
    settings,
  );
  const replica = new Replica(setup, network.weights, learner, new Collective(shared.collective, 0));
  const team = new Team(
    [
      {
        prepare: (keys) => Promise.resolve(replica.prepare(keys)),
        train: replica.train.bind(replica),
        predict: replica.predict.bind(replica),
      },
    ],
    task.targets,
  );
  const examples = (await team.prepare(task.examples, () => undefined)).map((preparation, index) => {
    if ('reason' in preparation) throw new UserError(`${task.examples[index].id}: ${preparation.reason}.`);
    return { ...task.examples[index], ...preparation };
  });

  shared.values.set(firstWeights(networkOf, description, training, settings.seed));
  let best = shared.values.slice();
  const end = await new TrainingLoop(
    team,
    { ...task, examples },
    family.objective(description, settings).validation({ ...task, examples }),
    settings,
    freshState(firstPace(task, settings), 0),
  ).run({
    afterSteps: () => false,
    afterEpoch(report, isBest) {
      if (isBest) best = shared.values.slice();
      onEpoch(report);
    },
  });
  if (end === 'diverged') throw new UserError('The loss blew up; try a lower learningRate.');

  shared.values.set(best);
  const read = (split: Split): Promise<ModelReading> =>
    readModel({ description, values: best }, () => team.predict(inSplit(examples, split)));
  const assessment = new Assessment(
    task,
    { train: await read('train'), val: await read('val'), test: await read('test') },
    false,
  );
  return {
    values: best,
    description: {
      ...description,
      calibration: [...assessment.calibrations],
      test: [...assessment.scores().test.model],
    },
  };
}
