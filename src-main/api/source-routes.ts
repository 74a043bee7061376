import { Hono } from 'hono';
import { z } from 'zod';
import { LOOKUP_KINDS } from '../sources/pubchem.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { bodyOf, idIn, jsonOf, nameSchema } from './requests.ts';

/** Whatever reaches out to a service is a POST, so that nothing prefetches it. */
export function sourceRoutes({ fetching }: Workbench): Hono {
  return new Hono()
    .get('/sources', (context) => context.json(fetching.sources()))
    .post('/sources/key', async (context) => {
      // Checked by hand: a schema's message would quote the key.
      const { key } = await bodyOf(context, { key: z.unknown() });
      await fetching.setKey(typeof key === 'string' ? key : null);
      return context.json({});
    })
    .post('/sources/count', async (context) => context.json(await fetching.count(await jsonOf(context))))
    .post('/fetches', async (context) => context.json({ job: fetching.start(await jsonOf(context)) }))
    .post('/fetches/:id/resume', (context) => context.json({ job: fetching.resume(idIn(context)) }))
    .delete('/fetches/:id', (context) => {
      fetching.discard(idIn(context));
      return context.json({});
    })
    .post('/compounds/search', async (context) => {
      const { kind, text } = await bodyOf(context, {
        kind: z.enum(LOOKUP_KINDS),
        text: z.string().trim().min(1).max(5000),
      });
      return context.json(await fetching.lookUp(kind, text));
    })
    .post('/entries/:id/compounds', async (context) =>
      context.json(await fetching.lookUpStructure(idIn(context))),
    )
    .post('/compounds/:id/import', async (context) => {
      const { dataset } = await bodyOf(context, { dataset: nameSchema });
      return context.json({ entry: await fetching.addCompound(idIn(context), dataset) });
    });
}
