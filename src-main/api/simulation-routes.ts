import { z } from 'zod';
import { exploreSettingsSchema } from '../jobs/properties/explore.ts';
import { screeningFilterSchema } from '../store/screenings.ts';
import { dynamicsRequestSchema } from '../workbench/dynamics-runs.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, nameSchema, potentialName } from './fields.ts';
import { plainStructure } from './plain-structure.ts';
import { route } from './route.ts';

/** The jobs that simulate with a potential. */
export function simulationRoutes({ reports, dynamicsRuns, exploring, screening }: Workbench) {
  const choices = { potential: potentialName, reference: z.string().optional() };
  return {
    'POST /reports': route(
      { name: nameSchema, structure: plainStructure, ...choices },
      ({ name, structure, ...chosen }) => ({
        job: reports.start(name, structure, chosen),
      }),
    ),
    'GET /reports/:id': route({ id }, ({ id }) => reports.get(id)),
    'POST /screens/:id/checks': route(
      { id, count: z.number(), filter: screeningFilterSchema },
      ({ id, count, filter }) => ({
        job: screening.check(id, count, filter),
      }),
    ),
    'POST /dynamics': route(
      { ...dynamicsRequestSchema.shape, potential: potentialName, structure: plainStructure },
      ({ structure, ...request }) => dynamicsRuns.start(structure, request),
    ),
    'POST /entries/:id/dynamics': route(
      { id, picoseconds: z.number().optional() },
      ({ id, picoseconds }) => ({
        job: dynamicsRuns.resume(id, picoseconds),
      }),
    ),
    'GET /explorations': route({}, () => exploring.list()),
    'POST /explorations': route(
      { quest: z.union([z.string().max(200), plainStructure]), ...exploreSettingsSchema.shape, ...choices },
      ({ quest, potential, reference, ...settings }) => ({
        job: exploring.start(quest, settings, { potential, reference }),
      }),
    ),
    'GET /explorations/:id': route({ id }, ({ id }) => exploring.get(id)),
    'DELETE /explorations/:id': route({ id }, ({ id }) => {
      exploring.remove(id);
    }),
  };
}
