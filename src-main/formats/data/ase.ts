import { z } from 'zod';
import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import { maskAxes } from '../../chem/fixed-sites.ts';
import { createStructure, pureSpecies } from '../../chem/structure.ts';
import { diagonalMatrix, vectorAt } from '../../chem/vector.ts';
import { idAndLabels } from '../labels.ts';
import type { ParsedStructure } from '../records.ts';
import { flatten, numberArray } from './ase-arrays.ts';
import { readConstraints } from './ase-constraints.ts';
import { type DataRecord, isRecord } from './decode.ts';
import { parseAs } from './schemas.ts';
import { convertStatedUnits, labelsOfArrays } from '../array-labels.ts';
import { LABEL_UNITS } from '../calculation-labels.ts';

const sparseArray = z.preprocess(flatten, z.array(z.union([z.number(), z.nan()]).nullable()));
const keys = z.record(z.string(), z.unknown()).nullish();

const rowSchema = z.looseObject({
  numbers: z.preprocess(flatten, z.array(z.int().min(0).max(ELEMENT_COUNT))),
  positions: numberArray,
  cell: numberArray.nullish(),
  pbc: numberArray.nullish(),
  constraints: z.unknown().optional(),
  key_value_pairs: keys,
  info: keys,
  energy: z.number().nullish(),
  free_energy: z.number().nullish(),
  magmom: z.number().nullish(),
  data: keys.catch(undefined),
});

/** A row's `data` may hold anything. Of its single numbers, only energies are taken for labels. */
function numbersIn(data: DataRecord | null | undefined): DataRecord {
  return Object.fromEntries(Object.entries(data ?? {}).filter(([name]) => /energy$/i.test(name)));
}

export function isAseRow(value: unknown): value is DataRecord {
  return isRecord(value) && 'numbers' in value && 'positions' in value;
}

/** A row of an ASE database, from JSON or from SQLite. */
export function readAseRow(value: unknown): ParsedStructure {
  const {
    numbers,
    positions,
    cell,
    pbc,
    constraints,
    energy,
    free_energy,
    magmom,
    key_value_pairs,
    info,
    data,
    ...others
  } = parseAs(rowSchema, value, 'ASE row');
  if (positions.length !== 3 * numbers.length)
    throw new FileError('the ASE row has not one position for each atom');
  if (cell && ![3, 9].includes(cell.length)) throw new FileError('the ASE row has no usable cell');
  const real = [...numbers.keys()].filter((site) => numbers[site] > 0);
  const given = cell?.some(Boolean) === true ? cell : undefined;
  const lattice =
    given &&
    (given.length === 3
      ? diagonalMatrix(vectorAt(given, 0))
      : ([vectorAt(given, 0), vectorAt(given, 1), vectorAt(given, 2)] as const));
  const repeats = (axis: number): boolean => Boolean(pbc?.[axis % pbc.length]);
  const box = { lattice: lattice ?? null, pbc: [repeats(0), repeats(1), repeats(2)] } as const;
  const { masks, warnings } = readConstraints(constraints, numbers.length, maskAxes(box));
  const sites = real.map((site) => ({
    position: vectorAt(positions, site),
    species: pureSpecies(numbers[site]),
    fixed: masks[site],
  }));
  if (real.length < numbers.length)
    warnings.push(`Left out ${counted(numbers.length - real.length, 'dummy atom')}.`);
  const pairs = Object.entries({
    energy,
    free_energy,
    magmom,
    ...numbersIn(data),
    ...info,
    ...key_value_pairs,
  });
  const arrays = Object.entries({ ...data, ...info, ...others }).flatMap(([name, given]) => {
    const parsed = sparseArray.safeParse(given);
    return parsed.success ? [[name, parsed.data.map((item) => item ?? NaN)] as const] : [];
  });
  const { ownId, labels } = idAndLabels(pairs);
  const fromArrays = labelsOfArrays(arrays, numbers.length);
  for (const pair of fromArrays.labels) labels.set(...pair);
  const siteLabels = new Map(
    [...fromArrays.siteLabels].map(([name, values]) => [
      name,
      Float64Array.from(real, (site) => values[site]),
    ]),
  );
  warnings.push(...convertStatedUnits(labels, siteLabels));
  return {
    ownId,
    labels,
    structure: createStructure(sites, box.lattice, box.pbc),
    units: LABEL_UNITS,
    siteLabels,
    warnings,
  };
}
