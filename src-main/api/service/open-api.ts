import { z } from 'zod';
import { MOST_SITES, MOST_STRUCTURES } from '../../jobs/prediction-queue.ts';
import type { Target } from '../../learn/model/targets.ts';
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
    })
    .optional()
    .describe('hullDistance in eV/atom and the probability of being stable, if the model can tell'),
  novelty: z.number().nullable().optional().describe('Distance from the training data; above 1 is unusual'),
  warnings: z.array(z.string()).optional().describe('Reasons to doubt the prediction'),
  error: z.string().optional().describe('Why this structure has no prediction; the others still have theirs'),
});

export const SCHEMAS = {
  Result: result,
  Results: z.object({ results: z.array(result).describe('A Result for each structure, in order') }),
  Job: z.object({
    id: z.string(),
    status: z.enum(['queued', 'running', 'done', 'failed']).describe('queued, running, done or failed'),
    results: z.array(result).optional().describe('Once it is done, a Result for each structure'),
    error: z.string().optional().describe('Why it failed'),
  }),
  Health: z.object({
    status: z.literal('ok'),
    version: z.string(),
    queued: z.int().describe('Requests that are waiting'),
  }),
  Error: z.object({ error: z.string().describe('One sentence that names the cause') }),
};

interface Operation {
  readonly operationId: string;
  readonly summary: string;
  readonly security?: readonly never[];
  readonly parameters?: readonly object[];
  readonly requestBody?: { readonly description: string; readonly required: true; readonly content: object };
  readonly responses: Readonly<Record<string, { readonly description: string; readonly content: object }>>;
}

export interface OpenApiDocument {
  readonly openapi: string;
  readonly info: { readonly title: string; readonly version: string; readonly description: string };
  readonly servers: readonly { readonly url: string }[];
  readonly security: readonly object[];
  readonly paths: Readonly<Record<string, Readonly<Record<string, Operation>>>>;
  readonly components: {
    readonly securitySchemes: object;
    readonly schemas: Readonly<Record<string, z.core.JSONSchema.JSONSchema>>;
  };
}

function reply(schema: keyof typeof SCHEMAS, description: string): Operation['responses'][string] {
  return {
    description: `${description} (${schema})`,
    content: { 'application/json': { schema: { $ref: `#/components/schemas/${schema}` } } },
  };
}

export function openApiDocument(
  targets: readonly Target[],
  limits: { bodyBytes: number; queue: number },
): OpenApiDocument {
  const requestBody = {
    description: `CIF text, a pymatgen structure as JSON, or a list of those dictionaries: at most ${String(MOST_STRUCTURES)} structures of ${String(MOST_SITES)} sites.`,
    required: true,
    content: {
      'text/plain': { schema: { type: 'string' } },
      'application/json': { schema: { type: ['object', 'array'] } },
    },
  } as const;
  const unauthorised = { 401: reply('Error', 'The token is missing or wrong') };
  const refusals = {
    ...unauthorised,
    413: reply('Error', `The body is larger than ${String(limits.bodyBytes)} bytes`),
    429: reply('Error', `${String(limits.queue)} requests are waiting; try again after Retry-After seconds`),
  };
  const predicted = targets.map(({ name, unit }) => (unit === null ? name : `${name} (${unit})`)).join(', ');
  return {
    openapi: '3.1.0',
    info: {
      title: 'Latticework prediction service',
      version: productVersion(),
      description: `Its model predicts ${predicted}.`,
    },
    servers: [{ url: '/api/v1' }],
    security: [{ token: [] }],
    paths: {
      '/predict': {
        post: {
          operationId: 'predict',
          summary: 'Predict, and wait for the answer',
          requestBody,
          responses: {
            200: reply('Results', 'The predictions'),
            400: reply('Error', 'No structure could be read or predicted'),
            ...refusals,
          },
        },
      },
      '/predictions': {
        post: {
          operationId: 'submit',
          summary: 'Start a job; those that wait are predicted together',
          requestBody,
          responses: {
            202: reply('Job', 'It is queued'),
            400: reply('Error', 'The body is empty'),
            ...refusals,
          },
        },
      },
      '/predictions/{id}': {
        get: {
          operationId: 'job',
          summary: 'A job and its results, which are kept until they are fetched, for at most an hour',
          parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
          responses: {
            200: reply('Job', 'Where it stands'),
            ...unauthorised,
            404: reply('Error', 'It is unknown or has expired'),
          },
        },
      },
      '/health': {
        get: {
          operationId: 'health',
          summary: 'Whether the service is up; needs no token',
          security: [],
          responses: { 200: reply('Health', 'It is') },
        },
      },
    },
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: Object.fromEntries(
        Object.entries(SCHEMAS).map(([name, schema]) => [name, z.toJSONSchema(schema, { io: 'input' })]),
      ),
    },
  };
}
