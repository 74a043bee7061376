import { type Context, Hono } from 'hono';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';

/** A route takes `Sent` and gives `Answer`: as JSON, unless it is a response already. */
export interface Route<Sent, Answer> {
  readonly answer: (context: Context) => Answer | Promise<Answer>;
  /** Never set. The interface takes its types from it. */
  readonly sent?: Sent;
}

type Input<Shape extends z.ZodRawShape> = z.input<z.ZodObject<Shape>>;
type Output<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;
type Handler<Asked, More, Answer> = (asked: Asked, more: More) => Answer | Promise<Answer>;

function jsonOf(request: Context['req']): Promise<unknown> {
  return request.json<unknown>().catch(() => {
    throw new UserError('The request’s body is not JSON.');
  });
}

function inAddress<Shape extends z.ZodRawShape>(shape: Shape, { req }: Context): Output<Shape> {
  return parseOrExplain(z.object(shape), { ...req.query(), ...req.param() });
}

/** The fields of `shape` that the path does not name come from the query of a GET, and else from a JSON body. */
export function route<Shape extends z.ZodRawShape, Answer>(
  shape: Shape,
  handle: Handler<Output<Shape>, Context, Answer>,
): Route<Input<Shape>, Answer> {
  return {
    async answer(context) {
      const inPath = context.req.param();
      if (['GET', 'HEAD'].includes(context.req.method) || Object.keys(shape).every((name) => name in inPath))
        return handle(inAddress(shape, context), context);
      const body = parseOrExplain(z.looseObject({}), await jsonOf(context.req));
      return handle(parseOrExplain(z.object(shape), { ...body, ...inPath }), context);
    },
  };
}

/** A route whose body is files. The fields of `shape` are all in its address. */
export function fileRoute<Shape extends z.ZodRawShape, Answer>(
  shape: Shape,
  handle: Handler<Output<Shape>, Context['req'], Answer>,
): Route<Input<Shape> & { body: Blob | FormData }, Answer> {
  return { answer: (context) => handle(inAddress(shape, context), context.req) };
}

/** A route whose JSON body the workbench checks, as it does for the command line. `shape` is that of the path. */
export function forwarded<Shape extends z.ZodRawShape, Sent, Answer>(
  shape: Shape,
  handle: Handler<Sent, Output<Shape>, Answer>,
): Route<Sent, Answer> {
  return {
    answer: async (context) => handle((await jsonOf(context.req)) as Sent, inAddress(shape, context)),
  };
}

/** Serves routes that are listed by method and path, such as "GET /datasets/:id". */
export function router(routes: Readonly<Record<string, Route<unknown, unknown>>>): Hono {
  const app = new Hono();
  for (const [name, { answer }] of Object.entries(routes)) {
    const [method, path] = name.split(' ');
    app.on(method, path, async (context) => {
      const result = await answer(context);
      return result instanceof Response ? result : context.json(result === undefined ? {} : result);
    });
  }
  return app;
}
