// The weights that a run starts from: new ones or another potential's, with each element's offset fitted to the data.
import { quote, UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { mean, sum } from '../../base/statistics.ts';
import type { Composition } from '../../chem/composition.ts';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import type { Structure } from '../../chem/structure.ts';
import { fitElementCoefficients, fractionsOf } from '../../learn/evaluation/baselines.ts';
import type { Example } from '../../learn/training/examples.ts';
import type { PotentialModel, PotentialSizes } from '../../potential/architecture.ts';
import { findEdges } from '../../potential/edges.ts';
import { elementRows } from '../../potential/elements.ts';
import { freshModel } from '../../potential/fresh-model.ts';
import { CpuGradient } from '../../potential/training/cpu-gradient.ts';
import { flatWeights } from '../../potential/weights.ts';
import { atomCount, rootMeanSquare } from './frame-task.ts';

type Reader = (key: string) => Structure;

/** The ridge that settles fixed compositions would also shrink offsets of hundreds of eV; each round takes that back. */
const ROUNDS = 4;

/** So many frames for each element fix its offset well enough for training to do the rest. */
const FRAMES_PER_ELEMENT = 12;

/** eV/Å. The network's output is multiplied by the typical force, kept within these. */
const [LEAST_SCALE, MOST_SCALE] = [0.2, 2];

export function sumOverElements(fractions: Composition, byElement: readonly number[]): number {
  return sum([...fractions].map(([number, share]) => share * byElement[number - 1]));
}

/** By Z − 1, what each element adds to these energies per atom. */
export function fitOffsets(examples: readonly Example[], energies: readonly number[]): number[] {
  const fractions = examples.map(({ composition }) => fractionsOf(composition));
  const offsets = new Array<number>(ELEMENT_COUNT).fill(0);
  for (let round = 0; round < ROUNDS; round++) {
    const rest = energies.map((energy, index) => energy - sumOverElements(fractions[index], offsets));
    fitElementCoefficients(fractions, rest).forEach((step, index) => (offsets[index] += step));
  }
  return offsets;
}

export function elementsIn(examples: readonly Example[]): number[] {
  return [...new Set(examples.flatMap(({ composition }) => [...composition.keys()]))].sort((a, b) => a - b);
}

/** Frames that the potential can read, enough for each element. They do not depend on the run's seed. */
function sampleOf(
  examples: readonly Example[],
  sizes: PotentialSizes,
  structureOf: Reader,
): { example: Example; structure: Structure; edges: number }[] {
  const counts = new Map<number, number>();
  let fault: UserError | undefined;
  const sample = new Random(0).shuffled(examples).flatMap((example) => {
    const numbers = [...example.composition.keys()];
    if (numbers.every((number) => (counts.get(number) ?? 0) >= FRAMES_PER_ELEMENT)) return [];
    try {
      const structure = structureOf(example.structure);
      elementRows(sizes, structure);
      const edges = findEdges(structure, sizes.cutoff).senders.length;
      for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
      return { example, structure, edges };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      fault ??= new UserError(
        `No frame can be learned. The first is ${quote(example.id)}: ${error.message}.`,
      );
      return [];
    }
  });
  if (sample.length === 0 && fault !== undefined) throw fault;
  return sample;
}

function withEnergy(examples: readonly Example[]): Example[] {
  return examples.filter(({ labels }) => !Number.isNaN(labels[0]));
}

/** A random network gives energies of order 1 eV. Damped so, it starts at the offsets. */
const FIRST_READOUT = 0.1;

export function newPotential(
  sizes: PotentialSizes,
  training: readonly Example[],
  structureOf: Reader,
  seed: number,
): PotentialModel {
  const sample = sampleOf(training, sizes, structureOf);
  const neighbors =
    sum(sample.map(({ edges }) => edges)) / sum(sample.map(({ example }) => atomCount(example)));
  const typicalForce = rootMeanSquare(
    Float64Array.from(training, ({ labels }) => labels[1]).filter(Number.isFinite),
  );
  const scale = Math.min(MOST_SCALE, Math.max(LEAST_SCALE, typicalForce || 0));
  const known = withEnergy(training);
  const shift = known.length === 0 ? 0 : mean(known.map(({ labels }) => labels[0]));
  const offsets = fitOffsets(
    known,
    known.map(({ labels }) => labels[0] - shift),
  );
  const model = freshModel({ sizes, meanNeighbors: Math.max(1, neighbors), scale, shift }, new Random(seed));
  model.offsets.set(sizes.atomicNumbers.map((number) => offsets[number - 1]));
  model.readout.values.set(model.readout.values.map((value) => FIRST_READOUT * value));
  return model;
}

/** What must be added to the base's offsets, by its rows, and the mean size of what that does to a frame, in eV/atom. */
export async function offsetShifts(
  base: PotentialModel,
  training: readonly Example[],
  structureOf: Reader,
): Promise<{ shifts: number[]; meanShift: number }> {
  const sample = sampleOf(withEnergy(training), base.sizes, structureOf);
  const predictions = await new CpuGradient(base).predict(
    flatWeights(base),
    sample.map(({ structure }) => structure),
  );
  const examples = sample.map(({ example }) => example);
  const byElement = fitOffsets(
    examples,
    examples.map((example, index) => example.labels[0] - predictions[index].energy / atomCount(example)),
  );
  const moves = examples.map(({ composition }) =>
    Math.abs(sumOverElements(fractionsOf(composition), byElement)),
  );
  return {
    shifts: base.sizes.atomicNumbers.map((number) => byElement[number - 1]),
    meanShift: moves.length === 0 ? 0 : mean(moves),
  };
}
