import type { Context } from 'hono';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';

export const wholeNumber = z.coerce.number().int().min(0);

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
