import type { Check } from '../doctor/check.ts';
import { examine } from '../doctor/doctor.ts';
import { deviceReport, removeCuda } from '../workbench/devices.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { eventStream } from './event-stream.ts';
import { route } from './route.ts';

/** The computer that the app runs on. `window` describes the desktop app's. */
export function computerRoutes({ devices, folder }: Workbench, window?: string) {
  return {
    'GET /devices': route({}, () => deviceReport()),
    'POST /devices/cuda': route({}, () => ({ job: devices.addCuda() })),
    'DELETE /devices/cuda': route({}, removeCuda),
    'POST /doctor': route({}, (_, context) =>
      eventStream<Check>(context, async (send) => {
        for await (const check of examine(folder, window)) await send(check);
      }),
    ),
  };
}
