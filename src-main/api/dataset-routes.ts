import { Hono } from 'hono';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { bodyOf, idIn, jsonOf, queryOf, wholeNumber } from './requests.ts';

const search = z.string().max(500).optional();

export function datasetRoutes({ browsing, importing, predicting }: Workbench): Hono {
  return new Hono()
    .get('/datasets', (context) => context.json(browsing.datasets()))
    .get('/datasets/:id/entries', (context) => {
      const query = queryOf(context, {
        search,
        sort: z.union([z.enum(['id', 'formula', 'sites']), wholeNumber]).optional(),
        descending: z.stringbool().optional(),
        offset: wholeNumber.default(0),
        limit: wholeNumber.max(1000).default(100),
      });
      return context.json(browsing.page(idIn(context), query));
    })
    .get('/datasets/:id/histogram', (context) => {
      const query = queryOf(context, { of: z.union([z.literal('sites'), wholeNumber]), search });
      return context.json(browsing.histogram(idIn(context), query.of, query.search));
    })
    .patch('/datasets/:id/labels/:label', async (context) => {
      const text = z.string().trim().min(1).max(200);
      const { name, unit } = await bodyOf(context, { name: text, unit: text.nullable() });
      browsing.describeLabel(idIn(context), idIn(context, 'label'), name, unit);
      return context.json({});
    })
    .get('/entries/:id', (context) => context.json(browsing.entry(idIn(context))))
    .patch('/entries/:id', async (context) => {
      browsing.setExcluded(idIn(context), (await bodyOf(context, { excluded: z.boolean() })).excluded);
      return context.json({});
    })
    .get('/entries/:id/prediction', async (context) =>
      context.json(await predicting.predictEntry(idIn(context), queryOf(context, { run: wholeNumber }).run)),
    )
    .post('/uploads', (context) => context.json({ upload: importing.openUpload() }))
    .post('/uploads/:upload', async (context) => {
      const form = await context.req.formData().catch(() => {
        throw new UserError('The upload is not a multipart form, or was cut short.');
      });
      for (const file of form.values()) {
        if (typeof file !== 'string')
          await importing.addToUpload(context.req.param('upload'), file.name, file.stream());
      }
      return context.json({});
    })
    .post('/imports', async (context) => context.json({ job: importing.start(await jsonOf(context)) }))
    .get('/imports/:id', (context) => context.json(importing.report(idIn(context))));
}
