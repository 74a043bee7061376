// Which rows and columns of a table hold its formulas and its formation energies.
import { FileError, quote } from '../../base/errors.ts';
import { counted, listed } from '../../base/text.ts';
import { parseFormula } from '../../chem/composition.ts';
import { type LabelRole, roleOfLabel } from '../../stability/label-roles.ts';
import { isMissing } from '../labels.ts';
import { MAX_PHASE_COLUMNS } from '../limits.ts';
import { plainCell } from './decimal-mark.ts';
import type { Row, Rows } from './delimited.ts';
import { basisOf, type EnergyUnit, parseEnergyUnit, splitEnergyUnit } from './energy-unit.ts';
import { isSameRow } from './find-header.ts';
import { labelColumn } from './headings.ts';
import { isUnit, looksLikeQuantity } from './quantities.ts';
import { withoutComments, withoutTotals } from './trimmings.ts';

export interface PhaseColumn {
  readonly index: number;
  /** Whole, with the unit from a row below it. */
  readonly heading: string;
  readonly name: string;
  readonly role: LabelRole | undefined;
  readonly unit: EnergyUnit;
  /** Whether its brackets hold a unit that cannot be turned into eV/atom. */
  readonly isForeign: boolean;
}

export interface PhaseLayout {
  readonly header: Row | undefined;
  readonly columns: readonly PhaseColumn[];
  readonly body: readonly Row[];
}

const FORMULA =
  /^(?:(?:pretty|reduced|full|chemical)?formula(?:pretty|reduced)?|composition|compound|phase)$/;

const SAMPLE_ROWS = 50;

export function textAt({ cells }: Row, index: number | undefined): string {
  return plainCell(index === undefined ? '' : (cells.at(index) ?? ''));
}

export function named(columns: readonly PhaseColumn[], pattern: RegExp): PhaseColumn[] {
  return columns.filter(({ name }) => pattern.test(name.toLowerCase().replace(/[^a-z]/g, '')));
}

function phaseColumn(given: string, index: number, below = ''): PhaseColumn {
  const heading = isMissing(below) ? given : `${given} (${below.replace(/^[([]|[)\]]$/g, '')})`;
  const { name, unit: bracketed } = labelColumn(heading, index);
  const { scale, basis } = splitEnergyUnit(heading);
  // "ΔfH°" and "dHf" are a chemist's names for it.
  const bare = splitEnergyUnit(name).rest.replace(/^(?:δ|delta ?|d)(?:f ?h|h ?f)(?: ?0| ?298 ?k?)*$/, 'hf');
  const role = roleOfLabel(bare) ?? roleOfLabel(name);
  // "(PBE)" and "(eV/atom, 298 K)" are sound, but "(kJ/g)", "(eV/O2)" and "(a.u.)" are not.
  const inBrackets = (bracketed ?? '').split(/[,;]/).find((part) => splitEnergyUnit(part).scale) ?? '';
  const isForeign =
    (/\/|per /.test(inBrackets) && parseEnergyUnit(inBrackets.replace(/ at \d.*/, '')) === undefined) ||
    (scale === undefined && (isUnit(bracketed ?? '') || /^a\.? ?u\.?$/.test(bracketed ?? '')));
  const isPerAtom = /peratom$/i.test(name);
  return {
    index,
    heading,
    name,
    role,
    unit: { scale, basis: basis ?? (isPerAtom ? 'atom' : undefined) },
    isForeign,
  };
}

function isPhaseRow({ cells }: Row): boolean {
  return cells.some(looksLikeQuantity) && cells.some((cell) => parseFormula(plainCell(cell)) !== undefined);
}

