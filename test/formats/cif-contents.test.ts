import { describe, expect, it } from 'vitest';
import { amountsBySymbol, compositionOf } from '../../src-main/chem/composition.ts';
import { siteCount } from '../../src-main/chem/structure.ts';
import { vectorsIn } from '../../src-main/formats/calculation-labels.ts';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { findSpaceGroup } from '../../src-main/symmetry/analysis.ts';
import { expectClose } from '../support/numbers.ts';
import { readAll, readOne } from '../support/structures.ts';

const CELL_TAGS = ['length_a', 'length_b', 'length_c', 'angle_alpha', 'angle_beta', 'angle_gamma'];

/** Each row is a name, three fractions and, if any has one, an occupancy. */
function cifOf(cell, head, rows, name = 'label') {
  const columns = [
    name,
    'fract_x',
    'fract_y',
    'fract_z',
    ...(/( [\d.-]+){4}$/.test(rows[0]) ? ['occupancy'] : []),
  ];
  return [
    'data_test',
    ...cell.map((value, index) => `_cell_${CELL_TAGS[index]} ${value}`),
    head,
    'loop_',
    ...columns.map((column) => `_atom_site_${column}`),
    ...rows,
  ].join('\n');
}

function read(...parts) {
  const { structure, warnings } = readOne('a.cif', cifOf(...parts));
  return {
    amounts: amountsBySymbol(compositionOf(structure)),
    sites: siteCount(structure),
    group: findSpaceGroup(structure)?.number,
    warnings: warnings.join(' '),
  };
}

const cube = (edge) => [edge, edge, edge];
const named = (name) => `_symmetry_space_group_name_H-M '${name}'\n`;
const listing = (...operations) => `loop_\n_symmetry_equiv_pos_as_xyz\n${operations.join('\n')}\n`;
const contents = (formula, units) => `_chemical_formula_sum '${formula}'\n_cell_formula_units_Z ${units}\n`;
const saying = (text) => expect.stringContaining(text);
const MAGNESIA = ['Mg1 0 0 0', 'O1 .5 .5 .5'];

describe('atoms that coincide', () => {
  it('count once if a row repeats another', () => {
    expect(read(cube(6), named('P -1'), ['Pd1 0 0 0', 'Cl1 .38 .1 0', 'Cl1A .62 .9 0'])).toMatchObject({
      amounts: { Pd: 1, Cl: 2 },
      warnings: saying('repeat another atom: Cl1A'),
    });
  });

  it.each([
    [['Fe 0 0 0 .5', 'Ni 0 0 0 .5', 'Fe 1 0 0 .5', 'Ni 1 0 0 .5'], { Fe: 0.5, Ni: 0.5 }],
    [['Fe2 0 0 0 .5', 'Fe3 0 0 0 .5'], { Fe: 1 }],
  ])('add up only as far as the site has room (case %#)', (rows, amounts) => {
    expect(read(cube(3), named('P 1'), rows).amounts).toEqual(amounts);
  });

  it.each([
    [6, 1],
    [16, 1],
    [6, 0.5],
  ])('go to the special position that 0.33 means (a = %d, occupancy %d)', (a, share) => {
    expect(read([a, a, 5.2, 90, 90, 120], named('P 63/m m c'), [`Mg .33 .67 .25 ${share}`])).toMatchObject({
      amounts: { Mg: 2 * share },
      sites: 2,
      group: 194,
      warnings: saying('taken as one atom'),
    });
  });

  it('stay apart if they are the halves of a split site', () => {
    expect(read(cube(5), named('P -1'), ['Pb .01 0 0 .5'])).toMatchObject({ sites: 2, warnings: '' });
  });
});

describe('a label in capitals', () => {
  it.each([
    ['nickel', cube(3.52), 'F m -3 m', ['NI1 0 0 0'], { Ni: 4 }],
    ['lime', cube(4.81), 'F m -3 m', ['CA1 0 0 0', 'O1 .5 .5 .5'], { Ca: 4, O: 4 }],
    ['cristobalite', cube(7.16), 'F d -3 m :1', ['SI 0 0 0', 'O .125 .125 .125'], { Si: 8, O: 16 }],
    [
      'an amino group',
      cube(10),
      'P 1',
      ['CA 0 0 0', 'CD .153 0 0', 'NE 0 .147 0', 'HO 0 0 .1', 'CL1 .153 .178 0'],
      { C: 2, N: 1, H: 1, Cl: 1 },
    ],
    ['a carbonyl', cube(10), 'P 1', ['CO1 0 0 0', 'CO2 .18 0 0', 'O2 .295 0 0'], { Co: 1, C: 1, O: 1 }],
  ])('is judged by its distances in %s', (_, cell, group, rows, amounts) => {
    const found = read(cell, named(group), rows);
    expect([found.amounts, found.warnings]).toEqual([amounts, saying('Labels in capitals')]);
  });

  it.each([
    ["_chemical_formula_sum 'C O'", 'Wat', { C: 1, O: 1 }],
    ['loop_\n_atom_type_symbol\nCa2+\nO2-', 'O1', { Ca: 1, O: 1 }],
    ['', 'Ca2', { C: 1, Ca: 1 }],
  ])('follows what the file says elsewhere (case %#)', (head, other, amounts) => {
    const found = read(cube(4), named('P 1') + head, ['CA1 0 0 0', `${other} .5 .5 .5`]);
    expect([found.amounts, found.warnings]).toEqual([amounts, '']);
  });
});

