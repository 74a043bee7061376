// A structure entry of the OPTIMADE specification, version 1.
import { z } from 'zod';
import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { createStructure, mergeOccupants } from '../../chem/structure.ts';
import { vectorOf } from '../../chem/vector.ts';
import { idAndLabels } from '../labels.ts';
import type { ParsedStructure } from '../records.ts';
import { type DataRecord, isRecord } from './decode.ts';
import { elementNamed, parseAs, vector } from './schemas.ts';

const row = z.array(z.number().nullable()).length(3);

const entrySchema = z.object({
  id: z.union([z.string(), z.number()]).nullish(),
  attributes: z.looseObject({
    cartesian_site_positions: z.array(vector),
    species_at_sites: z.array(z.string()),
    species: z
      .array(
        z.object({
          name: z.string(),
          chemical_symbols: z.array(z.string()),
          concentration: z.array(z.number()).nullish(),
        }),
      )
      .nullish(),
    lattice_vectors: z.array(row).length(3).nullish(),
    dimension_types: z.array(z.number()).length(3).nullish(),
    structure_features: z.array(z.string()).nullish(),
    assemblies: z
      .array(
        z.object({ sites_in_groups: z.array(z.array(z.int())), group_probabilities: z.array(z.number()) }),
      )
      .nullish(),
  }),
});

export function isOptimadeEntry(value: unknown): value is DataRecord {
  return (
    isRecord(value) &&
    isRecord(value.attributes) &&
    (value.type === 'structures' || 'species_at_sites' in value.attributes)
  );
}

/** A provider's own fields begin with "_"; records among them give names with dots. JARVIS writes −99999 for none. */
function* providerFields(record: DataRecord, prefix = ''): Generator<[string, unknown]> {
  for (const [name, value] of Object.entries(record)) {
    if (prefix === '' && !name.startsWith('_')) continue;
    if (isRecord(value)) yield* providerFields(value, `${prefix}${name}.`);
    else if (value !== -99999) yield [prefix + name, value];
  }
}

export function readOptimadeEntry(value: unknown): ParsedStructure {
  const { id, attributes } = parseAs(entrySchema, value, 'OPTIMADE entry');
  const {
    cartesian_site_positions: positions,
    species_at_sites: names,
    lattice_vectors: vectors,
  } = attributes;
  if (positions.length !== names.length)
    throw new FileError('the OPTIMADE entry has not one species for each position');
  // The groups of an assembly are alternatives, so a site is there as often as its group.
  const chances = positions.map(() => 1);
  for (const { sites_in_groups: groups, group_probabilities: shares } of attributes.assemblies ?? [])
    for (const [group, members] of groups.entries())
      for (const site of members) if (site in chances) chances[site] = shares.at(group) ?? 1;
  const all = names.map((name, site) => {
    const defined = attributes.species?.find((species) => species.name === name);
    if (defined === undefined && attributes.species?.length)
      throw new FileError(`the species ${quote(name)} is not defined`);
    const occupants = (defined?.chemical_symbols ?? [name]).flatMap((symbol, index) => {
      const occupancy = chances[site] * (defined?.concentration?.at(index) ?? 1);
      return symbol === 'vacancy' || symbol === 'X' || occupancy <= 0
        ? []
        : [{ atomicNumber: elementNamed(symbol), occupancy }];
    });
    return { position: positions[site], species: mergeOccupants(occupants) };
  });
  const sites = all.filter(({ species }) => species.length > 0);
  const [a, b, c] = (vectors ?? []).map((own) => vectorOf((axis) => own[axis] ?? 0));
  const repeats = (axis: number): boolean =>
    attributes.dimension_types
      ? attributes.dimension_types[axis] === 1
      : vectors?.[axis].includes(null) === false;
  const hasUnplaced =
    attributes.structure_features?.some(
      (feature) => feature === 'implicit_atoms' || feature === 'site_attachments',
    ) === true;
  return {
    ownId: id === null || id === undefined ? undefined : String(id),
    labels: idAndLabels(providerFields(attributes)).labels,
    structure: createStructure(sites, vectors?.flat().some(Boolean) === true ? [a, b, c] : null, [
      repeats(0),
      repeats(1),
      repeats(2),
    ]),
    warnings: [
      sites.length < all.length &&
        `Left out ${counted(all.length - sites.length, 'vacant or non-chemical site')}.`,
      hasUnplaced && 'The entry has further atoms without positions, which are left out.',
    ].filter((warning) => warning !== false),
  };
}
