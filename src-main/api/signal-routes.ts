import { z } from 'zod';
import { BYTE_ORDER_MARK } from '../base/csv.ts';
import type { SignalRequest } from '../workbench/trajectories.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, modelName, wholeNumber } from './fields.ts';
import { forwarded, route } from './route.ts';

/** Trajectories, signals and forecasts. */
export function signalRoutes({ trajectories, signals }: Workbench) {
  return {
    'GET /entries/:id/trajectory': route({ id }, ({ id }) => trajectories.view(id)),
    'GET /entries/:id/run': route({ id }, ({ id }) => trajectories.run(id)),
    'GET /entries/:id/frames': route(
      { id, from: wholeNumber, count: wholeNumber.max(200), vectors: z.stringbool().optional() },
      ({ id, from, count, vectors }, context) =>
        context.body(trajectories.frames(id, from, count, vectors).buffer),
    ),
    'GET /entries/:id/frames/:frame/prediction': route(
      { id, frame: wholeNumber, model: modelName },
      ({ id, frame, model }) => trajectories.predict(id, frame, model),
    ),
    'GET /entries/:id/diffusion': route({ id }, ({ id }) => trajectories.diffusion(id)),
    'POST /entries/:id/signal': forwarded({ id }, (request: SignalRequest, { id }) => ({
      job: trajectories.toSignal(id, request),
    })),
    'GET /entries/:id/signal': route({ id }, ({ id }) => signals.view(id)),
    'GET /entries/:id/signal/:node': route({ id, node: wholeNumber }, ({ id, node }) =>
      signals.values(id, node),
    ),
    'GET /entries/:id/correlations': route({ id }, ({ id }) => signals.correlations(id)),
    'GET /runs/:id/forecast': route({ id }, ({ id }) => signals.forecast(id)),
    'GET /runs/:id/comparison': route(
      { id, target: wholeNumber, node: wholeNumber.optional(), step: wholeNumber.default(0) },
      ({ id, target, node, step }) => signals.compare(id, target, node === undefined ? { step } : { node }),
    ),
    'GET /runs/:id/final': route({ id }, ({ id }, context) =>
      context.text(BYTE_ORDER_MARK + signals.finalTable(id)),
    ),
  };
}
