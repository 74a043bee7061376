// NIST's JARVIS and ALIGNN: a record of labels with its structure under "atoms", or that structure alone.
import { z } from 'zod';
import { FileError } from '../../base/errors.ts';
import { createStructure, PERIODIC, pureSpecies } from '../../chem/structure.ts';
import { combineRows } from '../../chem/vector.ts';
import { tensorLabels, tensorOf, vectorLabels } from '../calculation-labels.ts';
import { idAndLabels } from '../labels.ts';
import type { ParsedStructure } from '../records.ts';
import { numberArray } from './ase-arrays.ts';
import { type DataRecord, isList, isRecord } from './decode.ts';
import { elementNamed, matrix, parseAs, vector } from './schemas.ts';

const atomsSchema = z.object({
  lattice_mat: matrix,
  coords: z.array(vector),
  elements: z.array(z.string()),
  cartesian: z.boolean().default(false),
});

function isAtoms(value: unknown): value is DataRecord {
  return isRecord(value) && 'lattice_mat' in value && 'coords' in value;
}

export function isJarvisEntry(value: unknown): value is DataRecord {
  return isAtoms(value) || (isRecord(value) && isAtoms(value.atoms));
}

/** The format states no units, so labels keep their names and values: "stresses" does not become our stress. */
export function readJarvisEntry(value: DataRecord): ParsedStructure {
  const entry: DataRecord = isAtoms(value) ? { atoms: value } : value;
  const { lattice_mat, coords, elements, cartesian } = parseAs(atomsSchema, entry.atoms, 'JARVIS structure');
  if (coords.length !== elements.length)
    throw new FileError('the JARVIS structure has not one position for each atom');
  const sites = coords.map((position, site) => ({
    position: cartesian ? position : combineRows(lattice_mat, position),
    species: pureSpecies(elementNamed(elements[site])),
  }));
  const numbersIn = (name: string): number[] =>
    (isList(entry[name]) ? numberArray.safeParse(entry[name]).data : undefined) ?? [];
  const [forces, stresses] = [numbersIn('forces'), tensorOf(numbersIn('stresses'))];
  const siteLabels = new Map(forces.length === 3 * sites.length ? vectorLabels('forces', forces) : []);
  for (const name of ['charges', 'magmoms'])
    if (numbersIn(name).length === sites.length) siteLabels.set(name, Float64Array.from(numbersIn(name)));
  const { ownId, labels } = idAndLabels([
    ...Object.entries(entry),
    ...(stresses ? tensorLabels('stresses', stresses) : []),
  ]);
  return {
    ownId: labels.get('jid')?.toString() ?? ownId,
    structure: createStructure(sites, lattice_mat, PERIODIC),
    labels,
    siteLabels,
    warnings: [],
  };
}
