// What a space group leaves free: of its cell, and of an atom on each Wyckoff position.
import { quote, UserError } from '../base/errors.ts';
import { parseCoordinate } from '../chem/coordinate-terms.ts';
import type { CellParameters } from '../chem/lattice.ts';
import { type Vec3, vectorAt, vectorOf } from '../chem/vector.ts';
import { crystalSystemOf } from './analysis.ts';
import { moyo } from './moyo.ts';
import { operationsOf, type Setting, settingsOfName, settingsOfNumber } from './settings.ts';

export interface WyckoffPosition {
  /** With its multiplicity, as in "4a". */
  readonly name: string;
  readonly multiplicity: number;
  /** As in "x,2x,1/4". */
  readonly coordinates: string;
  /** Those of x, y and z that it has. */
  readonly free: readonly string[];
}

export const CELL_CONSTANTS = ['a', 'b', 'c', 'alpha', 'beta', 'gamma'] as const;
export type CellConstant = (typeof CELL_CONSTANTS)[number];

/** A number or a Hermann–Mauguin name, which may end in a setting such as ":2" or ":H". The most usual setting comes first. */
export function settingsOfGroup(group: string): Setting[] {
  const [, number = '', suffix = ''] = /^\s*(\d+)\s*(?::\s*(\w+)\s*)?$/.exec(group) ?? [];
  const found =
    number === ''
      ? settingsOfName(group)
      : settingsOfNumber(Number(number)).filter(({ setting }) => setting.startsWith(suffix));
  if (found.length === 0)
    throw new UserError(
      `${quote(group)} is no space group; give a number from 1 to 230, or a name such as Fm-3m.`,
    );
  return found;
}

/** The most special first. */
export function wyckoffPositions({ hall_number: hall }: Setting): WyckoffPosition[] {
  return moyo()
    .wyckoff_positions(hall)
    .map(({ multiplicity, letter, coordinates }) => ({
      name: `${multiplicity}${letter}`,
      multiplicity,
      coordinates,
      free: ['x', 'y', 'z'].filter((name) => coordinates.includes(name)),
    }))
    .sort((a, b) => a.multiplicity - b.multiplicity || a.name.localeCompare(b.name));
}

/** In fractions of the cell, for these values of x, y and z. */
export function placeOn({ coordinates }: WyckoffPosition, values: Vec3): Vec3 {
  const rows = coordinates.split(',').map((text) => parseCoordinate(text.trim()) ?? []);
  return vectorOf((axis) =>
    values.reduce((total, value, at) => total + value * rows[axis][at], rows[axis][3]),
  );
}

export function freeConstants(setting: Setting): CellConstant[] {
  const system = crystalSystemOf(setting.number);
  if (system === 'triclinic') return [...CELL_CONSTANTS];
  if (system === 'orthorhombic') return ['a', 'b', 'c'];
  if (system === 'cubic') return ['a'];
  if (system !== 'monoclinic') return setting.setting === 'R' ? ['a', 'alpha'] : ['a', 'c'];
  // The unique axis is the one that the twofold rotation or the mirror treats unlike the others.
  const signs = operationsOf(setting)
    .map(({ rotation }) => vectorOf((axis) => rotation[axis][axis]))
    .find(([x, y, z]) => x !== y || y !== z) ?? [-1, 1, -1];
  return ['a', 'b', 'c', CELL_CONSTANTS[3 + signs.indexOf(signs[0] * signs[1] * signs[2])]];
}

/** From the values of its `freeConstants`, in their order. */
export function cellOf(setting: Setting, values: readonly number[]): CellParameters {
  const names = freeConstants(setting);
  if (values.length !== names.length)
    throw new UserError(
      `The cell of ${setting.hm_short.replaceAll(' ', '')} is given by ${names.join(', ')}.`,
    );
  const isHexagonal = ['trigonal', 'hexagonal'].includes(crystalSystemOf(setting.number));
  const all = CELL_CONSTANTS.map((name, place) => {
    if (names.includes(name)) return values[names.indexOf(name)];
    if (place < 3) return values[0];
    return setting.setting === 'R' ? values[1] : isHexagonal && name === 'gamma' ? 120 : 90;
  });
  return { lengths: vectorAt(all, 0), angles: vectorAt(all, 1) };
}

export interface GroupDescription {
  readonly number: number;
  readonly symbol: string;
  readonly crystalSystem: string;
  /** The choice of origin or axes that was taken, and all that there are. Empty where there is none. */
  readonly setting: string;
  readonly settings: readonly string[];
  readonly constants: readonly CellConstant[];
  readonly positions: readonly WyckoffPosition[];
}

export function describeGroup(group: string): GroupDescription {
  const [own] = settingsOfGroup(group);
  return {
    number: own.number,
    symbol: own.hm_short.replaceAll(' ', ''),
    crystalSystem: crystalSystemOf(own.number),
    setting: own.setting,
    settings: [...new Set([...settingsOfNumber(own.number), own].map(({ setting }) => setting))],
    constants: freeConstants(own),
    positions: wyckoffPositions(own),
  };
}
