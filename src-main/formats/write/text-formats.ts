// One structure as the text of a file. A writer throws a UserError for a structure that its format cannot hold.
import { UserError } from '../../base/errors.ts';
import { extent } from '../../base/statistics.ts';
import { amountsBySymbol, compositionOf, formulaOf } from '../../chem/composition.ts';
import { element } from '../../chem/elements.ts';
import { fixedAlong, freeAxes, WHOLLY_FIXED } from '../../chem/fixed-sites.ts';
import { cellParameters, completeLattice, type Lattice, reciprocal } from '../../chem/lattice.ts';
import { isOrdered, speciesAt, type Structure } from '../../chem/structure.ts';
import {
  determinant,
  dot,
  norm,
  dotRows,
  mapRows,
  orthonormalFrame,
  scale,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
} from '../../chem/vector.ts';
import { moveFlags } from '../fixed-flags.ts';
import { BOHR } from '../numbers.ts';
import type { LabelValue, StructureRecord } from '../records.ts';
import { fromVoigt } from '../../chem/calculation.ts';
import { groupLabelsForAse } from '../array-labels.ts';
import { inStandardOrientation } from './turned-labels.ts';

export function requireOrdered(structure: Structure): void {
  if (!isOrdered(structure))
    throw new UserError('it has shared or partly empty sites, which only CIF and pymatgen JSON can hold');
}

/** Å. With this much between a slab and its images, a code that repeats it along all axes still computes a slab. */
const LEAST_VACUUM = 6;

function isBoxed({ pbc, positions, speciesOfSite }: Structure, lattice: Lattice): boolean {
  return (
    pbc.includes(true) &&
    reciprocal(lattice).every((across, axis) => {
      if (pbc[axis]) return true;
      const [low, high] = extent(
        Array.from(speciesOfSite, (_, site) => dot(across, vectorAt(positions, site))),
      );
      return (1 - high + low) / norm(across) >= LEAST_VACUUM - 1e-6;
    })
  );
}

/** A left-handed cell is inverted, which leaves every atom where it is; CIF and VASP know only right-handed ones. */
export function cellOf(structure: Structure): Lattice {
  const { lattice } = structure;
  if (lattice === null || !isBoxed(structure, lattice))
    throw new UserError(
      'it is not periodic along all three axes, as this format would make it; choose extended XYZ',
    );
  return determinant(lattice) > 0 ? lattice : mapRows(lattice, (row) => scale(row, -1));
}

export function atomsOf(structure: Structure): { symbol: string; position: Vec3; site: number }[] {
  return Array.from(structure.speciesOfSite, (_, site) => ({
    symbol: element(speciesAt(structure, site)[0].atomicNumber).symbol,
    position: vectorAt(structure.positions, site),
    site,
  }));
}

export function columns(vector: Vec3): string {
  return vector.map((value) => value.toFixed(10).padStart(16)).join(' ');
}

