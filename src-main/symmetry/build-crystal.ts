// A crystal from its space group, lattice constants and sites, as papers and handbooks list them.
import { quote, UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { latticeOrExplain, MOST_BUILT_SITES } from '../chem/building.ts';
import { parseCoordinate } from '../chem/coordinate-terms.ts';
import { atomicNumberOf } from '../chem/elements.ts';
import { overfullSites } from '../chem/structure-checks.ts';
import type { Structure } from '../chem/structure.ts';
import { type AsymmetricSite, expandAsymmetricUnit } from '../chem/symmetry-expansion.ts';
import { type Vec3, vectorAt, vectorOf } from '../chem/vector.ts';
import { operationsOf, type Setting } from './settings.ts';
import { cellOf, placeOn, settingsOfGroup, wyckoffPositions } from './wyckoff.ts';

export interface CrystalRecipe {
  readonly spaceGroup: string;
  /** The lattice constants that the group leaves free, in Å and degrees: a for a cubic crystal, a and c for a hexagonal one. */
  readonly cell: readonly number[];
  /**
   * Each is an element with a Wyckoff position and its free coordinates ("O 4f 0.305"), or with three coordinates
   * ("Mg 1/3 2/3 1/4"). "Fe:0.5" is half an atom.
   */
  readonly sites: readonly string[];
}

/** Å. The search for coinciding atoms needs a cell that can hold one. */
const [SHORTEST_EDGE, LONGEST_EDGE] = [1, 1000];

function numberIn(text: string): number {
  const factors = /[xyz]/.test(text) ? undefined : parseCoordinate(text.replace('−', '-').replace(',', '.'));
  if (factors === undefined) throw new UserError(`${quote(text)} is not a number.`);
  return factors[3];
}

function positionOf(setting: Setting, [first = '', ...rest]: readonly string[]): Vec3 {
  if (!/^\d*[a-z]$/i.test(first)) {
    if (rest.length !== 2) throw new UserError('A site needs a Wyckoff position, or three coordinates.');
    return vectorAt([first, ...rest].map(numberIn), 0);
  }
  const all = wyckoffPositions(setting);
  const position = all.find(({ name }) => name === first || name.replace(/\d+/, '') === first);
  if (position === undefined)
    throw new UserError(
      `This space group has no position ${first}; it has ${all.map(({ name }) => name).join(', ')}.`,
    );
  const { name, free, coordinates } = position;
  if (rest.length !== free.length)
    throw new UserError(
      `The position ${name} is ${coordinates}, so it takes ${counted(free.length, 'coordinate')}.`,
    );
  return placeOn(
    position,
    vectorOf((axis) => numberIn(rest[free.indexOf('xyz'[axis])] ?? '0')),
  );
}

function siteOf(setting: Setting, text: string): AsymmetricSite {
  const [occupant, ...place] = text.trim().split(/,?\s+|(?<=[a-z]),/i);
  const [symbol, share = '1'] = occupant.split(':');
  const [atomicNumber, occupancy] = [atomicNumberOf(symbol), numberIn(share)];
  if (atomicNumber === undefined) throw new UserError(`${quote(symbol)} is not the symbol of an element.`);
  if (!(occupancy > 0 && occupancy <= 1)) throw new UserError('An occupancy is above 0, and at most 1.');
  return { atomicNumber, occupancy, fractional: positionOf(setting, place) };
}

export function buildCrystal({ spaceGroup, cell, sites }: CrystalRecipe): Structure {
  const [setting] = settingsOfGroup(spaceGroup);
  const [parameters, operations] = [cellOf(setting, cell), operationsOf(setting)];
  if (!parameters.lengths.every((length) => length >= SHORTEST_EDGE && length <= LONGEST_EDGE))
    throw new UserError(`The edges of a cell are from ${SHORTEST_EDGE} to ${LONGEST_EDGE} Å long.`);
  if (sites.length === 0 || sites.length * operations.length > MOST_BUILT_SITES)
    throw new UserError(
      `A crystal of this group is built from 1 to ${counted(Math.floor(MOST_BUILT_SITES / operations.length), 'site')}.`,
    );
  const rows = sites.map((text) => siteOf(setting, text));
  const { structure } = expandAsymmetricUnit(rows, operations, latticeOrExplain(parameters));
  if (overfullSites(structure).length > 0)
    throw new UserError('Two atoms are in one place; move one, or give each a share of the site.');
  return structure;
}
