import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { describeError, UserError } from '../../base/errors.ts';
import type { GraphSettings } from '../../graph/graph.ts';
import { ARCHITECTURE_NAMES, ARCHITECTURES } from '../../nn/architectures.ts';
import type { Network } from '../../nn/network.ts';
import { partOf, totalSize } from '../../nn/weights.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import { decodeTensorFile, encodeTensorFile } from './safetensors.ts';
import { outputCount, targetSchema } from './targets.ts';

const FORMAT_VERSION = 1;

const descriptionSchema = z.object({
  arch: z.enum(ARCHITECTURE_NAMES),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  graph: z.object({
    cutoff: z.number().positive().max(20),
    neighbors: z.int().positive().optional(),
    fade: z.boolean().optional(),
    cell: z.boolean().optional(),
  }),
  targets: z.array(targetSchema).min(1),
  /** Symbols of the elements in the training set. */
  elements: z.array(z.string()),
  /** For each target, its metrics on the test set. */
  test: z.array(z.record(z.string(), z.number().nullable())).optional(),
  /** What a user must know about the labels that it learned from. */
  dataNote: z.string().optional(),
});

export type ModelDescription = z.output<typeof descriptionSchema>;

/** All that is needed to predict. */
export interface Model {
  readonly description: ModelDescription;
  /** Laid out as the network's weights say. */
  readonly values: Float32Array;
}

export function networkOf({
  arch,
  options,
  targets,
}: Pick<ModelDescription, 'arch' | 'options' | 'targets'>): Network {
  return ARCHITECTURES[arch].build(options, outputCount(targets));
}

export function graphSettingsOf({ graph }: ModelDescription, reduce = true): GraphSettings {
  return { ...graph, reduce };
}

/** With `half`, trained weights take 16 bits. Statistics never do: a variance can exceed that range. */
export function saveModel(path: string, { description, values }: Model, half = false): void {
  const arrays = networkOf(description).weights.map((weight) => {
    const array = {
      shape: weight.shape,
      values: partOf(values, weight),
      half: half && weight.role !== 'statistic',
    };
    return [weight.name, array] as const;
  });
  const stored = { formatVersion: FORMAT_VERSION, ...description };
  writeFileAtomically(path, encodeTensorFile({ description: stored, arrays: new Map(arrays) }));
}

function decodeModel(bytes: Buffer): Model {
  const file = decodeTensorFile(bytes);
  const version = z.object({ formatVersion: z.int() }).safeParse(file.description).data?.formatVersion;
  if (version !== undefined && version > FORMAT_VERSION)
    throw new UserError('a newer Latticework wrote it; upgrade');
  const description = descriptionSchema.safeParse(file.description).data;
  if (
    description === undefined ||
    !ARCHITECTURES[description.arch].options.safeParse(description.options).success
  ) {
    throw new UserError('its description is not that of a model which this version knows');
  }
  const { weights } = networkOf(description);
  const values = new Float32Array(totalSize(weights));
  for (const weight of weights) {
    const array = file.arrays.get(weight.name);
    if (array?.shape.join() !== weight.shape.join() || !array.values.every(Number.isFinite)) {
      throw new UserError(`its weight ${weight.name} is missing or damaged`);
    }
    values.set(array.values, weight.offset);
  }
  return { description, values };
}

export function loadModel(path: string): Model {
  try {
    return decodeModel(readFileSync(path));
  } catch (error) {
    throw new UserError(`Cannot use the model ${path}: ${describeError(error).replace(` (${path})`, '')}.`);
  }
}
