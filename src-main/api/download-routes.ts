import { Hono } from 'hono';
import { z } from 'zod';
import type { Workbench } from '../workbench/workbench.ts';
import { queryOf } from './requests.ts';

export function downloadRoutes({ downloads }: Workbench): Hono {
  return new Hono()
    .get('/downloads', (context) => context.json(downloads.list()))
    .post('/downloads/:name', (context) => context.json({ job: downloads.start(context.req.param('name')) }))
    .post('/downloads/:name/file', async (context) => {
      const { file } = queryOf(context, { file: z.string().min(1).max(300) });
      const bytes = Buffer.from(await context.req.arrayBuffer());
      return context.json(await downloads.take(context.req.param('name'), file, bytes));
    })
    .delete('/downloads/:name/part', (context) => {
      downloads.discard(context.req.param('name'));
      return context.json({});
    })
    .delete('/downloads/:name', (context) => {
      downloads.remove(context.req.param('name'));
      return context.json({});
    });
}
