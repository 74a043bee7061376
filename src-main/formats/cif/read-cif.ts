import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { type Composition, compositionOf, formulaOf, parseFormula } from '../../chem/composition.ts';
import { type Lattice, latticeFromParameters } from '../../chem/lattice.ts';
import { describeOverlap } from '../../chem/structure-checks.ts';
import { siteCount, type Structure } from '../../chem/structure.ts';
import {
  type AsymmetricSite,
  expandAsymmetricUnit,
  IDENTITY,
  type SymmetryOperation,
} from '../../chem/symmetry-expansion.ts';
import { vectorOf } from '../../chem/vector.ts';
import { operationsOf } from '../../symmetry/settings.ts';
import { attempt } from '../attempt.ts';
import type { ParsedStructure } from '../records.ts';
import { hasAtoms, readAtomSites } from './atom-sites.ts';
import { namedSettings } from './named-symmetry.ts';
import { listedOperations } from './operations.ts';
import { type CifBlock, parseCifBlocks } from './syntax.ts';
import { findItem, numberOf } from './values.ts';

/** Rows times operations. The largest frameworks stay below a tenth of this. */
const MAX_IMAGES = 5_000_000;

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
  rows: readonly AsymmetricSite[],
  lattice: Lattice,
  formula: Composition | undefined,
): { structure: Structure; warnings: string[] } {
  const expand = (operations: readonly SymmetryOperation[]): Structure => {
    if (rows.length * operations.length > MAX_IMAGES) {
      throw new FileError(`symmetry would make more than ${counted(MAX_IMAGES, 'atom')}`);
    }
    return expandAsymmetricUnit(rows, operations, lattice);
  };
  const operations = listedOperations(block);
  if (operations.length > 0) return { structure: expand(operations), warnings: [] };
  const settings = namedSettings(block, lattice);
  if (settings.length === 0) {
    return {
      structure: expand([IDENTITY]),
      warnings: ['The file states no symmetry, so it was read as P1.'],
    };
  }
  if (settings.length === 1) return { structure: expand(operationsOf(settings[0])), warnings: [] };

  // With the wrong origin, atoms fall off their special positions: there are too many, and they collide.
  const [best] = settings
    .map((setting) => {
      const structure = expand(operationsOf(setting));
      const faults =
        Number(!matchesFormula(structure, formula)) + Number(describeOverlap(structure) !== undefined);
      return { setting, structure, faults };
    })
    .sort((a, b) => a.faults - b.faults || siteCount(a.structure) - siteCount(b.structure));
  const chosen = `${best.setting.hm_full} :${best.setting.setting}`;
  return {
    structure: best.structure,
    warnings: [`The file does not say which setting of its space group it uses; ${chosen} was taken.`],
  };
}

function readBlock(block: CifBlock): ParsedStructure {
  const lattice = readLattice(block);
  const formulaText = findItem(block, '_chemical_formula_sum')?.text ?? '';
  const formula = parseFormula(formulaText);
  const atoms = readAtomSites(block, lattice, formula);
  const { structure, warnings } = applySymmetry(block, atoms.rows, lattice, formula);
  if (!matchesFormula(structure, formula)) {
    warnings.push(`The atoms add up to ${formulaOf(structure)}, but the file's formula is ${formulaText}.`);
  }
  return { structure, labels: new Map(), warnings: [...atoms.warnings, ...warnings] };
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
