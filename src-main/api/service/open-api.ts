import type { Context, MiddlewareHandler } from 'hono';
import { z } from 'zod';
import type { Target } from '../../learn/model/targets.ts';
import { VERDICTS } from '../../stability/verdict.ts';
import { productVersion } from '../../system/installation.ts';

const interval = z.array(z.number()).length(2).describe('Low and high; it holds the label nine times in ten');

const result = z.object({
  id: z.string().optional().describe('The structure’s own id, else "structure"'),
  formula: z.string().optional(),
  predictions: z
    .record(
      z.string(),
      z.looseObject({
        value: z.union([z.number(), z.string()]).describe('A quantity, or the likeliest class'),
        unit: z.string().nullable(),
        interval: interval.optional(),
        probabilities: z.record(z.string(), z.number()).optional().describe('Of each class'),
        sites: z.array(z.number()).optional().describe('Of a per-atom target'),
      }),
    )
    .optional()
    .describe('By target: value, unit, and interval as [low, high] at 90% or the probabilities of classes'),
  stability: z
    .looseObject({
      hullDistance: z.looseObject({ value: z.number() }).optional(),
      probability: z.number().optional(),
      unknown: z.string().optional().describe('Why there is no verdict'),
    })
    .optional()
    .describe('hullDistance in eV/atom and the probability of being stable, if the model can tell'),
  novelty: z.number().nullable().optional().describe('Distance from the training data; above 1 is unusual'),
  warnings: z.array(z.string()).optional().describe('Reasons to doubt the prediction'),
  error: z.string().optional().describe('Why this structure has no prediction; the others still have theirs'),
});

const estimate = z.object({ value: z.number(), interval }).nullable();

const assessment = z.looseObject({
  ...result.pick({ id: true, formula: true }).shape,
  verdict: z.enum(VERDICTS).optional().describe(VERDICTS.join(', ')),
  summary: z.string().optional().describe('One sentence: the finding, or why there is none'),
  formationEnergy: estimate
    .optional()
    .describe('value and interval in eV/atom; null if the verdict is unknown'),
  hullDistance: estimate.optional().describe('The same, negative below the hull'),
  probability: z.number().nullable().optional().describe('That DFT would put it on or below the hull'),
  decomposition: z
    .array(z.looseObject({ formula: z.string(), fraction: z.number() }))
    .optional()
    .describe('The lowest mixture of known phases, by shares of the atoms'),
  known: z.boolean().optional().describe('Whether the reference has this phase already'),
  warnings: z.array(z.string()).optional().describe('Reasons to doubt the verdict'),
  error: z
    .string()
    .optional()
    .describe('Why this structure could not be read; the others still have their verdicts'),
});

const job = z.object({
  id: z.string(),
  status: z.enum(['queued', 'running', 'done', 'failed']).describe('queued, running, done or failed'),
  results: z.array(result).optional().describe('Once it is done, a Result for each structure'),
  error: z.string().optional().describe('Why it failed'),
});

export const SCHEMAS = {
  Result: result,
  Results: z.object({ results: z.array(result).describe('A Result for each structure, in order') }),
  Job: job,
  Assessment: assessment,
  Assessments: z.object({
    results: z.array(assessment).describe('An Assessment for each structure, in order'),
  }),
  AssessmentJob: job.extend({
    results: z.array(assessment).optional().describe('Once it is done, an Assessment for each structure'),
  }),
  Health: z.object({
    status: z.literal('ok'),
    version: z.string(),
    queued: z.int().describe('Requests that are waiting'),
  }),
  Error: z.object({ error: z.string().describe('One sentence that names the cause') }),
};

type SchemaName = keyof typeof SCHEMAS;

/** The fields that a schema names, whether or not they can be written to. */
type Described<Value> = Value extends readonly (infer Item)[]
  ? readonly Described<Item>[]
  : { readonly [Key in keyof Value as string extends Key ? never : Key]: Described<Value[Key]> };

interface EndpointOf<Name extends SchemaName> {
  readonly route: `${'get' | 'post'} /${string}`;
  readonly operationId: string;
  readonly summary: string;
  readonly needsNoToken?: true;
  /** What its body holds, if it takes one. */
  readonly body?: string;
  readonly reply: readonly [status: 200 | 202, schema: Name, description: string];
  /** When it answers with each status. */
  readonly errors?: Readonly<Record<number, string>>;
  readonly guard?: MiddlewareHandler;
  readonly answer: (context: Context) => Awaitable<Described<z.input<(typeof SCHEMAS)[Name]>> | Response>;
}

/** A route of the service, which is both served and documented from this. Its answer must fit its schema. */
export type Endpoint = { [Name in SchemaName]: EndpointOf<Name> }[SchemaName];

type Awaitable<Value> = Value | Promise<Value>;

function response(schema: SchemaName, description: string) {
  return {
    description: `${description} (${schema})`,
    content: { 'application/json': { schema: { $ref: `#/components/schemas/${schema}` } } },
  };
}

function operation({ route, operationId, summary, needsNoToken, body, reply, errors = {} }: Endpoint) {
  const [status, schema, description] = reply;
  const responses: Record<number, ReturnType<typeof response>> = { [status]: response(schema, description) };
  for (const [code, cause] of Object.entries(errors)) responses[Number(code)] = response('Error', cause);
  if (!needsNoToken) responses[401] = response('Error', 'The token is missing or wrong');
  const content = {
    'text/plain': { schema: { type: 'string' } },
    'application/json': { schema: { type: ['object', 'array'] } },
    'multipart/form-data': {
      schema: { type: 'object', properties: { file: { type: 'string', format: 'binary' } } },
    },
  };
  return {
    operationId,
    summary,
    security: needsNoToken && [],
    parameters: route
      .match(/(?<=:)\w+/g)
      ?.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } })),
    requestBody: body === undefined ? undefined : { description: body, required: true, content },
    responses,
  };
}

export type OpenApiDocument = ReturnType<typeof openApiDocument>;

export function openApiDocument(endpoints: readonly Endpoint[], targets: readonly Target[]) {
  const predicted = targets.map(({ name, unit }) => (unit === null ? name : `${name} (${unit})`)).join(', ');
  const paths: Record<string, Record<string, ReturnType<typeof operation>>> = {};
  for (const endpoint of endpoints) {
    const [method, path] = endpoint.route.replace(/:(\w+)/g, '{$1}').split(' ');
    (paths[path] ??= {})[method] = operation(endpoint);
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Latticework prediction service',
      version: productVersion(),
      description: `Its model predicts ${predicted}.`,
    },
    servers: [{ url: '/api/v1' }],
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: Object.fromEntries(
        Object.entries(SCHEMAS).map(([name, schema]) => [name, z.toJSONSchema(schema, { io: 'input' })]),
      ),
    },
  };
}
