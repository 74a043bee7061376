import { FileError } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import type { Composition } from '../../chem/composition.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { type Lattice, reciprocal } from '../../chem/lattice.ts';
import type { AsymmetricSite } from '../../chem/symmetry-expansion.ts';
import { dotRows, vectorOf } from '../../chem/vector.ts';
import { parseField } from '../numbers.ts';
import type { SiteLabels } from '../records.ts';
import { type NamedOccupant, occupantOfLabel, occupantsOfSymbol } from './site-elements.ts';
import type { CifBlock } from './syntax.ts';
import { findColumn, isGiven, numberOf } from './values.ts';

/** Some databases write a block with one row of question marks. */
export function hasAtoms(block: CifBlock): boolean {
  return ['_atom_site_fract_x', '_atom_site_cartn_x'].some((tag) =>
    block.loops.get(tag)?.values.some(isGiven),
  );
}

export interface AtomRow extends AsymmetricSite, NamedOccupant {
  readonly label: string;
  /** Its place in the loop. */
  readonly row: number;
}

/** Columns of the atoms' loop that describe the structure or its refinement, not a property of the atom. */
const STRUCTURAL =
  /^_atom_site_(?:fract|cartn|occupancy|label|id$|type|[ub]_|adp|thermal|symmetry|site_symmetry|wyckoff|calc|refinement|disorder|attached|aniso|chemical_conn|auth|group|pdbx|constraints|restraints|moment_(?:crystalaxis|cartn))/;

/** The other numeric columns of the atoms' loop, such as charges. */
export function readSiteLabels(block: CifBlock, rowOfSite: readonly AtomRow[]): SiteLabels {
  const { tags = [] } = block.loops.get('_atom_site_fract_x') ?? block.loops.get('_atom_site_cartn_x') ?? {};
  const labels = new Map<string, Float64Array>();
  for (const tag of tags.filter((name) => !STRUCTURAL.test(name))) {
    const column = findColumn(block, tag).map(({ text }) => parseField(text.replace(/\(\d*\)$/, '')) ?? NaN);
    if (!column.every(Number.isNaN))
      labels.set(
        tag.replace(/^_atom_(?:site_|type_)?/, ''),
        Float64Array.from(rowOfSite, ({ row }) => column[row]),
      );
  }
  return labels;
}

export function readAtomSites(
  block: CifBlock,
  lattice: Lattice,
  formula: Composition | undefined,
): { rows: AtomRow[]; warnings: string[] } {
  const isFractional = block.loops.has('_atom_site_fract_x');
  const tags = ['x', 'y', 'z'].map((axis) => `_atom_site_${isFractional ? 'fract' : 'cartn'}_${axis}`);
  const coordinates = tags.map((tag) => findColumn(block, tag));
  const absent = coordinates.findIndex((column) => column.length !== coordinates[0].length);
  if (absent >= 0) throw new FileError(`the atoms have no ${tags[absent]}`, coordinates[0].at(0)?.line);
  const [labels, symbols, occupancies, flags] = ['label', 'type_symbol', 'occupancy', 'calc_flag'].map(
    (name) => findColumn(block, `_atom_site_${name}`),
  );
  const inverse = reciprocal(lattice);
  const types = symbols.length > 0 ? [] : findColumn(block, '_atom_type_symbol');
  const declared = types.flatMap(({ text }) => atomicNumberOf(/^[a-z]*/i.exec(text)?.[0] ?? '') ?? []);
  const context = {
    elements: new Set([...(formula?.keys() ?? []), ...declared]),
    mixedCase: new Set(labels.flatMap(({ text }) => /^[A-Z][a-z]/.exec(text) ?? [])),
  };
  const rows: AtomRow[] = [];
  const leftOut: string[] = [];
  coordinates[0].forEach(({ line }, row) => {
    const [symbol, label, stated] = [symbols.at(row), labels.at(row), occupancies.at(row)];
    const name = isGiven(symbol) ? symbol : label;
    if (!isGiven(name)) throw new FileError('the atom has neither a type symbol nor a label', line);
    const occupancy = isGiven(stated) ? numberOf(stated, 'the occupancy') : 1;
    if (occupancy < 0) throw new FileError(`the occupancy ${String(occupancy)} is negative`, line);
    if (
      occupancy === 0 ||
      flags.at(row)?.text === 'dum' ||
      !coordinates.some((column) => isGiven(column[row]))
    ) {
      leftOut.push((label ?? name).text);
      return;
    }
    const occupants: NamedOccupant[] =
      name === symbol ? occupantsOfSymbol(name) : [occupantOfLabel(name, context)];
    const position = vectorOf((axis) => numberOf(coordinates[axis][row], tags[axis]));
    const fractional = isFractional ? position : dotRows(inverse, position);
    for (const { atomicNumber, occupancy: share, byFirstLetter } of occupants)
      rows.push({
        row,
        label: (label ?? name).text,
        atomicNumber,
        byFirstLetter,
        occupancy: occupancy * share,
        fractional,
      });
  });
  const warnings =
    leftOut.length > 0 ? [`Left out for having no position or no occupancy: ${listed(leftOut)}.`] : [];
  return { rows, warnings };
}
