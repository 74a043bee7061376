import { z } from 'zod';
import { screeningFilterSchema } from '../store/screenings.ts';
import type { ScreeningRequest, SubstitutionRequest } from '../workbench/screening.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, wholeNumber } from './fields.ts';
import { fileRoute, forwarded, route } from './route.ts';

const key = z.string();
const filtered = { id, ...screeningFilterSchema.shape };

export function stabilityRoutes({ hulls, screening, dft }: Workbench) {
  return {
    'GET /references': route({}, () => hulls.references()),
    'POST /references': fileRoute(
      {
        name: z.string().min(1).max(200),
        energy: z.string().optional(),
        energyUnit: z.string().optional(),
        replaces: key.optional(),
      },
      async ({ name, energy, energyUnit, replaces }, request) =>
        hulls.addTable(
          name,
          Buffer.from(await request.arrayBuffer()),
          { column: energy, unit: energyUnit, madeWith: 'form' },
          replaces,
        ),
    ),
    'DELETE /references/:key': route({ key }, ({ key }) => {
      hulls.removeTable(key);
    }),
    'GET /references/:key/systems': route({ key }, ({ key }) => hulls.systems(key)),
    'GET /references/:key/diagram': route(
      { key, system: z.string().max(200), screen: wholeNumber.optional() },
      ({ key, system, screen }) => hulls.diagram(key, system, screen),
    ),
    'GET /screens': route({}, () => screening.list()),
    'POST /screens': forwarded({}, (request: ScreeningRequest) => screening.start(request)),
    'POST /screens/:id/resume': route({ id }, ({ id }) => ({ job: screening.resume(id) })),
    'DELETE /screens/:id': route({ id }, ({ id }) => {
      screening.remove(id);
    }),
    'GET /screens/:id/entries': route(
      { ...filtered, offset: wholeNumber.default(0), limit: wholeNumber.max(1000).default(50) },
      ({ id, offset, limit, ...filter }) => screening.page(id, filter, offset, limit),
    ),
    'GET /screens/:id/suggestions': route(
      {
        ...filtered,
        count: wholeNumber.min(1).max(1000).default(10),
        exploration: z.coerce.number<number>().min(0).max(5).default(1),
      },
      ({ id, count, exploration, ...filter }) => screening.suggest(id, filter, count, exploration),
    ),
    'GET /dft-results': route(
      { screen: wholeNumber.optional(), entry: wholeNumber.optional(), reference: key.optional() },
      (choice) => Array.fromAsync(dft.list(choice)),
    ),
    'POST /dft-results/hull': route({ entries: z.array(id).min(1) }, ({ entries }) => dft.addToHull(entries)),
    'POST /substitutions': forwarded({}, (request: SubstitutionRequest) => ({
      job: screening.substitute(request),
    })),
  };
}
