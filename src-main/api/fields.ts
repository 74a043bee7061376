import { z } from 'zod';
import { BUNDLED } from '../base/bundled.ts';
import { POTENTIAL_NAMES } from '../jobs/potential/potential-choice.ts';

export const wholeNumber = z.coerce.number<number>().int().min(0);

export const id = wholeNumber.describe('The number of the dataset, entry, run or job that a path names');

export const nameSchema = z.string().trim().min(1).max(200);

/** For a query parameter that holds JSON. */
export function inJson<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodType<z.output<Schema>, z.input<Schema>> {
  return z.preprocess((text: z.input<Schema>): unknown => {
    try {
      return JSON.parse(String(text));
    } catch {
      return text;
    }
  }, schema);
}

/** The number of a run, or the bundled model. */
export const modelName = z.union([z.literal(BUNDLED), wholeNumber]).default(BUNDLED);

/** A name or the number of a run, and never a path. */
export const potentialName = z.union([z.enum(POTENTIAL_NAMES), z.string().regex(/^\d+$/)]).optional();
