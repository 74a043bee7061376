import { z } from 'zod';

/** The kernels work on rows of whole vectors, and some networks halve the width. */
export function widthOption(initial: number): z.ZodDefault<z.ZodInt> {
  return z
    .int()
    .min(16)
    .max(512)
    .multipleOf(16)
    .default(initial)
    .meta({ title: 'Width', description: 'Features on each atom' });
}

export function layersOption(initial: number): z.ZodDefault<z.ZodInt> {
  return z
    .int()
    .min(1)
    .max(12)
    .default(initial)
    .meta({ title: 'Layers', description: 'Rounds of message passing' });
}

export function cutoffOption(initial: number): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .min(1)
    .max(12)
    .default(initial)
    .meta({ title: 'Cutoff (Å)', description: 'The longest edge' });
}

export function neighborsOption(initial: number): z.ZodDefault<z.ZodInt> {
  const description = 'Nearest neighbours kept for each atom, with ties; 0 keeps all within the cutoff';
  return z.int().min(0).max(200).default(initial).meta({ title: 'Neighbours', description });
}

export function gaussiansOption(initial: number): z.ZodDefault<z.ZodInt> {
  const description = 'Basis functions that describe an edge’s length';
  return z.int().min(2).max(200).default(initial).meta({ title: 'Gaussians', description });
}

export function dropoutOption(initial: number): z.ZodDefault<z.ZodNumber> {
  const description = 'Share of the features that are switched off in each training step';
  return z.number().min(0).max(0.9).default(initial).meta({ title: 'Dropout', description });
}

export function withDefault<Schema extends z.ZodNumber>(
  option: z.ZodDefault<Schema>,
  initial: number,
): z.ZodDefault<z.ZodNumber> {
  return (option.unwrap() as z.ZodNumber).default(initial).meta(option.meta() ?? {});
}
