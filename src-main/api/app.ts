import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { NotFoundError } from '../base/errors.ts';
import { builtPaths } from '../system/installation.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { builderRoutes } from './builder-routes.ts';
import { computerRoutes } from './computer-routes.ts';
import { datasetRoutes } from './dataset-routes.ts';
import { downloadRoutes } from './download-routes.ts';
import { graphRoutes } from './graph-routes.ts';
import { importRoutes } from './import-routes.ts';
import { jobRoutes } from './job-routes.ts';
import { relaxRoutes } from './relax-routes.ts';
import { router } from './route.ts';
import { runRoutes } from './run-routes.ts';
import type { ServiceSwitch } from './service/service-switch.ts';
import { signalRoutes } from './signal-routes.ts';
import { simulationRoutes } from './simulation-routes.ts';
import { sourceRoutes } from './source-routes.ts';
import { stabilityRoutes } from './stability-routes.ts';
import { structureRoutes } from './structure-routes.ts';
import { upkeepRoutes } from './upkeep-routes.ts';

async function rendererFile(path: string): Promise<Response> {
  const content = await readFile(join(builtPaths.renderer, path)).catch(() => {
    throw new NotFoundError(
      path === 'index.html' ? 'The interface is not built; run "npm run build".' : 'There is no such file.',
    );
  });
  return new Response(content, {
    headers: { 'Content-Type': getMimeType(path) ?? 'application/octet-stream' },
  });
}

/** What the interface calls. Unlike the prediction service, these routes are its own and change with it. */
function routeTable(workbench: Workbench, service: ServiceSwitch, window?: string) {
  return {
    ...datasetRoutes(workbench),
    ...structureRoutes(workbench),
    ...relaxRoutes(workbench),
    ...simulationRoutes(workbench),
    ...builderRoutes(),
    ...importRoutes(workbench),
    ...runRoutes(workbench),
    ...stabilityRoutes(workbench),
    ...sourceRoutes(workbench),
    ...downloadRoutes(workbench),
    ...graphRoutes(workbench),
    ...signalRoutes(workbench),
    ...upkeepRoutes(workbench, service),
    ...computerRoutes(workbench, window),
    ...jobRoutes(workbench),
  };
}

export type AppRoutes = ReturnType<typeof routeTable>;

export function appRoutes(workbench: Workbench, service: ServiceSwitch, window?: string): Hono {
  return router(routeTable(workbench, service, window));
}

/** The built interface. Its files hold no secret. */
export function appPages(): Hono {
  return new Hono()
    .get('/', () => rendererFile('index.html'))
    .get(String.raw`/assets/:name{[\w-]+\.\w+}`, (context) =>
      rendererFile(`assets/${context.req.param('name') ?? ''}`),
    );
}
