// CP2K's input, and its restart file, which is an input too.
import { FileError, quote } from '../../base/errors.ts';
import { maskOf } from '../../chem/fixed-sites.ts';
import type { Lattice, Periodicity } from '../../chem/lattice.ts';
import { pureSpecies } from '../../chem/structure.ts';
import { add, combineRows, scale, type Vec3 } from '../../chem/vector.ts';
import { parseArithmetic } from '../dft/arithmetic.ts';
import { type Atom, elementOfField, frameOf, ghostWarnings } from '../dft/atoms.ts';
import { latticeWith, quotesInput, type Row, vectorIn } from '../dft/input-rows.ts';
import { checkAtomCount } from '../limits.ts';
import type { Parsed } from '../records.ts';
import type { TextFormat } from '../text-format.ts';
import { lengthUnit } from '../units.ts';
import { isSet, parseSections, type Section, sectionsAt, settingIn } from './sections.ts';

/** From XYZ, XY, NONE and so on. */
export function periodicityOf(axes: string): Periodicity {
  return [/x/i.test(axes), /y/i.test(axes), /z/i.test(axes)];
}

/** The three numbers of a keyword. A unit in brackets may stand before them, or before each. */
function quantityIn(row: Row, unitOf: (name: string, line: number) => number, meaning: string): Vec3 {
  const units = new Set(row.fields.filter((field) => field.startsWith('[')));
  if (units.size > 1) throw new FileError(`${meaning} should be in one unit`, row.line);
  const [unit = 1] = [...units].map((name) => unitOf(name.slice(1, -1), row.line));
  return vectorIn({ ...row, fields: row.fields.filter((field) => !units.has(field)) }, 1, unit, meaning);
}

/** In degrees. */
function angleUnit(name: string): number {
  return /^rad/i.test(name) ? 180 / Math.PI : 1;
}

function elsewhere(what: string, row: Row): FileError {
  return new FileError(
    `${what} in another file, ${quote(row.fields.slice(1).join(' ').replace(/['"]/g, ''))}; import that, or the run's restart file`,
    row.line,
  );
}

function latticeOf(cell: Section | undefined): Lattice {
  const file = settingIn(cell, 'cell_file_name');
  const [a, b, c] = ['a', 'b', 'c'].map((name) => {
    const row = settingIn(cell, name);
    return row && quantityIn(row, lengthUnit, 'a cell vector');
  });
  if (a && b && c) return [a, b, c];
  const [abc, angles] = [settingIn(cell, 'abc'), settingIn(cell, 'alpha_beta_gamma', 'angles')];
  if (abc === undefined || file !== undefined) {
    const source = file ?? settingIn(cell, '@include');
    throw source ? elsewhere('the cell is', source) : new FileError('the input gives no cell', cell?.line);
  }
  const lengths = quantityIn(abc, lengthUnit, 'the lengths');
  return latticeWith(
    { lengths, angles: angles ? quantityIn(angles, angleUnit, 'the angles') : [90, 90, 90] },
    abc.line,
  );
}

