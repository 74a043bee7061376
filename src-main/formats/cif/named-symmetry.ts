import { FileError, quote } from '../../base/errors.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { combineRows, dot, norm, vectorOf } from '../../chem/vector.ts';
import {
  operationsOf,
  type Setting,
  settingOfHallSymbol,
  settingsOfName,
  settingsOfNumber,
} from '../../symmetry/settings.ts';
import type { CifBlock } from './syntax.ts';
import { findItem } from './values.ts';

/** Whether every operation keeps the cell's lengths and angles: this tells hexagonal from rhombohedral axes. */
export function fitsCell(setting: Setting, lattice: Lattice): boolean {
  return operationsOf(setting).every(({ rotation }) => {
    const turned = lattice.map((_, column) =>
      combineRows(
        lattice,
        vectorOf((row) => rotation[row][column]),
      ),
    );
    return lattice.every((u, i) =>
      lattice.every((v, j) => Math.abs(dot(turned[i], turned[j]) - dot(u, v)) < 0.02 * norm(u) * norm(v)),
    );
  });
}

/**
 * The settings that the block's Hall symbol, else its Hermann–Mauguin name, else its number may mean in this cell.
 * Empty if it names no group.
 */
export function namedSettings(block: CifBlock, lattice: Lattice): Setting[] {
  const hall = findItem(block, '_space_group_name_hall', '_symmetry_space_group_name_hall');
  const name = findItem(block, '_space_group_name_h-m_alt', '_symmetry_space_group_name_h-m');
  const number = findItem(block, '_space_group_it_number', '_symmetry_int_tables_number');
  const byHall = hall && settingOfHallSymbol(hall.text);
  if (byHall !== undefined) return [byHall];

  // A Hall symbol with its own change of basis moves the origin or the axes in a way that no name records.
  const stated = hall?.text.includes('(') === true ? hall : (name ?? number ?? hall);
  if (stated === undefined) return [];
  let settings: Setting[] = [];
  if (stated === name) settings = settingsOfName(name.text);
  if (stated === number) settings = settingsOfNumber(Number(number.text));
  const advice = 'list the symmetry operations in the file';
  if (settings.length === 0) {
    throw new FileError(
      `the space group ${quote(stated.text)} is not a tabulated one; ${advice}`,
      stated.line,
    );
  }
  const fitting = settings.filter((setting) => fitsCell(setting, lattice));
  if (fitting.length === 0) {
    throw new FileError(
      `the cell does not fit the space group ${quote(stated.text)}; ${advice}`,
      stated.line,
    );
  }
  const code = findItem(block, '_space_group_it_coordinate_system_code')?.text.toLowerCase();
  const coded = fitting.filter(({ setting }) => setting.toLowerCase() === code);
  return coded.length > 0 ? coded : fitting;
}
