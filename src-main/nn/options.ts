import { z } from 'zod';

/** Gives a schema the title and the description that the form and the flags show, under the group's heading. */
export function optionOf(
  group: string,
): <Schema extends z.ZodType>(title: string, schema: Schema, description: string) => Schema {
  return (title, schema, description) => schema.meta({ title, description, group });
}

const modelOption = optionOf('Model');

// prettier-ignore
const USUAL = {
  // The kernels work on rows of whole vectors, and some networks halve the width.
  width: modelOption('Width', z.int().min(16).max(512).multipleOf(16), 'Features on each atom'),
  layers: modelOption('Layers', z.int().min(1).max(12), 'Rounds of message passing'),
  dropout: modelOption('Dropout', z.number().min(0).max(0.9), 'Share of the features that are switched off in each training step'),
  cutoff: modelOption('Cutoff (Å)', z.number().min(1).max(12), 'The longest edge'),
  neighbors: modelOption('Neighbours', z.int().min(0).max(200), 'Nearest neighbours kept for each atom, with ties; 0 keeps all within the cutoff'),
  gaussians: modelOption('Gaussians', z.int().min(2).max(200), 'Basis functions that describe an edge’s length'),
};

type NumberOption = z.ZodDefault<z.ZodNumber>;

/** The options that many models share, with one model's defaults. */
export function usualOptions<Name extends keyof typeof USUAL>(
  defaults: Record<Name, number>,
): Record<Name, NumberOption> {
  const names = Object.keys(defaults) as Name[];
  const options = names.map((name) => [name, withDefault(USUAL[name], defaults[name])]);
  return Object.fromEntries(options) as Record<Name, NumberOption>;
}

export function withDefault(schema: z.ZodNumber | NumberOption, initial: number): NumberOption {
  return ('unwrap' in schema ? schema.unwrap() : schema).default(initial).meta(schema.meta() ?? {});
}
