import { Hono } from 'hono';
import { z } from 'zod';
import { restoreBackup } from '../store/backup.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { bodyOf, modelName } from './requests.ts';
import type { ServiceSwitch } from './service/service-switch.ts';

const path = z.string().trim().min(1);

/** What the settings screen does. */
export function upkeepRoutes({ upkeep, results }: Workbench, service: ServiceSwitch): Hono {
  return new Hono()
    .post('/workspace/backup', async (context) =>
      context.json(await upkeep.backUp((await bodyOf(context, { path })).path)),
    )
    .post('/workspace/restore', async (context) => {
      const body = await bodyOf(context, { path, folder: path });
      await restoreBackup(body.path, body.folder);
      return context.json({});
    })
    .post('/workspace/check', async (context) =>
      context.json(upkeep.check((await bodyOf(context, { repair: z.boolean() })).repair)),
    )
    .get('/service', (context) => context.json(service.view()))
    .post('/service', async (context) => {
      const { port, model } = await bodyOf(context, { port: z.number(), model: modelName });
      await service.turnOn(results.pathOfModel(model), port);
      return context.json(service.view());
    })
    .delete('/service', async (context) => {
      await service.turnOff();
      return context.json(null);
    });
}
