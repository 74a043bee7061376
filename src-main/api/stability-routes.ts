import { Hono } from 'hono';
import { z } from 'zod';
import { screeningFilterSchema } from '../store/screenings.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { idIn, jsonOf, queryOf, wholeNumber } from './requests.ts';

export function stabilityRoutes({ hulls, screening }: Workbench): Hono {
  return new Hono()
    .get('/references', (context) => context.json(hulls.references()))
    .post('/references', async (context) => {
      const { name } = queryOf(context, { name: z.string().min(1).max(200) });
      return context.json(await hulls.addTable(name, Buffer.from(await context.req.arrayBuffer())));
    })
    .delete('/references/:key', (context) => {
      hulls.removeTable(context.req.param('key'));
      return context.json({});
    })
    .get('/references/:key/systems', async (context) =>
      context.json(await hulls.systems(context.req.param('key'))),
    )
    .get('/references/:key/diagram', async (context) => {
      const { system, screen } = queryOf(context, {
        system: z.string().max(200),
        screen: wholeNumber.optional(),
      });
      return context.json(await hulls.diagram(context.req.param('key'), system, screen));
    })
    .get('/screens', (context) => context.json(screening.list()))
    .post('/screens', async (context) => context.json(screening.start(await jsonOf(context))))
    .post('/screens/:id/resume', (context) => context.json({ job: screening.resume(idIn(context)) }))
    .delete('/screens/:id', (context) => {
      screening.remove(idIn(context));
      return context.json({});
    })
    .get('/screens/:id/entries', (context) => {
      const { offset, limit, ...filter } = queryOf(context, {
        ...screeningFilterSchema.shape,
        offset: wholeNumber.default(0),
        limit: wholeNumber.max(1000).default(50),
      });
      return context.json(screening.page(idIn(context), filter, offset, limit));
    })
    .get('/screens/:id/suggestions', (context) => {
      const { count, exploration, ...filter } = queryOf(context, {
        ...screeningFilterSchema.shape,
        count: wholeNumber.min(1).max(1000).default(10),
        exploration: z.coerce.number().min(0).max(5).default(1),
      });
      return context.json(screening.suggest(idIn(context), filter, count, exploration));
    })
    .post('/substitutions', async (context) =>
      context.json({ job: screening.substitute(await jsonOf(context)) }),
    );
}
