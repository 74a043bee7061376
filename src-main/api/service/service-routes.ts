import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { describeError, UserError } from '../../base/errors.ts';
import { loadModel } from '../../families/models.ts';
import { assessmentQueue, type AssessmentSetup, checkSetup } from '../../jobs/potential/assessment-queue.ts';
import { modelQueue, type PredictionQueue } from '../../jobs/prediction-queue.ts';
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

/** The routes that programs may rely on. Each of its two processes starts with its first request. */
export function createService(modelPath: string, limits: ServiceLimits, assessing: AssessmentSetup): Service {
  const { targets } = loadModel(modelPath).description;
  const [predictions, assessments] = [
    modelQueue(modelPath, limits.queue),
    assessmentQueue(assessing, limits.queue),
  ];
  const document = openApiDocument(targets, limits);
  const limited = bodyLimit({
    maxSize: limits.bodyBytes,
    onError: (context) =>
      context.json({ error: `The body is larger than ${String(limits.bodyBytes)} bytes.` }, 413),
  });
  const ready: MiddlewareHandler = async (context, next) => {
    try {
      checkSetup(assessing);
    } catch (error) {
      return context.json({ error: describeError(error) }, 503);
    }
    return limited(context, next);
  };
  /** One route that waits for the answer, and two for jobs. */
  const routesOf = (queue: PredictionQueue, guard: MiddlewareHandler, verb: string, jobs: string): Hono =>
    new Hono()
      .post(`/${verb}`, guard, async (context) => {
        const { results, error } = await queue.run(await contentOf(context));
        if (results === undefined) return context.json({ error }, 500);
        if (results.every((result) => result.error !== undefined))
          throw new UserError(`Nothing could be ${verb}ed: ${results[0].error ?? ''}.`);
        return context.json({ results });
      })
      .post(`/${jobs}`, guard, async (context) => {
        const job = queue.submit(await contentOf(context));
        return context.json(job, 202, { Location: `/api/v1/${jobs}/${job.id}` });
      })
      .get(`/${jobs}/:id`, (context) => context.json(queue.get(context.req.param('id'))));
  return {
    open: new Hono().get('/health', (context) =>
      context.json({
        status: 'ok',
        version: productVersion(),
        queued: predictions.length + assessments.length,
      }),
    ),
    guarded: new Hono()
      .route('/', routesOf(predictions, limited, 'predict', 'predictions'))
      .route('/', routesOf(assessments, ready, 'assess', 'assessments'))
      .get('/openapi.json', (context) => context.json(document))
      .get('/docs', (context) =>
        context.html(documentationPage(document), 200, { 'Content-Security-Policy': PAGE_POLICY }),
      ),
    close() {
      predictions.close();
      assessments.close();
    },
  };
}
