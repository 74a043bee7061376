import { FileError, quote } from '../../base/errors.ts';
import type { Lattice } from '../../chem/lattice.ts';
import type { SymmetryOperation } from '../../chem/symmetry-expansion.ts';
import { combineRows, dot, norm, vectorOf } from '../../chem/vector.ts';
import { centredGroups } from '../../symmetry/centred-groups.ts';
import {
  operationsOf,
  type Setting,
  settingOfHallSymbol,
  settingsOfName,
  settingsOfNumber,
} from '../../symmetry/settings.ts';
import type { CifBlock, CifValue } from './syntax.ts';
import { findItem } from './values.ts';

export interface NamedGroup {
  readonly symbol: string;
  readonly operations: readonly SymmetryOperation[];
  /** These two are known for a tabulated setting. */
  readonly number?: number;
  readonly code?: string;
}

const spellings = (...endings: string[]): string[] =>
  endings.flatMap((ending) => [`_space_group_${ending}`, `_symmetry_space_group_${ending}`]);

const HALL_TAGS = spellings('name_hall');
const NUMBER_TAGS = [...spellings('it_number', 'number'), '_symmetry_int_tables_number'];

/** `_ref` names the standard setting, which need not be the file's, so it comes last. */
const NAME_TAGS = spellings(
  ...['_alt', '', '_full', '_ref'].flatMap((kind) =>
    ['h-m', 'h_m', 'hm'].map((name) => `name_${name}${kind}`),
  ),
);

/** Whether every operation keeps the cell's lengths and angles: this tells hexagonal from rhombohedral axes. */
export function fitsCell({ operations }: NamedGroup, lattice: Lattice): boolean {
  return operations.every(({ rotation }) => {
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

function groupOf(setting: Setting): NamedGroup {
  const { hm_full: name, setting: code, number } = setting;
  return { symbol: code === '' ? name : `${name} :${code}`, operations: operationsOf(setting), number, code };
}

/** What a Hermann–Mauguin name may mean, the most usual first. */
export function groupsOfName(name: string): NamedGroup[] {
  const tabulated = settingsOfName(name).map(groupOf);
  return tabulated.length > 0
    ? tabulated
    : centredGroups(name).map((operations) => ({ symbol: name, operations }));
}

function statedNames(block: CifBlock): (CifValue | undefined)[] {
  return [HALL_TAGS, NAME_TAGS, NUMBER_TAGS].map((tags) => findItem(block, ...tags));
}

/** Most files of computed structures do, and need no tables. */
export function namesOnlyP1(block: CifBlock): boolean {
  return statedNames(block).every((value) => value === undefined || /^(?:P ?)?1$/i.test(value.text));
}

/**
 * The groups that the block's Hall symbol, else its Hermann–Mauguin name, else its number may mean in this cell.
 * Empty if it names none with more operations than `listed`.
 */
export function namedGroups(block: CifBlock, lattice: Lattice, listed = 0): NamedGroup[] {
  const [hall, name, number] = statedNames(block);
  const byHall = hall && settingOfHallSymbol(hall.text);
  if (byHall !== undefined) return [groupOf(byHall)].filter(({ operations }) => operations.length > listed);

  // A Hall symbol with its own change of basis moves the origin or the axes in a way that no name records.
  const stated = hall?.text.includes('(') === true ? hall : (name ?? number ?? hall);
  if (stated === undefined) return [];
  let groups: NamedGroup[] = [];
  if (stated === name) groups = groupsOfName(name.text);
  if (stated === number) groups = settingsOfNumber(Number(number.text)).map(groupOf);
  const advice = 'list the symmetry operations in the file';
  if (groups.length === 0) {
    throw new FileError(
      `the space group ${quote(stated.text)} is not a tabulated one; ${advice}`,
      stated.line,
    );
  }
  const larger = groups.filter(({ operations }) => operations.length > listed);
  if (larger.length === 0) return [];
  const fitting = larger.filter((group) => fitsCell(group, lattice));
  if (fitting.length === 0) {
    throw new FileError(
      `the cell does not fit the space group ${quote(stated.text)}; ${advice}`,
      stated.line,
    );
  }
  const wanted = findItem(block, '_space_group_it_coordinate_system_code')?.text.toLowerCase();
  const coded = fitting.filter(({ code }) => wanted !== undefined && code?.toLowerCase() === wanted);
  return coded.length > 0 ? coded : fitting;
}
