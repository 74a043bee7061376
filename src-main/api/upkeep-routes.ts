import { z } from 'zod';
import { restoreBackup } from '../store/backup.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { modelName } from './fields.ts';
import { route } from './route.ts';
import type { ServiceSwitch } from './service/service-switch.ts';

const path = z.string().trim().min(1);

/** What the settings screen does. */
export function upkeepRoutes({ upkeep, results }: Workbench, service: ServiceSwitch) {
  return {
    'POST /workspace/backup': route({ path }, ({ path }) => upkeep.backUp(path)),
    'POST /workspace/restore': route({ path, folder: path }, async ({ path, folder }) => {
      await restoreBackup(path, folder);
    }),
    'POST /workspace/check': route({ repair: z.boolean() }, ({ repair }) => upkeep.check(repair)),
    'GET /service': route({}, () => service.view()),
    'POST /service': route({ port: z.number(), model: modelName }, async ({ port, model }) => {
      await service.turnOn(results.pathOfModel(model), port);
      return service.view();
    }),
    'DELETE /service': route({}, async () => {
      await service.turnOff();
      return service.view();
    }),
  };
}
