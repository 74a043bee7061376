import { Hono } from 'hono';
import { z } from 'zod';
import { liftingSchema, transformSchema } from '../families/molecules/transforms.ts';
import { describeFields } from '../learn/settings/fields.ts';
import { blockModelSchema } from '../samples/block-models.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { bodyOf, idIn, jsonOf, queryOf, wholeNumber } from './requests.ts';

const side = wholeNumber.min(20).max(1000);

/** Molecules, graphs and networks. */
export function graphRoutes({ graphs }: Workbench): Hono {
  return new Hono()
    .get('/entries/:id/drawing', (context) => {
      const { width, height } = queryOf(context, { width: side, height: side });
      return context.json(graphs.drawing(idIn(context), [width, height]));
    })
    .post('/datasets/:id/augmentation', async (context) => {
      const { settings, seed } = await bodyOf(context, { settings: z.unknown(), seed: z.int() });
      return context.json(graphs.previewAugmentation(idIn(context), settings, seed));
    })
    .get('/entries/:id/graph', (context) => context.json(graphs.view(idIn(context))))
    .post('/entries/:id/topology', async (context) =>
      context.json(
        graphs.topology(
          idIn(context),
          await bodyOf(context, { ...liftingSchema.shape, neighbors: transformSchema.shape.nearest }),
        ),
      ),
    )
    .get('/generator-form', (context) => context.json(describeFields(blockModelSchema)))
    .post('/networks', async (context) => context.json({ job: graphs.generate(await jsonOf(context)) }));
}
