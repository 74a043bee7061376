import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { siteCount, toPlainStructure } from '../chem/structure.ts';
import { MOST_SITES_FOR_SYMMETRY, standardCell } from '../symmetry/analysis.ts';
import { structureFacts } from '../workbench/structure-facts.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, modelName, nameSchema, wholeNumber } from './fields.ts';
import { plainStructure } from './plain-structure.ts';
import { route } from './route.ts';

/** Single structures: stored ones by their entry, and edited ones by their content. */
export function structureRoutes({ browsing, editing, predicting }: Workbench) {
  const predictionOptions = { model: modelName, reference: z.string().optional() };
  return {
    'GET /entries/:id': route({ id }, ({ id }) => browsing.entry(id)),
    'GET /entries/:id/grids/:grid': route({ id, grid: wholeNumber }, ({ id, grid }, context) =>
      context.body(Float32Array.from(browsing.gridValues(id, grid)).buffer),
    ),
    'PATCH /entries/:id': route({ id, excluded: z.boolean() }, ({ id, excluded }) => {
      editing.setExcluded(id, excluded);
    }),
    'PATCH /entries/:id/labels': route(
      { id, name: nameSchema, value: z.union([z.number(), z.string().min(1).max(10_000)]).nullable() },
      ({ id, name, value }) => {
        editing.setLabel(id, name, value);
      },
    ),
    'GET /entries/:id/prediction': route({ id, ...predictionOptions }, ({ id, model, reference }) =>
      predicting.predictEntry(id, model, reference),
    ),
    'POST /entries': route(
      { dataset: nameSchema, id: nameSchema, structure: plainStructure },
      ({ dataset, id, structure }) => ({ entry: editing.addStructure(dataset, id, structure) }),
    ),
    'POST /structures/prediction': route(
      { ...predictionOptions, structure: plainStructure },
      ({ structure, model, reference }) => predicting.predict(structure, model, reference),
    ),
    'POST /structures/facts': route({ structure: plainStructure }, ({ structure }) =>
      structureFacts(structure, MOST_SITES_FOR_SYMMETRY),
    ),
    'POST /structures/cell': route(
      { structure: plainStructure, kind: z.enum(['primitive', 'conventional']) },
      ({ structure, kind }) => {
        const cell = siteCount(structure) <= MOST_SITES_FOR_SYMMETRY ? standardCell(structure, kind) : null;
        if (cell === null)
          throw new UserError(
            'A standard cell needs a crystal of at most 2,500 sites in which no atoms overlap.',
          );
        return toPlainStructure(cell);
      },
    ),
  };
}