function oneLine(text: LabelValue): string {
  return String(text).replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

/** For a name that must be one word. */
export function word(name: string): string {
  return name.replace(/[^\p{L}\p{M}\p{N}_.+-]+/gu, '_');
}

export function text(lines: readonly string[]): string {
  return `${lines.join('\n')}\n`;
}

/** A quotation ends at its mark before a blank, so the other mark is used, or the blank is made a no-break one. */
function cifValue(value: LabelValue): string {
  if (typeof value === 'number') return String(value);
  const plain = oneLine(value);
  return plain.includes("'") ? `"${plain.replaceAll('" ', '"\u00a0')}"` : `'${plain}'`;
}

export function writeCif(record: StructureRecord): string {
  const { id, structure } = record;
  const cell = cellOf(structure);
  const { labels, siteLabels } = inStandardOrientation(record, cell);
  const [{ lengths, angles }, inverse] = [cellParameters(cell), reciprocal(cell)];
  const rows = atomsOf(structure).flatMap(({ position, site }) =>
    speciesAt(structure, site).map(({ atomicNumber, occupancy }) => {
      const { symbol } = element(atomicNumber);
      const own = [...siteLabels.values()].map((values) =>
        Number.isNaN(values[site]) ? '?' : String(values[site]),
      );
      return [
        `${symbol}${String(site + 1)}`,
        symbol,
        columns(dotRows(inverse, position)),
        occupancy,
        ...own,
      ].join(' ');
    }),
  );
  const sum = Object.entries(amountsBySymbol(compositionOf(structure))).map(
    ([symbol, amount]) => `${symbol}${String(amount)}`,
  );
  return text([
    `data_${word(id)}`,
    // A plain id stays the file's name, so that a copy which is renamed and edited does not pass for the original.
    ...(/^[\w.+-]+$/.test(id) ? [] : [`_latticework_id ${cifValue(id)}`]),
    `_chemical_formula_sum '${sum.join(' ')}'`,
    ...['a', 'b', 'c'].map((name, axis) => `_cell_length_${name} ${lengths[axis].toFixed(10)}`),
    ...['alpha', 'beta', 'gamma'].map((name, axis) => `_cell_angle_${name} ${angles[axis].toFixed(10)}`),
    "_symmetry_space_group_name_H-M 'P 1'",
    '_symmetry_Int_Tables_number 1',
    ...['loop_', '_symmetry_equiv_pos_as_xyz', "'x, y, z'"],
    ...(labels.size > 0 ? ['loop_', '_latticework_label_name', '_latticework_label_value'] : []),
    ...[...labels].map((pair) => pair.map(cifValue).join(' ')),
    'loop_',
    ...['label', 'type_symbol', 'fract_x', 'fract_y', 'fract_z', 'occupancy', ...siteLabels.keys()].map(
      (name) => `_atom_site_${word(name)}`,
    ),
    ...rows,
  ]);
}

export function writeXyz(record: StructureRecord): string {
  const { id, structure } = record;
  const { scalars, tensors, siteScalars, siteVectors } = groupLabelsForAse(record);
  requireOrdered(structure);
  const quoted = (value: LabelValue): string =>
    /^[\w.+-]+$/.test(String(value)) ? String(value) : `"${oneLine(value).replace(/["\\]/g, '\\$&')}"`;
  const { lattice, pbc } = structure;
  const key = (name: string): string =>
    /^(?:lattice|properties|pbc|material_id)$/i.test(name)
      ? `${name}_label`
      : name.replace(/[\s="'\\[\]{}]+/g, '_');
  const fixed = fixedAlong(structure, UNIT_VECTORS);
  // ASE reads one column as whole atoms, and three as x, y and z.
  const flags = fixed?.every((mask) => mask === 0 || mask === WHOLLY_FIXED) === true ? 1 : 3;
  const properties = [
    ...siteVectors.keys().map((name) => `:${word(name)}:R:3`),
    ...siteScalars.keys().map((name) => `:${word(name)}:R:1`),
  ];
  const header = [
    ...(lattice === null
      ? []
      : [
          `Lattice="${lattice
            .flat()
            .map((value) => value.toFixed(10))
            .join(' ')}"`,
        ]),
    `Properties=species:S:1:pos:R:3${fixed ? `:move_mask:L:${String(flags)}` : ''}${properties.join('')}`,
    `material_id=${quoted(id)}`,
    ...[...scalars].map(([name, value]) => `${key(name)}=${quoted(value)}`),
    ...[...tensors].map(([name, tensor]) => `${key(name)}="${fromVoigt(tensor).flat().join(' ')}"`),
    `pbc="${pbc.map((repeats) => (repeats ? 'T' : 'F')).join(' ')}"`,
  ];
  const rows = atomsOf(structure).map(({ symbol, position, site }) =>
    [
      symbol.padEnd(2),
      columns(position),
      ...(fixed ? moveFlags(fixed[site]).slice(0, flags) : []),
      ...siteVectors.values().flatMap((rows) => vectorAt(rows, site)),
      ...siteScalars.values().map((values) => values[site]),
    ].join(' '),
  );
  return text([String(rows.length), header.join(' '), ...rows]);
}

/** The atoms are gathered by element, as VASP wants one potential for each run of them. */
export function writePoscar({ id, structure }: StructureRecord): string {
  requireOrdered(structure);
  const cell = cellOf(structure);
  const inverse = reciprocal(cell);
  const groups = Map.groupBy(atomsOf(structure), ({ symbol }) => symbol);
  const { fixed } = structure;
  return text([
    oneLine(`${id} ${formulaOf(structure)}`),
    '1.0',
    ...cell.map(columns),
    [...groups.keys()].join(' '),
    [...groups.values()].map(({ length }) => length).join(' '),
    ...(fixed ? ['Selective dynamics'] : []),
    'Direct',
    ...[...groups.values()]
      .flat()
      .map(({ position, site }) =>
        [columns(dotRows(inverse, position)), ...(fixed ? moveFlags(fixed[site]) : [])].join(' '),
      ),
  ]);
}

export function toPymatgen(record: StructureRecord): object {
  const { id, structure } = record;
  const { scalars, tensors, siteScalars, siteVectors } = groupLabelsForAse(record);
  const { pbc } = structure;
  const isFlat = structure.lattice === null || Math.abs(determinant(structure.lattice)) < 1e-9;
  const matrix = pbc.includes(true)
    ? ((isFlat ? completeLattice(structure.lattice, pbc) : structure.lattice) ?? undefined)
    : undefined;
  const inverse = matrix && reciprocal(matrix);
  const fixed = fixedAlong(structure, matrix ?? UNIT_VECTORS);
  return {
    '@module': 'pymatgen.core.structure',
    '@class': matrix ? 'Structure' : 'Molecule',
    charge: 0,
    lattice: matrix && { matrix, pbc },
    properties: { ...Object.fromEntries(scalars), ...Object.fromEntries(tensors), material_id: id },
    sites: atomsOf(structure).map(({ position, site, symbol }) => ({
      species: speciesAt(structure, site).map(({ atomicNumber, occupancy }) => ({
        element: element(atomicNumber).symbol,
        occu: occupancy,
      })),
      abc: inverse && dotRows(inverse, position),
      xyz: position,
      label: symbol,
      properties: {
        ...Object.fromEntries(siteVectors.entries().map(([name, rows]) => [name, vectorAt(rows, site)])),
        ...Object.fromEntries(siteScalars.entries().map(([name, values]) => [name, values[site]])),
        ...(fixed && { selective_dynamics: freeAxes(fixed[site]) }),
      },
    })),
  };
}

/** Both programs take one periodic axis along x, or two in the xy plane, so the structure is turned to suit. */
function alignedToAxes(structure: Structure): {
  atoms: { symbol: string; position: Vec3 }[];
  vectors: Vec3[];
} {
  requireOrdered(structure);
  const vectors = structure.lattice?.filter((_, axis) => structure.pbc[axis]) ?? [];
  if (vectors.length % 3 === 0) return { atoms: atomsOf(structure), vectors };
  const frame = orthonormalFrame(vectors[0], vectors.at(1));
  return {
    atoms: atomsOf(structure).map(({ symbol, position }) => ({ symbol, position: dotRows(frame, position) })),
    vectors: vectors.map((vector) => dotRows(frame, vector)),
  };
}

/** Turbomole's coord, in bohr, which is xtb's own input. */
export function writeXtb({ structure }: StructureRecord): string {
  const { atoms, vectors } = alignedToAxes(structure);
  const lattice = vectors.map((vector) =>
    scale(vector, 1 / BOHR)
      .slice(0, vectors.length)
      .map((value) => value.toFixed(10).padStart(16))
      .join(' '),
  );
  return text([
    '$coord',
    ...atoms.map(({ symbol, position }) => `${columns(scale(position, 1 / BOHR))}  ${symbol.toLowerCase()}`),
    ...(vectors.length > 0 ? [`$periodic ${String(vectors.length)}`, '$lattice', ...lattice] : []),
    '$end',
  ]);
}

/** The System block of an AMS input. */
export function writeAms({ structure, labels }: StructureRecord): string {
  const { atoms, vectors } = alignedToAxes(structure);
  const charge = labels.get('charge');
  return text([
    'System',
    '  Atoms',
    ...atoms.map(({ symbol, position }) => `    ${symbol.padEnd(2)} ${columns(position)}`),
    '  End',
    ...(vectors.length > 0
      ? ['  Lattice', ...vectors.map((vector) => `    ${columns(vector)}`), '  End']
      : []),
    ...(typeof charge === 'number' && charge !== 0 ? [`  Charge ${String(charge)}`] : []),
    'End',
  ]);
}
