import { FileError } from '../../base/errors.ts';
import { type Composition, compositionOf, formulaOf, parseFormula } from '../../chem/composition.ts';
import { type Lattice, latticeFromParameters } from '../../chem/lattice.ts';
import { describeOverlap } from '../../chem/structure-checks.ts';
import { siteCount, type Structure } from '../../chem/structure.ts';
import {
  type Expansion,
  expandAsymmetricUnit,
  IDENTITY,
  type SymmetryOperation,
} from '../../chem/symmetry-expansion.ts';
import { vectorOf } from '../../chem/vector.ts';
import { operationsOf } from '../../symmetry/settings.ts';
import { attempt } from '../attempt.ts';
import { checkAtomCount } from '../limits.ts';
import { parseNumber } from '../numbers.ts';
import type { Labels, ParsedStructure } from '../records.ts';
import { type AtomRow, hasAtoms, readAtomSites, readSiteLabels } from './atom-sites.ts';
import { namedSettings } from './named-symmetry.ts';
import { listedOperations } from './operations.ts';
import { type CifBlock, parseCifBlocks } from './syntax.ts';
import { findColumn, findItem, numberOf } from './values.ts';

function readLattice(block: CifBlock): Lattice {
  const lengths = vectorOf((axis) => {
    const tag = `_cell_length_${'abc'[axis]}`;
    const value = findItem(block, tag);
    if (value === undefined) throw new FileError(`the cell has no ${tag}`);
    return numberOf(value, tag);
  });
  const angles = vectorOf((axis) => {
    const tag = `_cell_angle_${['alpha', 'beta', 'gamma'][axis]}`;
    const value = findItem(block, tag);
    // The CIF dictionary's default.
    return value === undefined ? 90 : numberOf(value, tag);
  });
  const lattice = latticeFromParameters({ lengths, angles });
  if (lattice !== undefined) return lattice;
  throw new FileError(
    `no cell has the lengths ${lengths.join(', ')} and the angles ${angles.join(', ')}`,
    findItem(block, '_cell_length_a')?.line,
  );
}

/** Compares the elements' shares, without hydrogen, which X-ray structures often leave out. */
function matchesFormula(structure: Structure, formula: Composition | undefined): boolean {
  if (formula === undefined) return true;
  const found = compositionOf(structure);
  const heavy = [...new Set([...found.keys(), ...formula.keys()])].filter((number) => number !== 1);
  const shares = (composition: Composition): number[] => {
    const amounts = heavy.map((number) => composition.get(number) ?? 0);
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    return amounts.map((amount) => amount / total);
  };
  const stated = shares(formula);
  return shares(found).every((share, index) => Math.abs(share - stated[index]) < 0.01);
}

function applySymmetry(
  block: CifBlock,
  rows: readonly AtomRow[],
  lattice: Lattice,
  formula: Composition | undefined,
): Expansion<AtomRow> & { warnings: string[] } {
  const expand = (operations: readonly SymmetryOperation[]): Expansion<AtomRow> => {
    checkAtomCount(rows.length * operations.length);
    return expandAsymmetricUnit(rows, operations, lattice);
  };
  const operations = listedOperations(block);
  if (operations.length > 0) return { ...expand(operations), warnings: [] };
  const settings = namedSettings(block, lattice);
  if (settings.length === 0) {
    return {
      ...expand([IDENTITY]),
      warnings: ['The file states no symmetry, so it was read as P1.'],
    };
  }
  if (settings.length === 1) return { ...expand(operationsOf(settings[0])), warnings: [] };

  // With the wrong origin, atoms fall off their special positions: there are too many, and they collide.
  const [best] = settings
    .map((setting) => {
      const { structure, rowOfSite } = expand(operationsOf(setting));
      const faults =
        Number(!matchesFormula(structure, formula)) + Number(describeOverlap(structure) !== undefined);
      return { setting, structure, rowOfSite, faults };
    })
    .sort((a, b) => a.faults - b.faults || siteCount(a.structure) - siteCount(b.structure));
  const chosen = `${best.setting.hm_full} :${best.setting.setting}`;
  return {
    structure: best.structure,
    rowOfSite: best.rowOfSite,
    warnings: [`The file does not say which setting of its space group it uses; ${chosen} was taken.`],
  };
}

/** The loop in which our own writer keeps labels. */
function ownLabels(block: CifBlock): Labels {
  const [names, values] = ['name', 'value'].map((part) => findColumn(block, `_latticework_label_${part}`));
  return new Map(
    values.slice(0, names.length).map(({ text }, row) => [names[row].text, parseNumber(text) ?? text]),
  );
}

function readBlock(block: CifBlock): ParsedStructure {
  const lattice = readLattice(block);
  const formulaText = findItem(block, '_chemical_formula_sum')?.text ?? '';
  const formula = parseFormula(formulaText);
  const atoms = readAtomSites(block, lattice, formula);
  const { structure, rowOfSite, warnings } = applySymmetry(block, atoms.rows, lattice, formula);
  if (!matchesFormula(structure, formula)) {
    warnings.push(`The atoms add up to ${formulaOf(structure)}, but the file's formula is ${formulaText}.`);
  }
  return {
    structure,
    labels: ownLabels(block),
    siteLabels: readSiteLabels(block, rowOfSite),
    warnings: [...atoms.warnings, ...warnings],
  };
}

/** One structure, or one error, for each data block that holds atoms. */
export function* readCif(lines: Iterable<string>): Generator<ParsedStructure | FileError> {
  let found = false;
  for (const block of parseCifBlocks(lines)) {
    if (!hasAtoms(block)) continue;
    found = true;
    yield attempt(block.line, () => readBlock(block));
  }
  if (!found) throw new FileError('the file lists no atoms (it has no _atom_site_fract_x)');
}
