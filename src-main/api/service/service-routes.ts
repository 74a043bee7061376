import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { UserError } from '../../base/errors.ts';
import { PredictionQueue } from '../../jobs/prediction-queue.ts';
import { loadModel } from '../../learn/model/model.ts';
import { productVersion } from '../../system/installation.ts';
import { documentationPage, PAGE_POLICY } from './documentation-page.ts';
import { openApiDocument } from './open-api.ts';

export interface ServiceLimits {
  readonly bodyBytes: number;
  readonly queue: number;
}

export const DEFAULT_LIMITS: ServiceLimits = { bodyBytes: 2_000_000, queue: 128 };

export interface Service {
  /** Health alone: it needs no token. */
  readonly open: Hono;
  readonly guarded: Hono;
  close(): void;
}

async function contentOf({ req }: Context): Promise<Uint8Array> {
  const body = new Uint8Array(await req.arrayBuffer());
  if (body.length === 0) throw new UserError('The body is empty; send CIF text or pymatgen JSON.');
  return body;
}

/** The routes that programs may rely on. Its process starts with the first request. */
export function createService(modelPath: string, limits: ServiceLimits): Service {
  const { targets } = loadModel(modelPath).description;
  const queue = new PredictionQueue(modelPath, limits.queue);
  const document = openApiDocument(targets, limits);
  const limited = bodyLimit({
    maxSize: limits.bodyBytes,
    onError: (context) =>
      context.json({ error: `The body is larger than ${String(limits.bodyBytes)} bytes.` }, 413),
  });
  return {
    open: new Hono().get('/health', (context) =>
      context.json({ status: 'ok', version: productVersion(), queued: queue.length }),
    ),
    guarded: new Hono()
      .post('/predict', limited, async (context) => {
        const { results, error } = await queue.run(await contentOf(context));
        if (results === undefined) return context.json({ error }, 500);
        if (results.every((result) => result.error !== undefined))
          throw new UserError(`Nothing could be predicted: ${results[0].error ?? ''}.`);
        return context.json({ results });
      })
      .post('/predictions', limited, async (context) => {
        const job = queue.submit(await contentOf(context));
        return context.json(job, 202, { Location: `/api/v1/predictions/${job.id}` });
      })
      .get('/predictions/:id', (context) => context.json(queue.get(context.req.param('id'))))
      .get('/openapi.json', (context) => context.json(document))
      .get('/docs', (context) =>
        context.html(documentationPage(document), 200, { 'Content-Security-Policy': PAGE_POLICY }),
      ),
    close: queue.close.bind(queue),
  };
}