export function findPhaseLayout(table: Rows): PhaseLayout {
  const { rows, width } = withoutComments(table);
  const widest = rows.find(({ cells }) => cells.length > MAX_PHASE_COLUMNS);
  if (widest !== undefined)
    throw new FileError(
      `a table of phases may have at most ${counted(MAX_PHASE_COLUMNS, 'column')}`,
      widest.line,
    );
  const first = rows.findIndex(isPhaseRow);
  if (first < 0) throw new FileError('no row has a formula and an energy');
  const columnsOf = (row?: Row, units?: Row): PhaseColumn[] =>
    Array.from({ length: Math.max(width, row?.cells.length ?? 0) }, (_, index) =>
      phaseColumn(row?.cells.at(index) ?? '', index, units?.cells.at(index)),
    );
  const isUnitRow = ({ cells }: Row): boolean =>
    !cells.some(looksLikeQuantity) && cells.some((cell) => parseEnergyUnit(cell)?.scale !== undefined);
  const isWordy = (row: Row): boolean => row.cells.filter(Boolean).length > 1 && !isPhaseRow(row);
  const namesFormulas = (row: Row): boolean => named(columnsOf(row), FORMULA).length > 0;
  const namesEnergies = (row: Row): boolean => columnsOf(row).some(({ role }) => role === 'formation');
  const above = rows.slice(Math.max(0, first - SAMPLE_ROWS), first).filter(isWordy);
  // A title such as "U, 5.3" reads like a phase, so a header that is beyond doubt may lie below it.
  const header =
    rows.slice(0, SAMPLE_ROWS).find((row) => isWordy(row) && namesFormulas(row) && namesEnergies(row)) ??
    above.findLast(namesEnergies) ??
    above.findLast(namesFormulas) ??
    above.findLast((row) => !isUnitRow(row));
  const below = rows
    .slice(header ? rows.indexOf(header) + 1 : first)
    .filter(
      (row) =>
        !(header && isSameRow(row, header)) && !row.cells[0].startsWith('#') && !row.cells.every(isMissing),
    );
  const units = below.slice(0, 1).find(isUnitRow);
  return { header, columns: columnsOf(header, units), body: withoutTotals(below.slice(units ? 1 : 0)) };
}

function sampleOf({ body }: PhaseLayout, { index }: PhaseColumn): string[] {
  return body.slice(0, SAMPLE_ROWS).map((row) => textAt(row, index));
}

function holdsMostly(layout: PhaseLayout, column: PhaseColumn, test: (cell: string) => boolean): boolean {
  const sample = sampleOf(layout, column);
  return 2 * sample.filter(test).length > sample.length;
}

/** A heading such as "phase" may stand above names, and samples called S1, S2… read as sulfur, so compounds count. */
export function formulaColumn(layout: PhaseLayout): PhaseColumn {
  const compoundsIn = (column: PhaseColumn): number =>
    new Set(sampleOf(layout, column).filter((cell) => (parseFormula(cell)?.size ?? 0) > 1)).size;
  const full = layout.columns.filter((column) =>
    holdsMostly(layout, column, (cell) => parseFormula(cell) !== undefined),
  );
  const found =
    named(named(full, FORMULA), /formula/).at(0) ??
    named(full, FORMULA).at(0) ??
    named(layout.columns, /^formula$/).at(0) ??
    full.sort((a, b) => compoundsIn(b) - compoundsIn(a)).at(0) ??
    named(layout.columns, FORMULA).at(0);
  if (found === undefined) throw new FileError('no column holds formulas');
  return found;
}

const PREFERENCE = ['atom', 'formula', undefined, 'cell'];

/** The column of formation energies, followed by any that have as good a claim. */
export function energyColumns(layout: PhaseLayout, asked: string | undefined): PhaseColumn[] {
  const { columns } = layout;
  const names = listed(
    columns.filter(({ heading }) => heading !== '').map(({ heading }) => quote(heading)),
    12,
  );
  const called = (key: 'heading' | 'name'): PhaseColumn[] =>
    columns.filter((column) => column[key].toLowerCase() === asked?.toLowerCase());
  const claimants =
    asked === undefined
      ? columns.filter(({ role }) => role === 'formation')
      : called(called('heading').length > 0 ? 'heading' : 'name');
  // An empty column comes last.
  const rankOf = (column: PhaseColumn): number =>
    PREFERENCE.indexOf(basisOf(column.unit)) +
    (sampleOf(layout, column).some(looksLikeQuantity) ? 0 : PREFERENCE.length);
  const best = Math.min(...claimants.map(rankOf));
  if (claimants.length > 0) return claimants.filter((column) => rankOf(column) === best);
  if (asked !== undefined) throw new FileError(`there is no column ${quote(asked)}; there are ${names}`);
  const numeric = columns.filter((column) => holdsMostly(layout, column, looksLikeQuantity));
  // "energy_per_atom" is a total energy, on another scale than elements at zero.
  if (numeric.length === 1 && /^(?:e|energy|target|value|)$/i.test(numeric[0].name)) return numeric;
  throw new FileError(
    `no column is named like formation_energy_per_atom${names === '' ? '; add a header' : ` among ${names}; rename or name the right one`}`,
  );
}
