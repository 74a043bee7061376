import type { Context } from 'hono';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { BUNDLED } from '../system/installation.ts';

export const wholeNumber = z.coerce.number().int().min(0);

export const nameSchema = z.string().trim().min(1).max(200);

/** For a query parameter that holds JSON. */
export function inJson<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess((text): unknown => {
    try {
      return JSON.parse(String(text));
    } catch {
      return text;
    }
  }, schema);
}

/** The number of a run, or the bundled model. */
export const modelName = z.union([z.literal(BUNDLED), wholeNumber]).default(BUNDLED);

export function idIn(context: Context, name = 'id'): number {
  return parseOrExplain(z.object({ [name]: wholeNumber }), context.req.param())[name];
}

export function queryOf<Shape extends z.ZodRawShape>(
  context: Context,
  shape: Shape,
): z.output<z.ZodObject<Shape>> {
  return parseOrExplain(z.object(shape), context.req.query());
}

export function jsonOf(context: Context): Promise<unknown> {
  return context.req.json<unknown>().catch(() => {
    throw new UserError('The request’s body is not JSON.');
  });
}

export async function bodyOf<Shape extends z.ZodRawShape>(
  context: Context,
  shape: Shape,
): Promise<z.output<z.ZodObject<Shape>>> {
  return parseOrExplain(z.object(shape), await jsonOf(context));
}
