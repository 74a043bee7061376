import { z } from 'zod';
import { MOST_ASSESSED_SITES } from '../../jobs/potential/assessment-queue.ts';
import { MOST_SITES, MOST_STRUCTURES } from '../../jobs/prediction-queue.ts';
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
  const bodyOf = (sites: number): Operation['requestBody'] => ({
    description: `CIF text, a pymatgen structure as JSON, or a list of those dictionaries: at most ${String(MOST_STRUCTURES)} structures of ${String(sites)} sites.`,
    required: true,
    content: {
      'text/plain': { schema: { type: 'string' } },
      'application/json': { schema: { type: ['object', 'array'] } },
    },
  });
  const unauthorised = { 401: reply('Error', 'The token is missing or wrong') };
  const refusals = {
    ...unauthorised,
    413: reply('Error', `The body is larger than ${String(limits.bodyBytes)} bytes`),
    429: reply('Error', `${String(limits.queue)} requests are waiting; try again after Retry-After seconds`),
  };
  const unready = { 503: reply('Error', 'The potential or the known phases are not downloaded') };
  const fetching = (operationId: string, schema: 'Job' | 'AssessmentJob'): Operation => ({
    operationId,
    summary: 'A job and its results, which are kept until they are fetched, for at most an hour',
    parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
    responses: {
      200: reply(schema, 'Where it stands'),
      ...unauthorised,
      404: reply('Error', 'It is unknown or has expired'),
    },
  });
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
          requestBody: bodyOf(MOST_SITES),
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
          requestBody: bodyOf(MOST_SITES),
          responses: {
            202: reply('Job', 'It is queued'),
            400: reply('Error', 'The body is empty'),
            ...refusals,
          },
        },
      },
      '/predictions/{id}': { get: fetching('job', 'Job') },
      '/assess': {
        post: {
          operationId: 'assess',
          summary: 'Relax crystals, and wait for their verdicts',
          requestBody: bodyOf(MOST_ASSESSED_SITES),
          responses: {
            200: reply('Assessments', 'The verdicts'),
            400: reply('Error', 'No structure could be read'),
            ...refusals,
            ...unready,
          },
        },
      },
      '/assessments': {
        post: {
          operationId: 'submitAssessment',
          summary: 'Start a job that does the same',
          requestBody: bodyOf(MOST_ASSESSED_SITES),
          responses: {
            202: reply('AssessmentJob', 'It is queued'),
            400: reply('Error', 'The body is empty'),
            ...refusals,
            ...unready,
          },
        },
      },
      '/assessments/{id}': { get: fetching('assessmentJob', 'AssessmentJob') },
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
