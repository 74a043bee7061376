import { FileError, quote } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import { parseFormula } from '../../chem/composition.ts';
import type { Phase } from '../../stability/hull.ts';
import { roleOfLabel, toEvPerAtom } from '../../stability/label-roles.ts';
import { isMissing } from '../labels.ts';
import { decimalMarks, looksNumeric, parseCell, plainCell } from './decimal-mark.ts';
import type { Row } from './delimited.ts';
import { findIdColumn, type LabelColumn, labelColumn } from './header.ts';
import { readRows } from './read-rows.ts';

export interface PhaseTable {
  /** In the table's order. */
  readonly phases: readonly Phase[];
  /** Rows that were left out. */
  readonly errors: readonly FileError[];
}

const FORMULA =
  /^(?:(?:pretty|reduced|full|chemical)?formula(?:pretty|reduced)?|composition|compound|phase)$/;
const ORIGIN = /^(?:source|database|provider|origin|functional|xc|method|runtype|thermotype|energytype)$/;
const SPACE_GROUP = /^spacegroupsymbol$/;

/** In the Materials Project's `energy_type`, these two are on one scale: its corrections see to that. */
const CORRECTED_TYPES = /^GGA(?:\+U)?$/;

function named(columns: readonly LabelColumn[], pattern: RegExp): LabelColumn | undefined {
  return columns.find(({ name }) => pattern.test(name.toLowerCase().replace(/[^a-z]/g, '')));
}

function isPhaseRow({ cells }: Row): boolean {
  return cells.some((cell) => parseFormula(plainCell(cell)) !== undefined) && cells.some(looksNumeric);
}

/** The columns that `test` accepts in most of the first rows. */
function mostly(
  columns: readonly LabelColumn[],
  body: readonly Row[],
  test: (cell: string) => boolean,
): LabelColumn[] {
  const sample = body.slice(0, 50);
  return columns.filter(
    ({ index }) =>
      2 * sample.filter(({ cells }) => test(plainCell(cells.at(index) ?? ''))).length > sample.length,
  );
}

function energyColumn(
  columns: readonly LabelColumn[],
  body: readonly Row[],
  asked: string | undefined,
): LabelColumn {
  const names = listed(
    columns.filter(({ name }) => name !== '').map(({ name }) => quote(name)),
    12,
  );
  const found = columns.find(({ name }) =>
    asked === undefined ? roleOfLabel(name) === 'formation' : name.toLowerCase() === asked.toLowerCase(),
  );
  if (found !== undefined) return found;
  if (asked !== undefined) throw new FileError(`there is no column ${quote(asked)}; there are ${names}`);
  const numeric = mostly(columns, body, looksNumeric);
  // "energy_per_atom" is a total energy, on another scale than elements at zero.
  if (numeric.length === 1 && /^(?:e|energy|target|value|)$/i.test(numeric[0].name)) return numeric[0];
  throw new FileError(
    `no column is named like formation_energy_per_atom${names === '' ? '; add a header' : ` among ${names}; rename or name the right one`}`,
  );
}

/** A table of formulas and formation energies per atom. `energy` names the column, if its heading does not tell. */
export function readPhaseTable(bytes: Uint8Array, energy?: string): PhaseTable {
  const { rows, width } = readRows(bytes);
  const first = rows.findIndex((row) => row.cells.length > 1 && isPhaseRow(row));
  if (first < 0) throw new FileError('no row has a formula and an energy');
  const above = rows.slice(0, first).filter(({ cells }) => cells.filter(Boolean).length > 1);
  const columnsOf = (row?: Row): LabelColumn[] =>
    Array.from({ length: Math.max(width, row?.cells.length ?? 0) }, (_, index) =>
      labelColumn(row?.cells.at(index) ?? '', index),
    );
  const header = above.find((row) => named(columnsOf(row), FORMULA)) ?? above.at(-1);
  const below = rows
    .slice(header ? rows.indexOf(header) + 1 : first)
    .filter(
      ({ cells }) =>
        cells.join() !== header?.cells.join() && !cells[0].startsWith('#') && !cells.every(isMissing),
    );
  const units = below
    .slice(0, 1)
    .find(({ cells }) => !cells.some(looksNumeric) && cells.some((cell) => /eV/.test(cell)));
  const body = below.filter((row) => row !== units);
  const columns = columnsOf(header).map((column) =>
    labelColumn(header?.cells.at(column.index) ?? '', column.index, units?.cells.at(column.index)),
  );

  const formulas =
    named(columns, FORMULA) ?? mostly(columns, body, (cell) => parseFormula(cell) !== undefined).at(0);
  if (formulas === undefined) throw new FileError('no column holds formulas');
  const energies = energyColumn(columns, body, energy);
  const factor = toEvPerAtom(energies.unit);
  if (factor === undefined)
    throw new FileError(`${quote(energies.name)} is in ${energies.unit ?? ''}, not in eV/atom or meV/atom`);
  const stated = columns.find(
    ({ name, unit }) => roleOfLabel(name) === 'hull' && toEvPerAtom(unit) !== undefined,
  );
  const [ids, origins] = [header && findIdColumn(header), named(columns, ORIGIN)?.index];
  const hasEnergyTypes = origins !== undefined && named(columns, /^energytype$/)?.index === origins;
  const spaceGroups = named(columns, SPACE_GROUP)?.index;
  const [mark, statedMark] = decimalMarks(body, [energies.index, (stated ?? energies).index]);

  const [phases, errors]: [Phase[], FileError[]] = [[], []];
  for (const { line, cells } of body) {
    const text = (index: number | undefined): string =>
      plainCell(index === undefined ? '' : (cells.at(index) ?? ''));
    const [formula, composition, value] = [
      text(formulas.index),
      parseFormula(text(formulas.index)),
      parseCell(text(energies.index), mark),
    ];
    if (cells.slice(columns.length).some(Boolean))
      errors.push(new FileError(`the row has more cells than the table's ${String(columns.length)}`, line));
    else if (composition === undefined)
      errors.push(new FileError(`${quote(formula)} is not a formula`, line));
    else if (value === undefined)
      errors.push(
        new FileError(
          isMissing(text(energies.index))
            ? `${formula} has no energy`
            : `the energy ${quote(text(energies.index))} is not a number`,
          line,
        ),
      );
    else {
      const above = parseCell(text(stated?.index), statedMark);
      const statedAboveHull = above && above * (toEvPerAtom(stated?.unit ?? null) ?? 1);
      phases.push({
        formula,
        composition,
        energy: factor * value,
        id: text(ids) || undefined,
        origin:
          hasEnergyTypes && CORRECTED_TYPES.test(text(origins)) ? 'GGA/GGA+U' : text(origins) || undefined,
        statedAboveHull,
        spaceGroup: text(spaceGroups) || undefined,
      });
    }
  }
  return { phases, errors };
}
