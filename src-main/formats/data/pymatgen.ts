import { z } from 'zod';
import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { createStructure, mergeOccupants, NOT_PERIODIC, PERIODIC } from '../../chem/structure.ts';
import { combineRows } from '../../chem/vector.ts';
import { parseMoveFlags } from '../fixed-flags.ts';
import { idAndLabels } from '../labels.ts';
import type { ParsedStructure } from '../records.ts';
import { type DataRecord, isList, isRecord } from './decode.ts';
import { elementNamed, matrix, parseAs, vector } from './schemas.ts';

const properties = z.record(z.string(), z.unknown()).nullish();

const structureSchema = z.object({
  lattice: z.object({ matrix, pbc: z.tuple([z.boolean(), z.boolean(), z.boolean()]).nullish() }).nullish(),
  sites: z.array(
    z.object({
      species: z.array(z.object({ element: z.string(), occu: z.number().min(0).nullish() })).min(1),
      abc: vector.nullish(),
      xyz: vector.nullish(),
      properties,
    }),
  ),
  properties,
});

/** A Structure, a Molecule or one of their kin, such as a Slab. */
export function isPymatgen(value: unknown): value is DataRecord {
  return (
    isRecord(value) &&
    isList(value.sites) &&
    ('lattice' in value || '@class' in value || (isRecord(value.sites[0]) && 'species' in value.sites[0]))
  );
}

export function readPymatgen(value: unknown): ParsedStructure {
  const { lattice, sites: all, ...rest } = parseAs(structureSchema, value, 'pymatgen structure');
  const isReal = ({ element, occu }: { element: string; occu?: number | null }): boolean =>
    occu !== 0 && !/^X(?!e)/.test(element);
  const real = all.filter(({ species }) => species.some(isReal));
  const sites = real.map(({ species, abc, xyz, properties }, index) => {
    const position = lattice && abc ? combineRows(lattice.matrix, abc) : xyz;
    if (!position) throw new FileError(`site ${String(index + 1)} has no position`);
    const occupants = species
      .filter(isReal)
      .map(({ element, occu }) => ({ atomicNumber: elementNamed(element), occupancy: occu ?? 1 }));
    // A NumPy array is written as a record, with its items in `data`.
    const given = properties?.selective_dynamics;
    const flags = isRecord(given) ? given.data : given;
    const fixed = isList(flags) ? parseMoveFlags(flags.map(String)) : undefined;
    return { position, species: mergeOccupants(occupants), fixed };
  });
  const names = new Set(
    real.flatMap((site) =>
      Object.entries(site.properties ?? {}).flatMap(([name, own]) => (typeof own === 'number' ? [name] : [])),
    ),
  );
  const numberAt = (own: unknown): number => (typeof own === 'number' ? own : NaN);
  return {
    ...idAndLabels(Object.entries(rest.properties ?? {})),
    structure: createStructure(
      sites,
      lattice?.matrix ?? null,
      lattice ? (lattice.pbc ?? PERIODIC) : NOT_PERIODIC,
    ),
    siteLabels: new Map(
      [...names].map((name) => [name, Float64Array.from(real, (site) => numberAt(site.properties?.[name]))]),
    ),
    warnings:
      real.length < all.length
        ? [`Left out ${counted(all.length - real.length, 'dummy or empty site')}.`]
        : [],
  };
}

export function isPymatgenEntry(value: unknown): value is DataRecord {
  return (
    isRecord(value) &&
    isPymatgen(value.structure) &&
    typeof value.energy === 'number' &&
    'correction' in value
  );
}

/** A ComputedStructureEntry. Its energy is the corrected one, for the whole cell. */
export function readPymatgenEntry({
  structure,
  energy,
  correction,
  entry_id: id,
  data,
}: DataRecord): ParsedStructure {
  const parsed = readPymatgen(structure);
  const own = idAndLabels([
    ['id', isRecord(id) ? id.identifier : id],
    ['energy', Number(energy) + (typeof correction === 'number' ? correction : 0)],
    ...Object.entries(isRecord(data) ? data : {}),
  ]);
  return {
    ...parsed,
    ownId: own.ownId ?? parsed.ownId,
    labels: new Map([...parsed.labels, ...own.labels]),
    units: new Map([['energy', 'eV']]),
  };
}
