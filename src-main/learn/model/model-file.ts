import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { describeErrorAt, UserError } from '../../base/errors.ts';
import { partOf, totalSize, type Weight } from '../../nn/weights.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import type { Atlas } from './atlas.ts';
import { descriptionSchema, memberValues, type Model, type ModelDescription } from './model.ts';
import { decodeTensorFileWith, encodeTensorFile, type NamedArray, type TensorFile } from './safetensors.ts';
import { isExtensive } from './targets.ts';

/** Version 2 brought totals, which an earlier release would give per atom. A model without one is written as version 1. */
const FORMAT_VERSION = 2;

type WeightFinder = (description: ModelDescription) => readonly Weight[] | undefined;

const atlasSchema = z.object({
  atlas: z.object({ ids: z.array(z.string()), farDistance: z.number().nullable() }),
});
const ATLAS_ARRAYS = ['formulaTags', 'centre', 'axes', 'points'] as const;

function storedName(member: number, weight: string): string {
  return member === 0 ? weight : `member${String(member)}.${weight}`;
}

/** With `half`, trained weights take 16 bits. Statistics never do: a variance can exceed that range. */
export function writeModelFile(path: string, model: Model, weights: readonly Weight[], half: boolean): void {
  const { description, atlas } = model;
  const arrays = new Map<string, NamedArray>();
  for (const [member, values] of memberValues(model).entries()) {
    for (const weight of weights) {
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
    formatVersion: description.targets.some(isExtensive) ? FORMAT_VERSION : 1,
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

function decodeModel(file: TensorFile, weightsOf: WeightFinder): Model {
  const version = z.object({ formatVersion: z.int() }).safeParse(file.description).data?.formatVersion;
  if (version !== undefined && version > FORMAT_VERSION)
    throw new UserError('a newer Latticework wrote it; upgrade');
  const description = descriptionSchema.safeParse(file.description).data;
  const weights = description && weightsOf(description);
  if (description === undefined || weights === undefined) {
    throw new UserError('its description is not that of a model which this version knows');
  }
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

export function readModelFile(path: string, weightsOf: WeightFinder): Model {
  try {
    return decodeTensorFileWith(readFileSync(path), (file) => decodeModel(file, weightsOf));
  } catch (error) {
    throw new UserError(`Cannot use the model ${path}: ${describeErrorAt(path, error)}.`);
  }
}
