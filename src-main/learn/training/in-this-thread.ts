import { UserError } from '../../base/errors.ts';
import type { Structure } from '../../chem/structure.ts';
import { openDevice } from '../../compute/devices.ts';
import type { Graph } from '../../graph/graph.ts';
import { findArchitecture } from '../../nn/architectures.ts';
import { Assessment } from '../evaluation/final-scores.ts';
import type { Split } from '../evaluation/splits.ts';
import { type ModelReading, readModel } from '../model/ensemble.ts';
import { type Model, networkOf } from '../model/model.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import { Collective } from './collective.ts';
import { LocalEngine } from './engine.ts';
import { inSplit, symbolsIn, type Task } from './examples.ts';
import { firstWeights } from './first-weights.ts';
import { structureSupply } from './graph-supply.ts';
import { type EpochReport, freshState } from './loop-state.ts';
import { createSharedState, Replica } from './replica.ts';
import { Team } from './team.ts';
import { firstPace, TrainingLoop } from './training-loop.ts';

/** The same loop as a job's, with one replica, no workspace and no checkpoints. */
export async function trainInThisThread(
  task: Task,
  settings: TrainingSettings,
  structureOf: (key: string) => Structure,
  onEpoch: (report: EpochReport) => void,
): Promise<Model> {
  const { arch, options } = settings;
  const training = inSplit(task.examples, 'train');
  const graph = findArchitecture('structures', arch).graph(options);
  const description = { arch, options, graph, targets: [...task.targets], elements: symbolsIn(training) };
  const shared = createSharedState(networkOf(description), 1, false);
  const cache = new Map<string, Graph>();
  const source = {
    structure: structureOf,
    subject: structureOf,
    cachedGraph: (key: string) => cache.get(key),
    cacheGraphs(graphs: ReadonlyMap<string, Graph>): void {
      for (const [key, built] of graphs) cache.set(key, built);
    },
  };
  const engine = new LocalEngine((await openDevice('cpu')).ops, description, settings.loss);
  const setup = { description, settings, shared, rank: 0 };
  const replica = new Replica(
    setup,
    structureSupply(source, description, settings),
    engine,
    new Collective(shared.collective, 0),
  );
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

  shared.values.set(firstWeights(description, training, settings.seed));
  let best = shared.values.slice();
  const end = await new TrainingLoop(
    team,
    { ...task, examples },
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
