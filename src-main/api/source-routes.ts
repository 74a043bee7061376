import { z } from 'zod';
import { LOOKUP_KINDS } from '../sources/pubchem.ts';
import type { FetchRequest, SearchRequest } from '../workbench/fetching.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { id, nameSchema } from './fields.ts';
import { forwarded, route } from './route.ts';

/** Whatever reaches out to a service is a POST, so that nothing prefetches it. */
export function sourceRoutes({ fetching }: Workbench) {
  const withKey = async <T>(work: () => T | Promise<T>): Promise<T> => {
    await fetching.unlockKey();
    return work();
  };
  return {
    'GET /sources': route({}, () => withKey(() => fetching.sources())),
    // Checked by hand: a schema's message would quote the key.
    'POST /sources/key': route({ key: z.unknown() }, ({ key }) =>
      fetching.setKey(typeof key === 'string' ? key : null),
    ),
    'POST /sources/count': forwarded({}, (request: SearchRequest) => withKey(() => fetching.count(request))),
    'POST /fetches': forwarded({}, (request: FetchRequest) =>
      withKey(() => ({ job: fetching.start(request) })),
    ),
    'POST /fetches/:id/resume': route({ id }, ({ id }) => withKey(() => ({ job: fetching.resume(id) }))),
    'DELETE /fetches/:id': route({ id }, ({ id }) => {
      fetching.discard(id);
    }),
    'POST /compounds/search': route(
      { kind: z.enum(LOOKUP_KINDS), text: z.string().trim().min(1).max(5000) },
      ({ kind, text }) => fetching.lookUp(kind, text),
    ),
    'POST /entries/:id/compounds': route({ id }, ({ id }) => fetching.lookUpStructure(id)),
    'POST /compounds/:id/import': route({ id, dataset: nameSchema }, async ({ id, dataset }) => ({
      entry: await fetching.addCompound(id, dataset),
    })),
  };
}
