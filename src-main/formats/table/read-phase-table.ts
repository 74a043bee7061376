import { FileError, quote } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import { parseFormula } from '../../chem/composition.ts';
import type { Phase } from '../../stability/hull.ts';
import { isMissing } from '../labels.ts';
import { decimalMarks } from './decimal-mark.ts';
import { findIdColumn } from './headings.ts';
import { energyColumns, findPhaseLayout, formulaColumn, named, textAt } from './phase-columns.ts';
import {
  adviceFor,
  checkUnit,
  type EnergyChoices,
  energyReader,
  removeImplausible,
  withChosenUnit,
} from './phase-energies.ts';
import { readRows } from './read-rows.ts';

export interface PhaseTable {
  /** In the table's order. */
  readonly phases: readonly Phase[];
  /** Rows that were left out. */
  readonly errors: readonly FileError[];
  /** What had to be assumed, in sentences. */
  readonly warnings: readonly string[];
}

const ORIGIN = /^(?:source|database|provider|origin|functional|xc|method|runtype|thermotype|energytype)$/;
const ATOM_COUNT = /^(?:n|num|numberof)?(?:atoms|sites)$/;

/** In the Materials Project's `energy_type`, these two are on one scale: its corrections see to that. */
const CORRECTED_TYPES = /^GGA(?:\+U)?$/;

/** A table of formulas and formation energies, which come out in eV/atom. */
export function readPhaseTable(bytes: Uint8Array, choices: EnergyChoices = {}): PhaseTable {
  const table = readRows(bytes);
  const layout = findPhaseLayout(table);
  const { header, columns, body } = layout;
  const formulas = formulaColumn(layout);
  const [found, ...rivals] = energyColumns(layout, choices.column);
  const energies = withChosenUnit(found, choices.unit);
  const [advice, atomCounts] = [adviceFor(choices), named(columns, ATOM_COUNT).at(0)];
  checkUnit(energies, atomCounts !== undefined, advice.unit);
  const stated = columns.find(({ role, isForeign }) => role === 'hull' && !isForeign);
  const [ids, origins] = [header && findIdColumn(header), named(columns, ORIGIN).at(0)];
  const hasEnergyTypes = origins !== undefined && named([origins], /^energytype$/).length > 0;
  const spaceGroups = named(columns, /^spacegroupsymbol$/).at(0);
  const marks = decimalMarks(
    body,
    stated ? [energies.index, stated.index] : [energies.index],
    table.delimiter,
  );
  const readEnergy = energyReader(energies, marks[0], atomCounts);
  const readStated = stated && energyReader(stated, marks[1], atomCounts);

  const [lineOf, errors] = [new Map<Phase, number>(), new Array<FileError>()];
  let isAssumed = false;
  for (const row of body) {
    const [formula, text] = [textAt(row, formulas.index), textAt(row, energies.index)];
    const composition = parseFormula(formula);
    const value = composition && readEnergy(row, composition);
    const leaveOut = (reason: string): number => errors.push(new FileError(reason, row.line));
    if (row.cells.slice(columns.length).some(Boolean))
      leaveOut(`the row has more cells than the table's ${String(columns.length)}`);
    else if (composition === undefined)
      leaveOut(formula === '' ? 'the row has no formula' : `${quote(formula)} is not a formula`);
    else if (value === undefined)
      leaveOut(isMissing(text) ? `${formula} has no energy` : `the energy ${quote(text)} is not a number`);
    else {
      const origin = textAt(row, origins?.index);
      isAssumed ||= value.isAssumed;
      const phase = {
        formula,
        composition,
        energy: value.energy,
        id: textAt(row, ids) || undefined,
        origin: hasEnergyTypes && CORRECTED_TYPES.test(origin) ? 'GGA/GGA+U' : origin || undefined,
        statedAboveHull: readStated?.(row, composition)?.energy,
        spaceGroup: textAt(row, spaceGroups?.index) || undefined,
      };
      lineOf.set(phase, row.line);
    }
  }

  const outliers = removeImplausible(lineOf, isAssumed, advice.unit);
  const title = energies.heading === '' ? 'The table' : quote(energies.heading);
  const warnings = [
    rivals.length > 0 &&
      `The energies are from ${title}, not from ${listed(rivals.map(({ heading }) => quote(heading)))}; to take another, ${advice.column}.`,
    isAssumed &&
      `${title} does not say whether its energies are per atom, and they were taken as ${energies.unit.scale?.symbol ?? 'eV'}/atom; ${advice.unit}.`,
  ];
  return {
    phases: [...lineOf.keys()],
    errors: errors.concat(outliers),
    warnings: warnings.filter((warning) => warning !== false),
  };
}
