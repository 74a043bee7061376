import { Hono } from 'hono';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { siteCount, toPlainStructure } from '../chem/structure.ts';
import { MOST_SITES_FOR_SYMMETRY, standardCell } from '../symmetry/analysis.ts';
import { structureFacts } from '../workbench/structure-facts.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { plainStructure, structureOf } from './plain-structure.ts';
import { bodyOf, idIn, modelName, nameSchema, queryOf } from './requests.ts';

/** Single structures: stored ones by their entry, and edited ones by their content. */
export function structureRoutes({ browsing, editing, predicting }: Workbench): Hono {
  const predictionOptions = { model: modelName, reference: z.string().optional() };
  return new Hono()
    .get('/entries/:id', (context) => context.json(browsing.entry(idIn(context))))
    .patch('/entries/:id', async (context) => {
      editing.setExcluded(idIn(context), (await bodyOf(context, { excluded: z.boolean() })).excluded);
      return context.json({});
    })
    .patch('/entries/:id/labels', async (context) => {
      const { name, value } = await bodyOf(context, {
        name: nameSchema,
        value: z.union([z.number(), z.string().min(1).max(10_000)]).nullable(),
      });
      editing.setLabel(idIn(context), name, value);
      return context.json({});
    })
    .get('/entries/:id/prediction', async (context) => {
      const { model, reference } = queryOf(context, predictionOptions);
      return context.json(await predicting.predictEntry(idIn(context), model, reference));
    })
    .post('/entries', async (context) => {
      const { dataset, id, structure } = await bodyOf(context, {
        dataset: nameSchema,
        id: nameSchema,
        structure: plainStructure,
      });
      return context.json({ entry: editing.addStructure(dataset, id, structureOf(structure)) });
    })
    .post('/structures/prediction', async (context) => {
      const { structure, model, reference } = await bodyOf(context, {
        ...predictionOptions,
        structure: plainStructure,
      });
      return context.json(await predicting.predict(structureOf(structure), model, reference));
    })
    .post('/structures/facts', async (context) => {
      const { structure } = await bodyOf(context, { structure: plainStructure });
      return context.json(structureFacts(structureOf(structure), MOST_SITES_FOR_SYMMETRY));
    })
    .post('/structures/cell', async (context) => {
      const body = await bodyOf(context, {
        structure: plainStructure,
        kind: z.enum(['primitive', 'conventional']),
      });
      const structure = structureOf(body.structure);
      const cell =
        siteCount(structure) <= MOST_SITES_FOR_SYMMETRY ? standardCell(structure, body.kind) : null;
      if (cell === null)
        throw new UserError(
          'A standard cell needs a crystal of at most 2,500 sites in which no atoms overlap.',
        );
      return context.json(toPlainStructure(cell));
    });
}
