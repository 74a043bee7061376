import { Random } from '../../base/random.ts';
import type { Network } from '../../nn/network.ts';
import { initialValues, partOf, type Weight } from '../../nn/weights.ts';
import { fitElementCoefficients, fractionsOf } from '../evaluation/baselines.ts';
import { memberValues, type Model, type ModelDescription } from '../model/model.ts';
import { isPerSite, outputCount, type Target } from '../model/targets.ts';
import { type Example, learnedLabelsOf, rowsOf } from './examples.ts';

type NetworkBuilder = (description: ModelDescription) => Network;

/** The weights whose shape follows the number of outputs. */
function outputWeights(networkOf: NetworkBuilder, description: ModelDescription): Set<string> {
  const wider = networkOf({
    ...description,
    targets: [...description.targets, ...description.targets],
  }).weights;
  const differs = (weight: Weight, index: number): boolean => weight.size !== wider[index].size;
  return new Set(
    networkOf(description)
      .weights.filter(differs)
      .map(({ name }) => name),
  );
}

/** The column of `base`'s outputs that each of our outputs continues, if it predicted the same thing on the same scale. */
function continuedOutputs(targets: readonly Target[], base: readonly Target[]): (number | undefined)[] {
  const meaning = (target: Target): string =>
    JSON.stringify([
      target.name,
      target.kind === 'regression' ? [target.center, target.scale] : target.classes,
    ]);
  return targets.flatMap((target) => {
    const match = base.findIndex((other) => meaning(other) === meaning(target));
    const first = outputCount(base.slice(0, match));
    return Array.from({ length: outputCount([target]) }, (_, column) =>
      match < 0 ? undefined : first + column,
    );
  });
}

function copyFromBase(
  networkOf: NetworkBuilder,
  values: Float32Array,
  description: ModelDescription,
  base: Model,
  seed: number,
): void {
  const ofOutputs = outputWeights(networkOf, description);
  const sources = continuedOutputs(description.targets, base.description.targets);
  const baseOutputs = outputCount(base.description.targets);
  const baseWeights = networkOf(base.description).weights;
  // Members of an ensemble have consecutive seeds, so each continues another member of the base.
  const members = memberValues(base);
  networkOf(description).weights.forEach((weight) => {
    const counterpart = baseWeights.find(({ name }) => name === weight.name);
    if (counterpart === undefined) return;
    const [into, from] = [partOf(values, weight), partOf(members[seed % members.length], counterpart)];
    if (!ofOutputs.has(weight.name)) {
      into.set(from);
      return;
    }
    into.forEach((_, cell) => {
      const source = sources[cell % sources.length];
      if (source !== undefined) into[cell] = from[Math.floor(cell / sources.length) * baseOutputs + source];
    });
  });
}

/** Random weights with the element offsets fitted to the training set, then whatever carries over from `base`. */
export function firstWeights(
  networkOf: NetworkBuilder,
  description: ModelDescription,
  training: readonly Example[],
  seed: number,
  base?: Model,
): Float32Array {
  const { weights, elementOffsets, pooling } = networkOf(description);
  const { targets } = description;
  const values = initialValues(weights, new Random(seed));
  if (elementOffsets !== undefined) {
    const amounts = training
      .flatMap(rowsOf)
      .map(({ composition }) =>
        pooling === 'sum' && !isPerSite(targets) ? composition : fractionsOf(composition),
      );
    targets.forEach((target, index) => {
      if (target.kind !== 'regression') return;
      const scaled = learnedLabelsOf(training, target, index).map(
        (label) => (label - target.center) / target.scale,
      );
      const column = elementOffsets.offset + outputCount(targets.slice(0, index));
      fitElementCoefficients(amounts, scaled).forEach((coefficient, row) => {
        values[column + row * outputCount(targets)] = coefficient;
      });
    });
  }
  if (base !== undefined) copyFromBase(networkOf, values, description, base, seed);
  return values;
}
