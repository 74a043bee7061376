import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { MaterialsProject } from './materials-project.ts';
import { providerOf } from './optimade-providers.ts';
import { Optimade } from './optimade.ts';
import { checkQuery, querySchema } from './query.ts';
import type { Source } from './source.ts';

export const searchSchema = z.strictObject({
  /** "mp", the key of an OPTIMADE provider, or "optimade" with a `url`. */
  source: z.string().default('mp'),
  url: z.string().min(1).optional(),
  query: querySchema,
  /** Of the Materials Project. */
  properties: z.array(z.string()).default([]),
});

export type Search = z.output<typeof searchSchema>;

export function openSource(
  { source, url, query, properties }: Search,
  key: string | undefined,
  signal?: AbortSignal,
): Source {
  checkQuery(query);
  if (source !== 'mp') return new Optimade(query, providerOf(source, url), signal);
  if (url !== undefined)
    throw new UserError(
      'An address is for OPTIMADE providers; the Materials Project’s is set by MP_API_ENDPOINT.',
    );
  return new MaterialsProject(query, properties, key, signal);
}
