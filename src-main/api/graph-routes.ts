import { z } from 'zod';
import { liftingSchema, transformSchema } from '../families/molecules/transforms.ts';
import { describeFields } from '../learn/settings/fields.ts';
import { blockModelSchema } from '../samples/block-models.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, wholeNumber } from './fields.ts';
import { forwarded, route } from './route.ts';

const side = wholeNumber.min(20).max(1000);

/** Molecules, graphs and networks. */
export function graphRoutes({ graphs }: Workbench) {
  return {
    'GET /entries/:id/drawing': route({ id, width: side, height: side }, ({ id, width, height }) =>
      graphs.drawing(id, [width, height]),
    ),
    'POST /datasets/:id/augmentation': route(
      { id, settings: z.unknown(), seed: z.int() },
      ({ id, settings, seed }) => graphs.previewAugmentation(id, settings, seed),
    ),
    'GET /entries/:id/graph': route({ id }, ({ id }) => graphs.view(id)),
    'POST /entries/:id/topology': route(
      { id, ...liftingSchema.shape, neighbors: transformSchema.shape.nearest },
      ({ id, ...options }) => graphs.topology(id, options),
    ),
    'GET /generator-form': route({}, () => describeFields(blockModelSchema)),
    'POST /networks': forwarded({}, (request: { dataset: string }) => ({ job: graphs.generate(request) })),
  };
}
