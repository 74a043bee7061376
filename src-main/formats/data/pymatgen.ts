import { z } from 'zod';
import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { createStructure, mergeOccupants, NOT_PERIODIC, PERIODIC } from '../../chem/structure.ts';
import { combineRows } from '../../chem/vector.ts';
import { parseMoveFlags } from '../fixed-flags.ts';
import { idAndLabels } from '../labels.ts';
import type { ParsedStructure, SiteLabels } from '../records.ts';
import { type DataRecord, isList, isRecord } from './decode.ts';
import { elementNamed, matrix, parseAs, vector } from './schemas.ts';
import { labelsOfArrays } from '../array-labels.ts';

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

/** A NumPy array is written as a record, with its items in `data`, and a magnetic moment with them in `moment`. */
function itemsOf(value: unknown): unknown {
  return isRecord(value) ? (value.data ?? value.moment) : value;
}

function numbersOf(value: unknown): number[] | undefined {
  const items = itemsOf(value);
  return isList(items) && items.every((item) => typeof item === 'number') ? [...items] : undefined;
}

/** Numbers, and vectors of three. */
function siteLabelsOf(sites: readonly DataRecord[]): SiteLabels {
  const labels = new Map<string, Float64Array>();
  const set = (name: string, site: number, value: number): void => {
    const values = labels.get(name) ?? new Float64Array(sites.length).fill(NaN);
    labels.set(name, values);
    values[site] = value;
  };
  for (const [site, properties] of sites.entries())
    for (const [name, own] of Object.entries(properties)) {
      const vector = name === 'selective_dynamics' ? undefined : numbersOf(own);
      if (typeof own === 'number') set(name, site, own);
      else if (vector?.length === 3)
        for (const [axis, value] of vector.entries()) set(`${name}_${'xyz'[axis]}`, site, value);
    }
  return labels;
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
    const flags = itemsOf(properties?.selective_dynamics);
    const fixed = isList(flags) ? parseMoveFlags(flags.map(String)) : undefined;
    return { position, species: mergeOccupants(occupants), fixed };
  });
  const { ownId, labels } = idAndLabels(Object.entries(rest.properties ?? {}));
  // Six numbers are ASE's stress. A matrix may as well be VASP's, in kilobars and of the other sign.
  for (const [name, own] of Object.entries(rest.properties ?? {})) {
    const numbers = numbersOf(own);
    if (numbers?.length === 6)
      for (const pair of labelsOfArrays([[name, numbers]], 0).labels) labels.set(...pair);
  }
  return {
    ownId,
    labels,
    structure: createStructure(
      sites,
      lattice?.matrix ?? null,
      lattice ? (lattice.pbc ?? PERIODIC) : NOT_PERIODIC,
    ),
    siteLabels: siteLabelsOf(real.map((site) => site.properties ?? {})),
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
