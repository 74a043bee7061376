import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { describeError, NotFoundError, UserError } from '../base/errors.ts';
import { builtPaths } from '../system/installation.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { datasetRoutes } from './dataset-routes.ts';
import { importRoutes } from './import-routes.ts';
import { jobRoutes } from './job-routes.ts';
import { runRoutes } from './run-routes.ts';
import { sourceRoutes } from './source-routes.ts';
import { stabilityRoutes } from './stability-routes.ts';
import { structureRoutes } from './structure-routes.ts';

export const SECURITY_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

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

/** The API under /api/v1 and the built interface, for either carrier. The interface's own files hold no secret. */
export function createApp(workbench: Workbench, isAuthorised: (request: Request) => boolean): Hono {
  const api = new Hono()
    .use(async (context, next) => {
      if (isAuthorised(context.req.raw)) return next();
      return context.json(
        { error: 'The token is missing or wrong; open the address that Latticework printed.' },
        401,
      );
    })
    .route('/', datasetRoutes(workbench))
    .route('/', structureRoutes(workbench))
    .route('/', importRoutes(workbench))
    .route('/', runRoutes(workbench))
    .route('/', stabilityRoutes(workbench))
    .route('/', sourceRoutes(workbench))
    .route('/', jobRoutes(workbench));
  return new Hono()
    .use(async (context, next) => {
      await next();
      for (const [name, value] of Object.entries(SECURITY_HEADERS)) context.header(name, value);
    })
    .route('/api/v1', api)
    .get('/', () => rendererFile('index.html'))
    .get(String.raw`/assets/:name{[\w-]+\.\w+}`, (context) =>
      rendererFile(`assets/${context.req.param('name') ?? ''}`),
    )
    .notFound((context) => context.json({ error: 'There is no such address.' }, 404))
    .onError((error, context) => {
      if (!(error instanceof UserError)) console.error(error);
      const status = error instanceof NotFoundError ? 404 : error instanceof UserError ? 400 : 500;
      return context.json({ error: describeError(error) }, status);
    });
}
