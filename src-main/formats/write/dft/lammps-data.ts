// A LAMMPS data file, for "units metal" and "atom_style atomic".
import { compositionOf } from '../../../chem/composition.ts';
import { element } from '../../../chem/elements.ts';
import { fixedAlong, freeAxes } from '../../../chem/fixed-sites.ts';
import { completeLattice, type Lattice, reciprocal } from '../../../chem/lattice.ts';
import { sitesOf, type Structure } from '../../../chem/structure.ts';
import {
  combineRows,
  determinant,
  dot,
  dotRows,
  mapRows,
  orthonormalFrame,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorOf,
} from '../../../chem/vector.ts';
import type { StructureRecord } from '../../records.ts';
import { columns, text, word } from '../text-formats.ts';
import { requireWholeAtoms } from './dft-input.ts';

/** Å of empty space on each side, along an axis that does not repeat. */
const MARGIN = 10;

/** Å: the last digit that is written. */
const DIGIT = 1e-10;

/** LAMMPS reads no more than 256 bytes of a line. */
const [IDS_PER_LINE, LONGEST_ID] = [20, 50];

/** A right-handed cell, and its corner. */
function boxOf(structure: Structure): { cell: Lattice; origin: Vec3 } {
  const { lattice, pbc } = structure;
  const given = completeLattice(lattice, pbc) ?? UNIT_VECTORS;
  const axes = determinant(given) > 0 ? given : mapRows(given, (row) => scale(row, -1));
  const positions = sitesOf(structure).map(({ position }) => position);
  const spans = axes.map((row, axis) => {
    if (pbc[axis]) return { start: 0, length: 1 };
    const heights = Float64Array.from(positions, (position) => dot(position, row)).sort();
    return { start: heights[0] - MARGIN, length: heights[heights.length - 1] - heights[0] + 2 * MARGIN };
  });
  const [a, b, c] = axes.map((row, axis) => scale(row, spans[axis].length));
  return {
    cell: [a, b, c],
    origin: combineRows(
      axes,
      vectorOf((axis) => spans[axis].start),
    ),
  };
}

/** The same lattice with no tilt beyond half the box, as LAMMPS demands. It has a along x, and b in the xy plane. */
function withLeastTilt([a, b, c]: Lattice): Lattice {
  const shortened = (vector: Vec3, by: Vec3, axis: number): Vec3 => {
    const tilt = vector[axis] / by[axis];
    return Math.abs(tilt) < 0.5 + DIGIT ? vector : subtract(vector, scale(by, Math.round(tilt)));
  };
  return [a, shortened(b, a, 0), shortened(shortened(c, b, 1), a, 0)];
}

function boxLines([a, b, c]: Lattice): string[] {
  // A hexagonal cell's tilt is exactly half, which rounding must not push over.
  const tilt = (value: number, length: number): number =>
    Math.sign(value) * Math.min(Math.abs(value), length / 2 - DIGIT);
  const tilts: Vec3 = [tilt(b[0], a[0]), tilt(c[0], a[0]), tilt(c[1], b[1])];
  return [
    ...Object.entries({ x: a[0], y: b[1], z: c[2] }).map(
      ([axis, length]) => `0.0 ${length.toFixed(10)} ${axis}lo ${axis}hi`,
    ),
    ...(tilts.some((value) => Math.abs(value) > DIGIT) ? [`${columns(tilts).trim()} xy xz yz`] : []),
  ];
}

/** A data file cannot fix atoms, so these are the commands that do. */
function fixingCommands(masks: readonly number[]): string[] {
  const groups = [...Map.groupBy(masks.keys(), (site) => masks[site])].filter(([mask]) => mask !== 0);
  return groups.flatMap(([mask, sites]) => {
    const free = freeAxes(mask);
    const name = `fixed_${['x', 'y', 'z'].filter((_, axis) => !free[axis]).join('')}`;
    const ids = [...Map.groupBy(sites, (_, index) => Math.floor(index / IDS_PER_LINE)).values()];
    return [
      ...ids.map((line) => `group ${name} id ${line.map((site) => site + 1).join(' ')}`),
      `fix ${name} ${name} setforce ${free.map((isFree) => (isFree ? 'NULL' : '0')).join(' ')}`,
    ];
  });
}

/** The types are numbered in the order of the alphabet, and the atoms in their own. */
export function writeLammpsData({ id, structure }: StructureRecord): string {
  requireWholeAtoms(structure);
  const { cell, origin } = boxOf(structure);
  const frame = orthonormalFrame(cell[0], cell[1]);
  const box = withLeastTilt(mapRows(cell, (row) => dotRows(frame, row)));
  const inverse = reciprocal(box);
  const types = [...compositionOf(structure).keys()].sort((a, b) =>
    element(a).symbol < element(b).symbol ? -1 : 1,
  );
  const atoms = sitesOf(structure).map(({ position, species }, site) => {
    const fractions = dotRows(inverse, dotRows(frame, subtract(position, origin)));
    const inside = combineRows(
      box,
      vectorOf((axis) => fractions[axis] - Math.floor(fractions[axis] + DIGIT)),
    );
    return [site + 1, types.indexOf(species[0].atomicNumber) + 1, columns(inside)].join(' ');
  });
  const commands = [
    'units metal',
    'atom_style atomic',
    `boundary ${structure.pbc.map((repeats) => (repeats ? 'p' : 'f')).join(' ')}`,
    'read_data THIS_FILE',
    ...fixingCommands(fixedAlong(structure, frame) ?? []),
  ];
  return text([
    `LAMMPS data file of ${word(id).slice(0, LONGEST_ID)}`,
    '',
    '# For the input script:',
    ...commands.map((command) => `#   ${command}`),
    '',
    `${String(atoms.length)} atoms`,
    `${String(types.length)} atom types`,
    '',
    ...boxLines(box),
    '',
    'Masses',
    '',
    ...types.map((number, index) => [index + 1, element(number).mass, '#', element(number).symbol].join(' ')),
    '',
    'Atoms # atomic',
    '',
    ...atoms,
  ]);
}
