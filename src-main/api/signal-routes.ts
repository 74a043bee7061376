import { Hono } from 'hono';
import { BYTE_ORDER_MARK } from '../base/csv.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { idIn, jsonOf, modelName, queryOf, wholeNumber } from './requests.ts';

/** Trajectories, signals and forecasts. */
export function signalRoutes({ trajectories, signals }: Workbench): Hono {
  return new Hono()
    .get('/entries/:id/trajectory', (context) => context.json(trajectories.view(idIn(context))))
    .get('/entries/:id/frames', (context) => {
      const { from, count } = queryOf(context, { from: wholeNumber, count: wholeNumber.max(200) });
      return context.body(trajectories.frames(idIn(context), from, count).buffer);
    })
    .get('/entries/:id/frames/:frame/prediction', async (context) =>
      context.json(
        await trajectories.predict(
          idIn(context),
          idIn(context, 'frame'),
          queryOf(context, { model: modelName }).model,
        ),
      ),
    )
    .get('/entries/:id/diffusion', async (context) =>
      context.json(await trajectories.diffusion(idIn(context))),
    )
    .post('/entries/:id/signal', async (context) =>
      context.json({ job: trajectories.toSignal(idIn(context), await jsonOf(context)) }),
    )
    .get('/entries/:id/signal', (context) => context.json(signals.view(idIn(context))))
    .get('/entries/:id/signal/:node', (context) =>
      context.json(signals.values(idIn(context), idIn(context, 'node'))),
    )
    .get('/entries/:id/correlations', (context) => context.json(signals.correlations(idIn(context))))
    .get('/runs/:id/forecast', (context) => context.json(signals.forecast(idIn(context))))
    .get('/runs/:id/comparison', (context) => {
      const { target, node, step } = queryOf(context, {
        target: wholeNumber,
        node: wholeNumber.optional(),
        step: wholeNumber.default(0),
      });
      return context.json(signals.compare(idIn(context), target, node === undefined ? { step } : { node }));
    })
    .get('/runs/:id/final', (context) => context.text(BYTE_ORDER_MARK + signals.finalTable(idIn(context))));
}