describe('a type symbol', () => {
  const alloy = (symbol) => [cube(4), named('I m -3 m'), [`'${symbol}' 0 0 0`], 'type_symbol'];

  it.each(['0.8Fe + 0.2Cr', '.8Fe3+ + .2Cr3+', 'Fe0.8Cr0.2', 'Fe 0.8 Cr 0.2'])(
    'shares a site as %s',
    (symbol) => {
      expect(read(...alloy(symbol))).toMatchObject({ amounts: { Fe: 1.6, Cr: 0.4 }, sites: 2 });
    },
  );

  it('may have a fractional charge', () => {
    expect(read(...alloy('Fe0.5+')).amounts).toEqual({ Fe: 2 });
  });

  it('is refused if it gives no shares', () => {
    expect(readAll('a.cif', cifOf(...alloy('Fe/Cr')))[0].reason).toContain('several elements');
  });
});

describe('a named group', () => {
  it.each([
    ['A -1', [80, 95, 100], 4, 2],
    ['C 1', [80, 95, 100], 2, 1],
    ['F -1', [80, 95, 100], 8, 2],
    ['F 1 2/d 1', [90, 97, 90], 16, 15],
    ['B 1 21/m 1', [90, 97, 90], 8, 11],
    ['B 21/d', [90, 97, 90], 8, 14],
    ['C 1 1 21', [90, 90, 97], 4, 4],
    ['F 4/m m m', [90, 90, 90], 64, 139],
  ])('may be centred as %s', (name, angles, copies, group) => {
    const rows = ['Zn .11 .19 .07', 'S .36 .08 .17', 'O .2 .41 .33'];
    expect(read([15, 15, 17, ...angles], named(name), rows)).toMatchObject({ sites: 3 * copies, group });
  });

  it.each(['_symmetry_space_group_name_H_M', '_space_group_name_H-M_ref', '_space_group.name_H-M_full'])(
    'is found under %s',
    (tag) => {
      expect(read(cube(4.21), `${tag} 'F m -3 m'`, MAGNESIA)).toMatchObject({
        sites: 8,
        group: 225,
        warnings: '',
      });
    },
  );

  it.each([contents('Mg O', 4) + listing('x,y,z'), listing('x,y,z'), listing('x,y,z', '-x,-y,-z', 'y,z,x')])(
    'completes a list that falls short of it (case %#)',
    (head) => {
      expect(read(cube(4.21), named('F m -3 m') + head, MAGNESIA)).toMatchObject({
        amounts: { Mg: 4, O: 4 },
        group: 225,
        warnings: saying('has 192; the whole group was used'),
      });
    },
  );

  it.each([0, 0.1, 0.25])('adds nothing to a cell that is listed whole, from an origin at %d', (x) => {
    const rows = [`Fe1 ${x} 0 0`, `Fe2 ${x + 0.5} .5 .5`];
    expect(read(cube(2.87), named('I m -3 m') + listing('x,y,z'), rows).sites).toBe(2);
  });

  it('is missed if Z asks for more atoms', () => {
    expect(read(cube(4.21), contents('Mg O', 4) + listing('x,y,z'), MAGNESIA).warnings).toContain('Z is 4');
  });
});

describe('a magnetic CIF', () => {
  const loop = (tag, ...rows) => `loop_\n${tag}\n${rows.join('\n')}\n`;
  const moments = (row) =>
    loop(
      ['label', 'crystalaxis_x', 'crystalaxis_y', 'crystalaxis_z']
        .map((name) => `_atom_site_moment.${name}`)
        .join('\n'),
      row,
    );
  const momentsIn = (...parts) => vectorsIn(readOne('a.mcif', cifOf(...parts)).siteLabels, 'magmoms');

  it.each(['_space_group_symop_magn_%.xyz', '_space_group_symop.magn_%_xyz'])('is filled by %s', (tag) => {
    const head =
      loop(tag.replace('%', 'operation'), 'x,y,z,+1', '-x,-y,-z,+1') +
      loop(tag.replace('%', 'centering'), 'x,y,z,+1', 'x+1/2,y+1/2,z+1/2,-1') +
      moments('Mn1 0 0 2.5(1)');
    expectClose(
      momentsIn(cube(8), head, ['Mn1 .2 0 0', 'O1 0 0 0']),
      [2.5, 2.5, -2.5, -2.5, 0, 0].flatMap((z) => [0, 0, z]),
      1e-9,
    );
  });

  it('turns moments as axial vectors, on oblique axes', () => {
    const head =
      loop('_space_group_symop_magn_operation.xyz', 'x,y,z,+1', '-y,x-y,z,+1', 'x,y,-z,+1') +
      moments('Mn1 2 0 1');
    expectClose(
      momentsIn([6, 6, 9, 90, 90, 120], head, ['Mn1 .3 0 .2']),
      [2, 0, 1, -1, Math.sqrt(3), 1, -2, 0, 1],
      1e-9,
    );
  });

  it('is refused if it only names its group', () => {
    const text = cifOf(cube(3), '_space_group_magn.name_BNS "P_I m -3 m"', ['Cr 0 0 0']);
    expect(readAll('a.mcif', text)[0].reason).toContain('list its operations');
  });
});

it('reads the average of a modulated crystal', () => {
  const head = 'loop_\n_space_group_symop_ssg_operation_algebraic\nx1,x2,x3,x4\n-x1,-x2,-x3,-x4';
  expect(read(cube(6), head, ['Te .2 .1 0'])).toMatchObject({ sites: 2, warnings: saying('modulated') });
});

it.each(['γ-Fe', 'run 2/step#7'])('keeps the id %s through an export under any name', (id) => {
  const record = readOne('a.cif', cifOf(cube(4.21), named('F m -3 m'), MAGNESIA));
  expect(readOne('renamed.cif', writeCif({ ...record, id })).id).toBe(id);
});
