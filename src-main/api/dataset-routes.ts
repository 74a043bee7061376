import { Hono } from 'hono';
import { z } from 'zod';
import { entryFilterSchema } from '../store/dataset-index.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { bodyOf, idIn, inJson, nameSchema, queryOf, wholeNumber } from './requests.ts';

const field = z.union([z.literal('sites'), wholeNumber]);
const filter = inJson(entryFilterSchema).default({});

export function datasetRoutes({ browsing, editing }: Workbench): Hono {
  return new Hono()
    .get('/datasets', (context) => context.json(browsing.datasets()))
    .get('/datasets/:id/entries', (context) => {
      const query = queryOf(context, {
        filter,
        sort: z.union([z.enum(['id', 'formula']), field]).optional(),
        descending: z.stringbool().optional(),
        offset: wholeNumber.default(0),
        limit: wholeNumber.max(1000).default(100),
      });
      return context.json(browsing.page(idIn(context), query));
    })
    .post('/datasets/:id/prepare', async (context) => {
      await browsing.prepare(idIn(context));
      return context.json({});
    })
    .get('/datasets/:id/histogram', (context) => {
      const query = queryOf(context, { of: field, filter });
      return context.json(browsing.histogram(idIn(context), query.of, query.filter));
    })
    .get('/datasets/:id/elements', (context) => {
      const query = queryOf(context, { of: field.default('sites'), filter });
      return context.json(browsing.byElement(idIn(context), query.of, query.filter));
    })
    .get('/datasets/:id/scatter', (context) => {
      const { x, y, screen, color, ...query } = queryOf(context, {
        x: field.default('sites'),
        y: field.default('sites'),
        screen: wholeNumber.optional(),
        color: field.optional(),
        filter,
      });
      return context.json(
        browsing.scatter(idIn(context), screen === undefined ? { x, y } : { screen }, color, query.filter),
      );
    })
    .patch('/datasets/:id', async (context) => {
      editing.rename(idIn(context), (await bodyOf(context, { name: nameSchema })).name);
      return context.json({});
    })
    .patch('/datasets/:id/labels/:label', async (context) => {
      const { name, unit } = await bodyOf(context, { name: nameSchema, unit: nameSchema.nullable() });
      editing.describeLabel(idIn(context), idIn(context, 'label'), name, unit);
      return context.json({});
    })
    .post('/datasets/:id/copy', async (context) => {
      const body = await bodyOf(context, { filter: entryFilterSchema.default({}), into: nameSchema });
      return context.json({ job: editing.copy(idIn(context), body.filter, body.into) });
    })
    .post('/datasets/:id/symmetry', (context) => context.json({ job: editing.findSymmetry(idIn(context)) }))
    .post('/datasets/:id/delete', async (context) => {
      const { choice } = await bodyOf(context, {
        choice: z.union([z.array(z.int()), entryFilterSchema]).optional(),
      });
      return context.json({ item: editing.remove(idIn(context), choice) });
    })
    .get('/trash', (context) => context.json(editing.trash()))
    .post('/trash/:id/restore', (context) => context.json({ dataset: editing.restore(idIn(context)) }))
    .delete('/trash', (context) => {
      editing.emptyTrash();
      return context.json({});
    });
}