/** Undefined stands for a ghost, which counts in CP2K's numbering. */
function atomsOf(subsys: Section, coord: Section, lattice: Lattice): (Atom | undefined)[] {
  const kinds = new Map(sectionsAt(subsys, 'kind').map((kind) => [kind.parameter.toLowerCase(), kind]));
  const [unit, isScaled] = [settingIn(coord, 'unit'), isSet(coord, 'scaled')];
  const size = unit ? lengthUnit(unit.fields.at(1) ?? '', unit.line) : 1;
  return coord.rows
    .filter(({ keyword }) => keyword !== 'unit' && keyword !== 'scaled')
    .map((row) => {
      const kind = kinds.get(row.keyword);
      if (isSet(kind, 'ghost')) return undefined;
      const name = settingIn(kind, 'element')?.fields.at(1)?.replace(/['"]/g, '') ?? row.fields[0];
      return {
        position: isScaled ? combineRows(lattice, vectorIn(row, 1)) : vectorIn(row, 1, size),
        species: pureSpecies(elementOfField(name, row.line)),
        moment: parseArithmetic(settingIn(kind, 'magnetization')?.fields.at(1) ?? ''),
      };
    });
}

function repeatsIn(section: Section | undefined): Vec3 {
  const row = settingIn(section, 'multiple_unit_cell');
  const repeats: Vec3 = row ? vectorIn(row, 1, 1, 'MULTIPLE_UNIT_CELL') : [1, 1, 1];
  if (!repeats.every((count) => Number.isInteger(count) && count > 0))
    throw new FileError('MULTIPLE_UNIT_CELL should be three whole numbers above 0', row?.line);
  return repeats;
}

/** In CP2K's order: whole cells, along a first. */
function repeated(
  atoms: readonly (Atom | undefined)[],
  lattice: Lattice,
  [na, nb, nc]: Vec3,
): (Atom | undefined)[] {
  checkAtomCount(Math.max(1, atoms.length) * na * nb * nc);
  return Array.from({ length: na * nb * nc }, (_, cell) =>
    combineRows(lattice, [cell % na, Math.floor(cell / na) % nb, Math.floor(cell / na / nb)]),
  ).flatMap((shift) => atoms.map((atom) => atom && { ...atom, position: add(atom.position, shift) }));
}

function fixAtoms(root: Section, atoms: readonly (Atom | undefined)[]): void {
  for (const section of sectionsAt(root, 'motion', 'constraint', 'fixed_atoms')) {
    // A restraint is a spring.
    if (sectionsAt(section, 'restraint').length > 0) continue;
    const axes = periodicityOf(settingIn(section, 'components_to_fix')?.fields.at(1) ?? 'xyz');
    const mask = maskOf((axis) => axes[axis]);
    const ranges = section.rows.flatMap(({ keyword, fields }) => (keyword === 'list' ? fields.slice(1) : []));
    for (const range of new Set(ranges)) {
      const [first, last = first] = range.split('..').map(Number);
      if (first >= 1)
        for (const atom of atoms.slice(first - 1, last)) if (atom) atom.fixed = (atom.fixed ?? 0) | mask;
    }
  }
}

function* readInput(text: Iterable<string>): Parsed {
  const root = parseSections(text);
  // Of several, the first is the whole system.
  const subsys = sectionsAt(root, 'force_eval', 'subsys').at(0);
  const [cell, coord, topology] = ['cell', 'coord', 'topology'].map(
    (name) => subsys && sectionsAt(subsys, name).at(0),
  );
  const included = settingIn(coord, '@include');
  if (subsys === undefined || coord === undefined || included !== undefined) {
    const source =
      included ?? settingIn(topology, 'coord_file_name', 'coord_file') ?? settingIn(subsys, '@include');
    throw source ? elsewhere('the atoms are', source) : new FileError('the input has no &COORD section');
  }
  const [unit, repeats] = [latticeOf(cell), repeatsIn(cell)];
  if (repeatsIn(topology).join() !== repeats.join())
    throw new FileError('MULTIPLE_UNIT_CELL should be the same in &CELL and in &TOPOLOGY', cell?.line);
  const all = repeated(atomsOf(subsys, coord, unit), unit, repeats);
  fixAtoms(root, all);
  const atoms = all.filter((atom) => atom !== undefined);
  const lattice: Lattice = [
    scale(unit[0], repeats[0]),
    scale(unit[1], repeats[1]),
    scale(unit[2], repeats[2]),
  ];
  const pbc = periodicityOf(settingIn(cell, 'periodic')?.fields.at(1) ?? 'xyz');
  const restart = settingIn(sectionsAt(root, 'ext_restart').at(0), 'restart_file_name', 'external_file');
  const warnings = restart ? ['The run starts from a restart file, whose atoms may differ from these.'] : [];
  yield frameOf({ atoms, lattice, pbc }, [...ghostWarnings(all.length - atoms.length), ...warnings]);
}

export const CP2K_INPUT: TextFormat = {
  // A restart file may list the state of a thermostat at length before its &FORCE_EVAL.
  looksLike: (head) =>
    (head.some((text) => /^\s*&force_eval\b/i.test(text)) ||
      [/^\s*&global\b/i, /^\s*&end global\b/i].every((pattern) => head.some((text) => pattern.test(text)))) &&
    !quotesInput(head),
  read: readInput,
};
