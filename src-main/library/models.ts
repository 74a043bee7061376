import { UserError } from '../base/errors.ts';
import { mean } from '../base/statistics.ts';
import { compositionOf } from '../chem/composition.ts';
import { openDevice } from '../compute/devices.ts';
import { CUSTOM_PREFIX } from '../families/families.ts';
import { loadModel, predictorFor, saveModel } from '../families/models.ts';
import { resolveSettings } from '../families/settings.ts';
import { conventionalUnit } from '../formats/labels.ts';
import type { Model as Weights } from '../learn/model/model.ts';
import { defineTask } from '../learn/training/examples.ts';
import { bundledModelPath } from '../system/installation.ts';
import { trainInThisThread } from './in-this-thread.ts';
import { atomsOf } from './structures.ts';
import type { Model, Prediction, Structure, TrainOptions } from './types.ts';

const weightsOf = new WeakMap<Model, Weights>();

function publish(weights: Weights): Model {
  const { targets, test } = weights.description;
  const model: Model = {
    test: Object.fromEntries(targets.map(({ name }, index) => [name, test?.[index] ?? {}])),
    save(path) {
      saveModel(path, weights);
    },
  };
  weightsOf.set(model, weights);
  return model;
}

export function load(path = bundledModelPath): Model {
  return publish(loadModel(path));
}

export async function train(examples: readonly Structure[], asked: TrainOptions): Promise<Model> {
  const {
    target,
    unit = conventionalUnit(target),
    arch,
    epochs,
    batchSize,
    learningRate,
    seed,
    onEpoch,
  } = asked;
  const { width, layers, cutoff, neighbors } = asked;
  if (!examples.some(({ labels }) => Object.hasOwn(labels, target)))
    throw new UserError(`No structure has the label "${target}".`);
  const settings = resolveSettings(
    {
      dataset: 'structures in memory',
      targets: [target],
      arch: typeof arch === 'object' ? CUSTOM_PREFIX + arch.name : arch,
      options: Object.fromEntries(
        Object.entries({ width, layers, cutoff, neighbors }).filter(([, value]) => value !== undefined),
      ),
      device: 'cpu',
      ...{ epochs, batchSize, learningRate, seed },
    },
    undefined,
    mean(examples.map(({ symbols }) => symbols.length)),
  );
  const atoms = examples.map(atomsOf);
  const candidates = examples.map(({ id, labels }, entry) => ({
    entry,
    id: `${id} ${String(entry)}`,
    structure: String(entry),
    composition: compositionOf(atoms[entry]),
    values: [labels[target]],
    splitLabel: labels.split,
  }));
  const task = defineTask(candidates, [{ name: target, unit }], settings);
  return publish(
    await trainInThisThread(
      task,
      settings,
      (key) => atoms[Number(key)],
      ({ epoch, loss, val }) => onEpoch?.({ epoch, loss, val: val[0] }),
    ),
  );
}

export async function predict(model: Model, subjects: readonly Structure[]): Promise<Prediction[]> {
  const weights = weightsOf.get(model);
  if (weights === undefined) throw new UserError('The model must come from train or loadModel.');
  const results = await predictorFor(weights, (await openDevice('cpu')).ops).predictAll(
    subjects.map(atomsOf),
  );
  return results.map((result, index) => {
    const { id, formula } = subjects[index];
    if (result instanceof UserError) throw new UserError(`${id}: ${result.message}.`);
    const predictions = Object.fromEntries(
      result.targets.map(({ name, value, unit, interval, probabilities }) => [
        name,
        { value, unit, interval, probabilities },
      ]),
    );
    return { id, formula, predictions, warnings: result.warnings };
  });
}
