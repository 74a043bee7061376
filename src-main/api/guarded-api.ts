import { Hono } from 'hono';
import { describeError, NotFoundError, UserError } from '../base/errors.ts';
import { QueueFullError } from '../jobs/prediction-queue.ts';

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

/** Routes under /api/v1, with the token check, the headers and the form of errors that the app and the service share. */
export function guardedApi(
  { open = new Hono(), guarded, pages = new Hono() }: { open?: Hono; guarded: Hono; pages?: Hono },
  isAuthorised: (request: Request) => boolean,
): Hono {
  const api = new Hono()
    .route('/', open)
    .use(async (context, next) => {
      if (isAuthorised(context.req.raw)) return next();
      return context.json(
        { error: 'The token is missing or wrong; use the one that Latticework printed.' },
        401,
      );
    })
    .route('/', guarded);
  return new Hono()
    .use(async (context, next) => {
      await next();
      for (const [name, value] of Object.entries(SECURITY_HEADERS))
        if (!context.res.headers.has(name)) context.header(name, value);
    })
    .route('/api/v1', api)
    .route('/', pages)
    .notFound((context) => context.json({ error: 'There is no such address.' }, 404))
    .onError((error, context) => {
      if (error instanceof QueueFullError)
        return context.json({ error: error.message }, 429, { 'Retry-After': '1' });
      if (!(error instanceof UserError)) console.error(error);
      const status = error instanceof NotFoundError ? 404 : error instanceof UserError ? 400 : 500;
      return context.json({ error: describeError(error) }, status);
    });
}
