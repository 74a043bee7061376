import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { describeError, UserError } from '../../base/errors.ts';
import type { GraphSettings } from '../../graph/graph.ts';
import { type Architecture, FAMILIES } from '../../nn/architecture.ts';
import { CUSTOM_PREFIX, findArchitecture } from '../../nn/architectures.ts';
import type { Network } from '../../nn/network.ts';
import { partOf, totalSize } from '../../nn/weights.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import type { Atlas } from './atlas.ts';
import { calibrationSchema } from './calibration.ts';
import { decodeTensorFile, encodeTensorFile, type NamedArray, type TensorFile } from './safetensors.ts';
import { outputCount, selectiveOutputs, targetSchema } from './targets.ts';

const FORMAT_VERSION = 1;

const inputSchema = z.object({
  family: z.enum(FAMILIES),
  features: z.int().min(0),
  edgeTypes: z.int().min(0),
  links: z.boolean().optional(),
  /** Of a model of whole graphs, what they were made from. */
  subjects: z.enum(['molecules', 'crystals', 'graphs']).optional(),
});

const descriptionSchema = z.object({
  arch: z.string(),
  /** Absent for a model of structures, which has `graph` instead. */
  input: inputSchema.optional(),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  graph: z
    .object({
      cutoff: z.number().positive().max(20),
      neighbors: z.int().positive().optional(),
      fade: z.boolean().optional(),
      cell: z.boolean().optional(),
    })
    .optional(),
  targets: z.array(targetSchema).min(1),
  /** Symbols of the elements in the training set. */
  elements: z.array(z.string()),
  /** Whether every training structure repeated along all three axes. */
  crystalsOnly: z.boolean().optional(),
  /** Networks of this one kind whose outputs are averaged; 1 if absent. */
  members: z.int().min(1).max(64).optional(),
  /** Monte Carlo passes of each member, for the spread. */
  dropoutSamples: z.int().min(0).max(100).optional(),
  /** For each target. */
  calibration: z.array(calibrationSchema).optional(),
  /** For each target, its metrics on the test set. */
  test: z.array(z.record(z.string(), z.number().nullable())).optional(),
  /** The name of the dataset that it learned from. */
  dataset: z.string().optional(),
  /** What a user must know about the labels that it learned from. */
  dataNote: z.string().optional(),
});

export type ModelDescription = z.output<typeof descriptionSchema>;

/** All that is needed to predict. */
export interface Model {
  readonly description: ModelDescription;
  /** Each member in turn, laid out as the network's weights say. */
  readonly values: Float32Array;
  readonly atlas?: Atlas;
}

const atlasSchema = z.object({
  atlas: z.object({ ids: z.array(z.string()), farDistance: z.number().nullable() }),
});
const ATLAS_ARRAYS = ['formulaTags', 'centre', 'axes', 'points'] as const;

export function memberValues({ description: { members = 1 }, values }: Model): Float32Array[] {
  const size = values.length / members;
  return Array.from({ length: members }, (_, member) => values.subarray(member * size, (member + 1) * size));
}

function storedName(member: number, weight: string): string {
  return member === 0 ? weight : `member${String(member)}.${weight}`;
}

export function architectureOf({ arch, input }: Pick<ModelDescription, 'arch' | 'input'>): Architecture {
  return findArchitecture(input?.family ?? 'structures', arch);
}

export function networkOf(
  description: Pick<ModelDescription, 'arch' | 'input' | 'options' | 'targets'>,
): Network {
  const { options, targets, input } = description;
  return architectureOf(description).build(options, outputCount(targets), selectiveOutputs(targets), input);
}

export function graphSettingsOf({ arch, graph }: ModelDescription, reduce = true): GraphSettings {
  if (graph === undefined) throw new UserError(`This ${arch} model does not read atoms in space.`);
  return { ...graph, reduce };
}

/** With `half`, trained weights take 16 bits. Statistics never do: a variance can exceed that range. */
export function saveModel(path: string, model: Model, half = false): void {
  const { description, atlas } = model;
  const arrays = new Map<string, NamedArray>();
  for (const [member, values] of memberValues(model).entries()) {
    for (const weight of networkOf(description).weights) {
      const array = {
        shape: weight.shape,
        values: partOf(values, weight),
        half: half && weight.role !== 'statistic',
      };
      arrays.set(storedName(member, weight.name), array);
    }
  }
  if (atlas !== undefined) {
    for (const name of ATLAS_ARRAYS)
      arrays.set(`atlas.${name}`, {
        shape: [atlas[name].length],
        values: atlas[name],
        half: name === 'points',
      });
  }
  const stored = {
    formatVersion: FORMAT_VERSION,
    ...description,
    atlas: atlas && { ids: atlas.ids, farDistance: atlas.farDistance },
  };
  writeFileAtomically(path, encodeTensorFile({ description: stored, arrays }));
}

function decodeAtlas({ description, arrays }: TensorFile): Atlas | undefined {
  const atlas = atlasSchema.safeParse(description).data?.atlas;
  if (atlas === undefined) return undefined;
  const [formulaTags, centre, axes, points] = ATLAS_ARRAYS.map(
    (name) => arrays.get(`atlas.${name}`)?.values ?? new Float32Array(),
  );
  if (
    formulaTags.length !== atlas.ids.length ||
    points.length !== (atlas.ids.length * axes.length) / centre.length
  )
    throw new UserError('its map of the training data is damaged');
  return { ...atlas, formulaTags, centre, axes, points };
}

function isKnown(description: ModelDescription): boolean {
  try {
    return architectureOf(description).options.safeParse(description.options).success;
  } catch (error) {
    if (description.arch.startsWith(CUSTOM_PREFIX)) throw error;
    return false;
  }
}

function decodeModel(bytes: Buffer): Model {
  const file = decodeTensorFile(bytes);
  const version = z.object({ formatVersion: z.int() }).safeParse(file.description).data?.formatVersion;
  if (version !== undefined && version > FORMAT_VERSION)
    throw new UserError('a newer Latticework wrote it; upgrade');
  const description = descriptionSchema.safeParse(file.description).data;
  if (description === undefined || !isKnown(description)) {
    throw new UserError('its description is not that of a model which this version knows');
  }
  const { weights } = networkOf(description);
  const model = {
    description,
    values: new Float32Array((description.members ?? 1) * totalSize(weights)),
    atlas: decodeAtlas(file),
  };
  for (const [member, values] of memberValues(model).entries()) {
    for (const weight of weights) {
      const name = storedName(member, weight.name);
      const array = file.arrays.get(name);
      if (array?.shape.join() !== weight.shape.join() || !array.values.every(Number.isFinite))
        throw new UserError(`its weight ${name} is missing or damaged`);
      values.set(array.values, weight.offset);
    }
  }
  return model;
}

export function loadModel(path: string): Model {
  try {
    return decodeModel(readFileSync(path));
  } catch (error) {
    throw new UserError(`Cannot use the model ${path}: ${describeError(error).replace(` (${path})`, '')}.`);
  }
}
