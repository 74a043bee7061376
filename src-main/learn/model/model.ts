import { z } from 'zod';
import type { Architecture } from '../../nn/architecture.ts';
import type { Network } from '../../nn/network.ts';
import type { Atlas } from './atlas.ts';
import { calibrationSchema } from './calibration.ts';
import { outputCount, selectiveOutputs, targetSchema } from './targets.ts';

const inputSchema = z.object({
  family: z.string(),
  features: z.int().min(0),
  edgeTypes: z.int().min(0),
  links: z.boolean().optional(),
  /** Of a model of whole graphs, what they were made from. */
  subjects: z.enum(['molecules', 'crystals', 'graphs']).optional(),
});

export const descriptionSchema = z.object({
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
  /** What only the model's own family reads. */
  header: z.record(z.string(), z.unknown()).optional(),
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

export function memberValues({ description: { members = 1 }, values }: Model): Float32Array[] {
  const size = values.length / members;
  return Array.from({ length: members }, (_, member) => values.subarray(member * size, (member + 1) * size));
}

export function buildNetwork(
  architecture: Architecture,
  { options, targets, input }: Pick<ModelDescription, 'input' | 'options' | 'targets'>,
): Network {
  return architecture.build(options, outputCount(targets), selectiveOutputs(targets), input);
}
