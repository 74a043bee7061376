import { FileError } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import { element } from '../../chem/elements.ts';
import { type Lattice, latticeFromParameters } from '../../chem/lattice.ts';
import { vectorOf } from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import { mergeWarnings } from '../merge-warnings.ts';
import { parseNumber } from '../numbers.ts';
import type { Labels, ParsedStructure } from '../records.ts';
import { type AtomRow, hasAtoms, readAtomSites, readSiteLabels } from './atom-sites.ts';
import { fillCell, type FilledCell } from './fill-cell.ts';
import { momentLabels } from './magnetic.ts';
import { SUPERSPACE_TAG } from './operations.ts';
import { rowsOfLightAtoms } from './site-elements.ts';
import { contentWarnings, statedContents } from './stated-contents.ts';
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

/** Labels in capitals are first read as two letters. The distances then show which of them are light atoms. */
function fillWithElements(
  rows: readonly AtomRow[],
  fill: (rows: readonly AtomRow[]) => FilledCell,
): FilledCell {
  const first = fill(rows);
  if (rows.every(({ byFirstLetter }) => byFirstLetter === undefined)) return first;
  const light = rowsOfLightAtoms(first);
  const settled = rows.map((row) =>
    light.has(row) ? { ...row, atomicNumber: row.byFirstLetter ?? row.atomicNumber } : row,
  );
  const cell = light.size > 0 ? fill(settled) : first;
  const readings = settled
    .filter(({ byFirstLetter }) => byFirstLetter !== undefined)
    .map(({ label, atomicNumber }) => `${label} as ${element(atomicNumber).symbol}`);
  const doubt = `Labels in capitals could mean two elements, and were judged by their distances: ${listed(readings)}.`;
  return { ...cell, warnings: [...cell.warnings, doubt] };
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
  const stated = statedContents(block);
  const atoms = readAtomSites(block, lattice, stated.formula);
  const cell = fillWithElements(atoms.rows, (rows) => fillCell(block, rows, lattice, stated));
  const rowOfSite = cell.copiesOnSite.map(([{ row }]) => row);
  return {
    ownId: findItem(block, '_latticework_id')?.text.normalize(),
    structure: cell.structure,
    labels: ownLabels(block),
    siteLabels: new Map([...readSiteLabels(block, rowOfSite), ...momentLabels(block, lattice, cell)]),
    warnings: [
      ...atoms.warnings,
      ...cell.warnings,
      ...mergeWarnings(cell),
      ...contentWarnings(cell.structure, stated),
      ...(block.loops.has(SUPERSPACE_TAG)
        ? ['The crystal is modulated; only its average structure was read.']
        : []),
    ],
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
