import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { loadModel } from '../families/models.ts';
import { SPLITS } from '../learn/evaluation/splits.ts';
import { SUBJECT_KINDS } from '../subjects/subjects.ts';
import type { PickRequest } from '../workbench/potential-runs.ts';
import { trainingForm } from '../workbench/training.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, wholeNumber } from './fields.ts';
import { forwarded, route } from './route.ts';

export function runRoutes({ training, results, potentialRuns, clusters }: Workbench) {
  return {
    'GET /training-form': route({ kind: z.enum(SUBJECT_KINDS).default('structure') }, ({ kind }) =>
      trainingForm(kind),
    ),
    'GET /runs': route({}, () => results.runs()),
    // The settings differ from model to model, and the form learns them from the server.
    'POST /runs': forwarded({}, (request: object) => training.start(request)),
    'POST /runs/:id/resume': route({ id }, ({ id }) => training.resume(id)),
    'POST /runs/:id/again': route({ id }, ({ id }) => training.again(id)),
    'GET /runs/:id/epochs': route({ id }, ({ id }) => results.epochs(id)),
    'GET /runs/:id/experiment': route({ id }, ({ id }) => results.experimentOf(id)),
    'GET /runs/:id/predictions': route(
      {
        id,
        target: wholeNumber.default(0),
        split: z.enum(SPLITS).optional(),
        limit: wholeNumber.default(100),
      },
      ({ id, target, split, limit }) => results.predictions(id, target, split, limit),
    ),
    'GET /runs/:id/frames': route({ id }, ({ id }) => potentialRuns.report(id)),
    'GET /runs/:id/frames/:entry': route(
      { id, entry: id, frame: wholeNumber.optional() },
      ({ id, entry, frame }) => potentialRuns.compare(id, entry, frame),
    ),
    'POST /picks': forwarded({}, (request: PickRequest) => ({ job: potentialRuns.pick(request) })),
    'GET /runs/:id/hull-pairs': route({ id }, ({ id }) => results.hullPairs(id)),
    'GET /runs/:id/settings': route({ id }, ({ id }) => results.settingsFile(id)),
    'GET /runs/:id/onnx': route({ id }, async ({ id }, context) => {
      const { exportOnnx } = await import('../families/crystals/onnx/export-onnx.ts');
      return context.body(new Uint8Array(exportOnnx(loadModel(results.modelPath(id)))));
    }),
    'GET /runs/:id/model': route({ id }, async ({ id }, context) =>
      context.body(await readFile(results.modelPath(id)), 200, {
        'Content-Type': 'application/octet-stream',
      }),
    ),
    'GET /cluster': route({}, () => clusters.status()),
    'POST /cluster/cancel': route({ run: z.int().optional(), screen: z.int().optional() }, (which) =>
      clusters.cancel(which),
    ),
  };
}
