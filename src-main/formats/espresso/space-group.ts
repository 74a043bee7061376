// With space_group, an input lists only the asymmetric unit, on conventional axes. pw.x fills the primitive cell.
import { FileError } from '../../base/errors.ts';
import { type Lattice, reciprocal } from '../../chem/lattice.ts';
import type { Structure } from '../../chem/structure.ts';
import { type AsymmetricSite, expandAsymmetricUnit } from '../../chem/symmetry-expansion.ts';
import { combineRows, dotRows, mapRows, UNIT_VECTORS, type Vec3, vectorOf } from '../../chem/vector.ts';
import { operationsOf, type Setting, settingsOfNumber } from '../../symmetry/settings.ts';
import { checkAtomCount } from '../limits.ts';
import { bravaisCells } from './bravais.ts';
import type { Namelist } from './namelists.ts';

/** The last group of each crystal system, with the ibrav of each centring. */
const LATTICES: readonly (readonly [number, Readonly<Record<string, number>>])[] = [
  [2, { P: 14 }],
  [15, { P: 12, A: 13, C: 13 }],
  [74, { P: 8, C: 9, A: 91, F: 10, I: 11 }],
  [142, { P: 6, I: 7 }],
  [194, { P: 4, R: 5 }],
  [230, { P: 1, F: 2, I: 3 }],
];

function settingOf(number: number, system: Namelist): Setting {
  const wanted = [
    '',
    String(system.number('origin_choice') ?? 1),
    system.flag('rhombohedral') === false ? 'H' : 'R',
    ...(system.flag('uniqueb') === true ? ['b', 'b1'] : ['c', 'c1']),
  ];
  const setting = settingsOfNumber(number).find((entry) => wanted.includes(entry.setting));
  if (setting === undefined) throw new FileError(`there is no space group ${number} with this origin`);
  return setting;
}

function cellsOf(entry: Setting, system: Namelist): { conventional: Lattice; primitive: Lattice } {
  const { number, setting, hall_symbol: symbol } = entry;
  if (setting === 'H') {
    const { conventional } = bravaisCells(4, system);
    const thirds = (row: Vec3): Vec3 =>
      combineRows(
        conventional,
        vectorOf((axis) => row[axis] / 3),
      );
    return { conventional, primitive: [thirds([2, 1, 1]), thirds([-1, 1, 1]), thirds([-1, -2, 1])] };
  }
  const centring = setting === 'R' ? 'R' : symbol.replace('-', '')[0];
  const ibrav = LATTICES.find(([last]) => number <= last)?.[1][centring] ?? 0;
  if (ibrav === 13 && !setting.startsWith('b'))
    throw new FileError(
      'a centred monoclinic space_group is read only with uniqueb = .true.; import the output instead',
    );
  return bravaisCells(setting.startsWith('b') ? -ibrav : ibrav, system);
}

export function expandSpaceGroup(
  number: number,
  sites: readonly AsymmetricSite[],
  system: Namelist,
): Structure {
  const setting = settingOf(number, system);
  const { conventional, primitive } = cellsOf(setting, system);
  const change = (from: Lattice, to: Lattice) => (fractional: Vec3) =>
    dotRows(reciprocal(to), combineRows(from, fractional));
  const [toPrimitive, toConventional] = [change(conventional, primitive), change(primitive, conventional)];
  const operations = operationsOf(setting).map(({ rotation, translation }) => {
    const columns = mapRows(UNIT_VECTORS, (axis) => toPrimitive(dotRows(rotation, toConventional(axis))));
    return {
      rotation: mapRows(UNIT_VECTORS, (axis) => dotRows(columns, axis)),
      translation: toPrimitive(translation),
    };
  });
  checkAtomCount(sites.length * operations.length);
  const moved = sites.map((site) => ({ ...site, fractional: toPrimitive(site.fractional) }));
  return expandAsymmetricUnit(moved, operations, primitive).structure;
}
