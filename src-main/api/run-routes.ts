import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import { loadModel } from '../families/models.ts';
import { SPLITS } from '../learn/evaluation/splits.ts';
import { SUBJECT_KINDS } from '../subjects/subjects.ts';
import { deviceReport, trainingForm } from '../workbench/training.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { bodyOf, idIn, jsonOf, queryOf, wholeNumber } from './requests.ts';

export function runRoutes({ training, results, clusters }: Workbench): Hono {
  return new Hono()
    .get('/training-form', (context) =>
      context.json(trainingForm(queryOf(context, { kind: z.enum(SUBJECT_KINDS).default('structure') }).kind)),
    )
    .get('/devices', async (context) => context.json(await deviceReport()))
    .get('/runs', (context) => context.json(results.runs()))
    .post('/runs', async (context) => context.json(training.start(await jsonOf(context))))
    .post('/runs/:id/resume', (context) => context.json(training.resume(idIn(context))))
    .get('/runs/:id/epochs', (context) => context.json(results.epochs(idIn(context))))
    .get('/runs/:id/experiment', (context) => context.json(results.experimentOf(idIn(context))))
    .get('/runs/:id/predictions', (context) => {
      const { target, split, limit } = queryOf(context, {
        target: wholeNumber.default(0),
        split: z.enum(SPLITS).optional(),
        limit: wholeNumber.default(100),
      });
      return context.json(results.predictions(idIn(context), target, split, limit));
    })
    .get('/runs/:id/hull-pairs', (context) => context.json(results.hullPairs(idIn(context))))
    .get('/runs/:id/settings', (context) => context.json(results.settingsFile(idIn(context))))
    .get('/runs/:id/onnx', async (context) => {
      const { exportOnnx } = await import('../families/crystals/onnx/export-onnx.ts');
      return context.body(new Uint8Array(exportOnnx(loadModel(results.modelPath(idIn(context))))));
    })
    .get('/cluster', async (context) => context.json(await clusters.status()))
    .post('/cluster/cancel', async (context) => {
      await clusters.cancel(await bodyOf(context, { run: z.int().optional(), screen: z.int().optional() }));
      return context.json({});
    })
    .get('/runs/:id/model', async (context) =>
      context.body(await readFile(results.modelPath(idIn(context))), 200, {
        'Content-Type': 'application/octet-stream',
      }),
    );
}
