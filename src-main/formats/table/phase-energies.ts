// From a table's energies, in whatever unit, to plausible ones in eV/atom.
import { FileError, quote } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { formatNumber } from '../../base/text.ts';
import type { Composition } from '../../chem/composition.ts';
import { ENERGY_UNITS } from '../../stability/energy-units.ts';
import type { Phase } from '../../stability/hull.ts';
import { type DecimalMark, parseCell } from './decimal-mark.ts';
import type { Row } from './delimited.ts';
import { basisOf, parseEnergyUnit } from './energy-unit.ts';
import { type PhaseColumn, textAt } from './phase-columns.ts';
import { parseQuantity } from './quantities.ts';

/** The user's word on the energies, which overrules the headings. */
export interface EnergyChoices {
  readonly column?: string;
  readonly unit?: string;
  /** What the user can set them with, for messages to point to. Without either, only the table can be changed. */
  readonly madeWith?: 'flags' | 'form';
}

/** eV/atom. No solid lies much below thoria and the rare earths' fluorides, at −4.6, and no free atom above tungsten's 8.9. */
const [LOWEST_ENERGY, HIGHEST_ENERGY] = [-5, 10];

/** Beyond this share of implausible rows, a unit that the table does not state is to blame, and not the rows. */
const MOST_OUTLIERS = 0.02;

const ADVICE = {
  flags: { unit: 'give the unit with --energy-unit or in the heading', column: 'name it with --energy' },
  form: { unit: 'choose the unit, or state it in the heading', column: 'give its heading' },
  table: { unit: 'state the unit in the heading', column: 'put it first' },
};

/** How to settle the unit, and how to take another column. */
export function adviceFor({ madeWith }: EnergyChoices): { unit: string; column: string } {
  const { unit, column } = ADVICE[madeWith ?? 'table'];
  return { unit: `${unit}, as in "Ef (eV/atom)", "Ef (eV/formula)" or "Ef (kJ/mol)"`, column };
}

/** A unit such as "per formula" keeps the heading's scale. */
export function withChosenUnit(column: PhaseColumn, text: string | undefined): PhaseColumn {
  if (text === undefined) return column;
  const unit = parseEnergyUnit(text);
  if (unit === undefined)
    throw new FileError(
      `${quote(text)} is no unit of a formation energy; give one of ${ENERGY_UNITS.join(', ')}`,
    );
  return { ...column, isForeign: false, unit: { ...unit, scale: unit.scale ?? column.unit.scale } };
}

/** Reads a column in eV/atom. A cell's own unit overrules the column's. Undefined for a cell that is no energy. */
export function energyReader(
  { index, unit }: PhaseColumn,
  mark: DecimalMark,
  atomCounts: PhaseColumn | undefined,
): (row: Row, composition: Composition) => { energy: number; isAssumed: boolean } | undefined {
  return (row, composition) => {
    const quantity = parseQuantity(textAt(row, index), mark);
    const own = quantity?.unit ? parseEnergyUnit(quantity.unit) : {};
    if (quantity === undefined || own === undefined) return undefined;
    const scale = own.scale ?? unit.scale;
    const basis = basisOf({ scale, basis: own.basis ?? unit.basis });
    let atoms = basis === 'formula' ? sum(composition.values()) : 1;
    if (basis === 'cell') atoms = parseCell(textAt(row, atomCounts?.index), mark) ?? 0;
    if (atoms <= 0) return undefined;
    return { energy: (quantity.value * (scale?.inEv ?? 1)) / atoms, isAssumed: basis === undefined };
  };
}

export function checkUnit(
  { heading, unit, isForeign }: PhaseColumn,
  hasCounts: boolean,
  advice: string,
): void {
  if (isForeign) throw new FileError(`${quote(heading)} is in no unit of a formation energy; ${advice}`);
  if (unit.basis === 'cell' && !hasCounts)
    throw new FileError(
      `${quote(heading)} is per cell, and no column "natoms" counts the cell's atoms; add one or, if each formula is the whole cell, ${advice}`,
    );
}

function isPlausible(energy: number): boolean {
  return energy >= LOWEST_ENERGY && energy <= HIGHEST_ENERGY;
}

/** Those whose energy no phase has. Total energies give a right hull if the elements are listed, so they count from those. */
function implausiblePhases(phases: readonly Phase[]): Phase[] {
  const suspects = phases.filter(({ energy }) => !isPlausible(energy));
  if (suspects.length === 0) return suspects;
  const ofElement = new Map<number, number>();
  for (const { composition, energy } of phases.filter((phase) => phase.composition.size === 1))
    for (const number of composition.keys())
      ofElement.set(number, Math.min(energy, ofElement.get(number) ?? Infinity));
  return suspects.filter(({ composition, energy }) => {
    const ofElements = sum(
      [...composition].map(([number, amount]) => amount * (ofElement.get(number) ?? NaN)),
    );
    return !isPlausible(energy - ofElements / sum(composition.values()));
  });
}

/** Takes outliers out of the phases, and returns an error for each. Throws if they are so many that the unit must be wrong. */
export function removeImplausible(
  lineOf: Map<Phase, number>,
  isUnitAssumed: boolean,
  advice: string,
): FileError[] {
  const implausible = implausiblePhases([...lineOf.keys()]);
  const reasonOf = ({ energy, formula }: Phase): string =>
    `${formatNumber(energy)} eV/atom for ${formula} is not plausible, as formation energies lie between ${String(LOWEST_ENERGY)} and ${String(HIGHEST_ENERGY)} eV/atom`;
  if (implausible.length > lineOf.size * (isUnitAssumed ? MOST_OUTLIERS : 0.5)) {
    const worst = implausible.reduce((a, b) => (Math.abs(b.energy) > Math.abs(a.energy) ? b : a));
    throw new FileError(`${reasonOf(worst)}; ${advice}`, lineOf.get(worst));
  }
  const errors = implausible.map((phase) => new FileError(reasonOf(phase), lineOf.get(phase)));
  for (const phase of implausible) lineOf.delete(phase);
  return errors;
}
