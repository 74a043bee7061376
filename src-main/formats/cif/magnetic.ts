// Magnetic CIF, in the tags of the IUCr's dictionary and in the Bilbao server's earlier ones.
import { FileError, quote } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import type { Lattice } from '../../chem/lattice.ts';
import type { Expansion, SymmetryOperation } from '../../chem/symmetry-expansion.ts';
import {
  add,
  combineRows,
  determinant,
  dotRows,
  mapRows,
  norm,
  scale,
  type Vec3,
  vectorOf,
} from '../../chem/vector.ts';
import { reciprocal } from '../../chem/lattice.ts';
import { vectorLabels } from '../calculation-labels.ts';
import { checkAtomCount } from '../limits.ts';
import type { AtomRow } from './atom-sites.ts';
import { operationTexts, parseOperation } from './operations.ts';
import type { CifBlock } from './syntax.ts';
import { findColumn, findItem, isGiven, numberOf } from './values.ts';

/** The tags of the operations, and of the centrings that multiply them. */
const LOOPS = [
  ['_space_group_symop_magn_operation', '_space_group_symop_magn_centering'],
  ['_magnetic_space_group_symop_operation', '_magnetic_space_group_symop_centering'],
];

/** "-x,y,z,-1": the last number is -1 if time is reversed. Early files have a column for it. */
function readLoop(block: CifBlock, stem: string): SymmetryOperation[] {
  const signs = findColumn(block, `${stem}_timereversal`);
  return operationTexts(block, `${stem}_xyz`).map(({ text, line }, row) => {
    const match = /^((?:[^,]*,){2}[^,]*),\s*([+-]?1)\s*$/.exec(text);
    const sign = match?.[2] ?? signs.at(row)?.text;
    return { ...parseOperation({ text: match?.[1] ?? text, line }), reversesTime: sign === '-1' };
  });
}

/** Each operation with each centring; empty if the block lists none. */
export function magneticOperations(block: CifBlock): SymmetryOperation[] {
  return LOOPS.flatMap((stems) => {
    const [operations, centrings] = stems.map((stem) => readLoop(block, stem));
    checkAtomCount(operations.length * centrings.length);
    if (centrings.length === 0) return operations;
    return centrings.flatMap((centring) =>
      operations.map(({ rotation, translation, reversesTime }) => ({
        rotation: mapRows(centring.rotation, (row) => combineRows(rotation, row)),
        translation: add(dotRows(centring.rotation, translation), centring.translation),
        reversesTime: reversesTime !== centring.reversesTime,
      })),
    );
  });
}

/** A magnetic group's name alone does not say which axes the file uses. */
export function refuseNamedMagneticGroup(block: CifBlock): void {
  const name = findItem(
    block,
    '_space_group_magn_name_bns',
    '_space_group_magn_number_bns',
    '_space_group_magn_ssg_name',
  );
  if (name !== undefined && !/^(?:P ?1|1\.1)$/.test(name.text.trim()))
    throw new FileError(
      `the magnetic space group ${quote(name.text)} is only named; list its operations in the file`,
      name.line,
    );
}

/** The moments of the listed atoms by their labels, as multiples of the cell vectors, in µB. */
function listedMoments(block: CifBlock, lattice: Lattice): Map<string, Vec3> {
  const kind = ['crystalaxis', 'cartn'].find((name) => block.loops.has(`_atom_site_moment_${name}_x`));
  if (kind === undefined) return new Map();
  const columns = ['x', 'y', 'z'].map((axis) => findColumn(block, `_atom_site_moment_${kind}_${axis}`));
  const labels = findColumn(
    block,
    block.loops.has('_atom_site_moment_label') ? '_atom_site_moment_label' : '_atom_site_label',
  );
  if (columns.some(({ length }) => length !== labels.length))
    throw new FileError('each magnetic moment needs a label and three components', columns[0].at(0)?.line);
  return new Map(
    labels.map(({ text }, row) => {
      const given = vectorOf((axis) =>
        isGiven(columns[axis][row]) ? numberOf(columns[axis][row], 'a magnetic moment') : 0,
      );
      return [
        text,
        kind === 'cartn'
          ? dotRows(reciprocal(lattice), given)
          : vectorOf((axis) => given[axis] / norm(lattice[axis])),
      ];
    }),
  );
}

/** Cartesian, in µB. A shared site has the mean of its occupants' moments. */
export function momentLabels(
  block: CifBlock,
  lattice: Lattice,
  { copiesOnSite }: Expansion<AtomRow>,
): [string, Float64Array][] {
  const moments = listedMoments(block, lattice);
  if (moments.size === 0) return [];
  const bySite = copiesOnSite.flatMap((copies) => {
    const filled = sum(copies.map(({ row }) => row.occupancy));
    const parts = copies.map(({ row, operation: { rotation, reversesTime } }) => {
      // A moment is an axial vector, which an inversion leaves as it is.
      const sign = determinant(rotation) * (reversesTime === true ? -1 : 1);
      return scale(dotRows(rotation, moments.get(row.label) ?? [0, 0, 0]), (sign * row.occupancy) / filled);
    });
    // Adding zero turns -0 into 0.
    return combineRows(lattice, parts.reduce(add)).map((component) => component + 0);
  });
  return vectorLabels('magmoms', bySite);
}
