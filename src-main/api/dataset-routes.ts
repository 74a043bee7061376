import { z } from 'zod';
import { entryFilterSchema } from '../store/dataset-index.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, inJson, nameSchema, wholeNumber } from './fields.ts';
import { route } from './route.ts';

const field = z.union([z.literal('sites'), wholeNumber]);
const filter = inJson(entryFilterSchema).default({});
const axis = field.default('sites');
const page = {
  filter,
  sort: z.union([z.enum(['id', 'formula']), field]).optional(),
  descending: z.coerce.string<boolean>().pipe(z.stringbool()).optional(),
  offset: wholeNumber.default(0),
  limit: wholeNumber.max(1000).default(100),
};

export function datasetRoutes({ browsing, editing }: Workbench) {
  return {
    'GET /datasets': route({}, () => browsing.datasets()),
    'GET /datasets/:id/entries': route({ id, ...page }, ({ id, ...query }) => browsing.page(id, query)),
    'POST /datasets/:id/prepare': route({ id }, ({ id }) => browsing.prepare(id)),
    'GET /datasets/:id/histogram': route({ id, of: field, filter }, ({ id, of, filter }) =>
      browsing.histogram(id, of, filter),
    ),
    'GET /datasets/:id/elements': route({ id, of: axis, filter }, ({ id, of, filter }) =>
      browsing.byElement(id, of, filter),
    ),
    'GET /datasets/:id/scatter': route(
      { id, x: axis, y: axis, screen: wholeNumber.optional(), color: field.optional(), filter },
      ({ id, x, y, screen, color, filter }) =>
        browsing.scatter(id, screen === undefined ? { x, y } : { screen }, color, filter),
    ),
    'PATCH /datasets/:id': route({ id, name: nameSchema }, ({ id, name }) => {
      editing.rename(id, name);
    }),
    'PATCH /datasets/:id/labels/:label': route(
      { id, label: id, name: nameSchema, unit: nameSchema.nullable() },
      ({ id, label, name, unit }) => {
        editing.describeLabel(id, label, name, unit);
      },
    ),
    'POST /datasets/:id/copy': route(
      { id, filter: entryFilterSchema.default({}), into: nameSchema },
      ({ id, filter, into }) => ({ job: editing.copy(id, filter, into) }),
    ),
    'POST /datasets/:id/symmetry': route({ id }, ({ id }) => ({ job: editing.findSymmetry(id) })),
    'POST /datasets/:id/delete': route(
      { id, choice: z.union([z.array(z.int()), entryFilterSchema]).optional() },
      ({ id, choice }) => ({ item: editing.remove(id, choice) }),
    ),
    'GET /trash': route({}, () => editing.trash()),
    'POST /trash/:id/restore': route({ id }, ({ id }) => ({ dataset: editing.restore(id) })),
    'DELETE /trash': route({}, () => {
      editing.emptyTrash();
    }),
  };
}
