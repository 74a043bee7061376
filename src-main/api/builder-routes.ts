import { z } from 'zod';
import { toPlainStructure } from '../chem/structure.ts';
import { readPowderPattern } from '../formats/read-powder-pattern.ts';
import { buildCrystal } from '../symmetry/build-crystal.ts';
import { describeGroup } from '../symmetry/wyckoff.ts';
import { fileRoute, route } from './route.ts';

/** What needs no workspace: crystals from their space group, and measured patterns. */
export function builderRoutes() {
  const spaceGroup = z.string().max(100);
  return {
    'GET /space-group': route({ spaceGroup }, ({ spaceGroup }) => describeGroup(spaceGroup)),
    'POST /structures/built': route(
      { spaceGroup, cell: z.array(z.number()), sites: z.array(z.string().max(200)) },
      (recipe) => toPlainStructure(buildCrystal(recipe)),
    ),
    'POST /powder-patterns': fileRoute({ name: z.string() }, async ({ name }, request) => ({
      name,
      ...readPowderPattern(new Uint8Array(await request.arrayBuffer())),
    })),
  };
}
