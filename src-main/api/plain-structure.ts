import { z } from 'zod';
import { ELEMENT_COUNT } from '../chem/elements.ts';
import { WHOLLY_FIXED } from '../chem/fixed-sites.ts';
import { createStructure, type PlainStructure, type Structure } from '../chem/structure.ts';
import { vectorAt } from '../chem/vector.ts';
import { matrix } from '../formats/data/schemas.ts';

/** A structure in a request, as `toPlainStructure` writes it. */
export const plainStructure: z.ZodType<Structure, PlainStructure> = z
  .object({
    lattice: matrix.nullable(),
    pbc: z.tuple([z.boolean(), z.boolean(), z.boolean()]),
    species: z.array(
      z
        .array(z.object({ atomicNumber: z.int().min(1).max(ELEMENT_COUNT), occupancy: z.number().gt(0) }))
        .min(1),
    ),
    positions: z.array(z.number()),
    speciesOfSite: z.array(z.int().min(0)),
    fixed: z.array(z.int().min(0).max(WHOLLY_FIXED)).optional(),
  })
  .refine(
    ({ species, positions, speciesOfSite }) =>
      positions.length === 3 * speciesOfSite.length && speciesOfSite.every((kind) => kind < species.length),
    'must have a position and a species for each site',
  )
  .refine(
    ({ speciesOfSite, fixed = speciesOfSite }) => fixed.length === speciesOfSite.length,
    'must have a mask in fixed for each site',
  )
  .transform(({ lattice, pbc, species, positions, speciesOfSite, fixed }) => {
    const sites = speciesOfSite.map((kind, site) => ({
      position: vectorAt(positions, site),
      species: species[kind],
      fixed: fixed?.[site],
    }));
    return createStructure(sites, lattice, pbc);
  });
