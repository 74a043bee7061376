// A CIF says what its cell holds a second time, by its formula and Z. That settles what the rest leaves open.
import { sum } from '../../base/statistics.ts';
import { formatNumber } from '../../base/text.ts';
import { type Composition, compositionOf, formulaOf, parseFormula } from '../../chem/composition.ts';
import type { Structure } from '../../chem/structure.ts';
import { parseNumber } from '../numbers.ts';
import type { CifBlock } from './syntax.ts';
import { findItem } from './values.ts';

export interface StatedContents {
  readonly text: string;
  readonly formula?: Composition;
  /** Z. */
  readonly units?: number;
}

export function statedContents(block: CifBlock): StatedContents {
  const text = findItem(block, '_chemical_formula_sum')?.text ?? '';
  const units = parseNumber(findItem(block, '_cell_formula_units_z')?.text ?? '') ?? 0;
  return { text, formula: parseFormula(text), units: units > 0 ? units : undefined };
}

/** X-ray structures often leave hydrogen out. */
function heavyAtoms(composition: Composition): number {
  return sum(composition.values()) - (composition.get(1) ?? 0);
}

/** Compares the elements' shares, without hydrogen. True if there is no formula. */
export function matchesFormula(structure: Structure, { formula }: StatedContents): boolean {
  if (formula === undefined) return true;
  const found = compositionOf(structure);
  const share = (composition: Composition, number: number): number =>
    (composition.get(number) ?? 0) / heavyAtoms(composition);
  return [...found.keys(), ...formula.keys()].every(
    (number) => number === 1 || Math.abs(share(found, number) - share(formula, number)) < 0.01,
  );
}

function unitsIn(structure: Structure, formula: Composition): number {
  return heavyAtoms(compositionOf(structure)) / heavyAtoms(formula);
}

/** Whether the cell has as many atoms as the formula and Z say, give or take some solvent. Undefined without them. */
export function matchesUnits(structure: Structure, { formula, units }: StatedContents): boolean | undefined {
  if (formula === undefined || units === undefined || heavyAtoms(formula) === 0) return undefined;
  const found = unitsIn(structure, formula);
  // pymatgen gives the whole cell as the formula, beside the Z of the reduced one.
  const mayBeWholeCell = [...formula.values()].every((amount) => Number.isInteger(amount / units));
  return Math.abs(found / units - 1) < 0.2 || (mayBeWholeCell && Math.abs(found - 1) < 0.01);
}

export function contentWarnings(structure: Structure, stated: StatedContents): string[] {
  const { text, formula, units } = stated;
  if (!matchesFormula(structure, stated))
    return [`The atoms add up to ${formulaOf(structure)}, but the file's formula is ${text}.`];
  if (formula === undefined || matchesUnits(structure, stated) !== false) return [];
  const found = unitsIn(structure, formula);
  return [`The atoms add up to ${formatNumber(found)} × ${text}, but the file's Z is ${String(units)}.`];
}
