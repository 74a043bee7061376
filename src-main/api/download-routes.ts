import { z } from 'zod';
import type { Workbench } from '../workbench/workbench.ts';
import { fileRoute, route } from './route.ts';

const name = z.string();

export function downloadRoutes({ downloads }: Workbench) {
  return {
    'GET /downloads': route({}, () => downloads.list()),
    'POST /downloads/:name': route({ name }, ({ name }) => ({ job: downloads.start(name) })),
    'POST /downloads/:name/file': fileRoute(
      { name, file: z.string().min(1).max(300) },
      async ({ name, file }, request) => downloads.take(name, file, Buffer.from(await request.arrayBuffer())),
    ),
    'DELETE /downloads/:name/part': route({ name }, ({ name }) => {
      downloads.discard(name);
    }),
    'DELETE /downloads/:name': route({ name }, ({ name }) => {
      downloads.remove(name);
    }),
  };
}
