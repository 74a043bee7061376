import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { amountsBySymbol, compositionOf } from '../../src-main/chem/composition.ts';
import { isOrdered, siteCount } from '../../src-main/chem/structure.ts';
import { parseOperation } from '../../src-main/formats/cif/operations.ts';
import { findSpaceGroup } from '../../src-main/symmetry/analysis.ts';
import { settingsOfName } from '../../src-main/symmetry/settings.ts';
import { rockSaltCif } from '../support/files.ts';
import { readAll, readOne } from '../support/structures.ts';

const SALT = rockSaltCif();
const amountsIn = (text) => amountsBySymbol(compositionOf(readOne('a.cif', text).structure));
const withAtoms = (text, rows) => text.replace(/Na1[^]*/, rows);
const withOccupancy = (rows) => withAtoms(SALT, `_atom_site_occupancy\n${rows}`);

describe('symmetry', () => {
  const faceCentred = "'x, y, z'\n'x, y+1/2, z+1/2'\n'1/2+X,Y,1/2+Z'\n'x+.5,y+0.5,+z'";
  it.each([
    [
      'listed operations, which outrank the name',
      `_symmetry_space_group_name_H-M 'P 1'\nloop_\n_symmetry_equiv_pos_as_xyz\n${faceCentred}`,
    ],
    [
      'operations without quotes',
      `loop_\n_space_group_symop_operation_xyz\n${faceCentred.replaceAll("'", '')}`,
    ],
    ['a Hall symbol', "_space_group_name_Hall '-F 4 2 3'"],
    ['a full name', "_space_group.name_H-M_alt 'F 4/m -3 2/m'"],
    ['an old name without quotes', '_symmetry_space_group_name_H-M F m 3 m'],
    ['a number', '_space_group_IT_number 225'],
  ])('comes from %s', (_, symmetry) => {
    const { structure, warnings } = readOne('salt.cif', rockSaltCif({ symmetry }));
    expect([siteCount(structure), findSpaceGroup(structure).number, warnings]).toEqual([8, 225, []]);
  });

  it.each([
    ['P21/n', '-P 2yn'],
    ['P 1 21/a 1', '-P 2yab'],
    ['Pbnm', '-P 2c 2ab'],
    ['Cmca', '-C 2ac 2'],
    ['Bmab', '-B 2ab 2'],
    ['F d -3 m :2', '-F 4vw 2vw 3'],
    ['F d 3 m S', 'F 4d 2 3 -1d'],
    ['R -3 m R', '-P 3* 2'],
    ['P6(3)/mmc', '-P 6c 2c'],
  ])('knows %s', (name, hall) => {
    expect(settingsOfName(name)[0].hall_symbol).toBe(hall);
  });

  it.each(['0 0 0', '0.125 0.125 0.125'])(
    'finds the origin that makes diamond of an atom at %s, and says so',
    (position) => {
      const { structure, warnings } = readOne(
        'si.cif',
        withAtoms(rockSaltCif({ symmetry: '_space_group_IT_number 227' }), `Si ${position}`),
      );
      expect(siteCount(structure)).toBe(8);
      expect(warnings[0]).toMatch(/which setting/);
    },
  );

  it('tells rhombohedral from hexagonal axes by the cell', () => {
    const text = withAtoms(rockSaltCif({ symmetry: "_symmetry_space_group_name_H-M 'R -3 m'" }), 'Bi 0 0 0');
    expect([
      amountsIn(text.replaceAll(' 90', ' 57')),
      amountsIn(text.replace('gamma 90', 'gamma 120')),
    ]).toEqual([{ Bi: 1 }, { Bi: 3 }]);
  });

  it('restores a rounded third in an operation', () => {
    expect(parseOperation({ text: '-y+0.333,x-y,z-1/6', line: 1 })).toEqual({
      rotation: [
        [0, -1, 0],
        [1, -1, 0],
        [0, 0, 1],
      ],
      translation: [1 / 3, 0, -1 / 6],
    });
  });
});

describe('atoms', () => {
  it('adds the occupancies of rows that share a site', () => {
    const { structure } = readOne('a.cif', withOccupancy('Na 0 0 0 0.75(2)\nK 1 0 0 .25\nCl 0.5 0.5 0.5 ?'));
    expect([siteCount(structure), isOrdered(structure), amountsBySymbol(compositionOf(structure))]).toEqual([
      8,
      false,
      { Na: 3, K: 1, Cl: 4 },
    ]);
  });

  it.each([
    [withOccupancy('Na 0 0 0 1\nK 0 0 0 1'), /more than fully occupied/],
    [withOccupancy('Na 0 0 0 1\nH9 ? ? ? 1'), /Left out .* H9/],
    [withAtoms(SALT, 'Na 0.02 0 0'), /Atoms overlap/],
    [`${SALT}_chemical_formula_sum 'Na Cl2'`, /add up to NaCl/],
    [rockSaltCif({ symmetry: '' }), /no symmetry/],
  ])('warns (case %#)', (text, warning) => {
    expect(readOne('a.cif', text).warnings.join()).toMatch(warning);
  });
});

it.each([
  ['UTF-8 with a mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['Windows line ends', (text) => `${text.replaceAll('\n', '\r\n')}\x1a`],
  ['old Mac line ends', (text) => text.replaceAll('\n', '\r')],
  ['upper-case tags', (text) => text.replace(/^(_|loop|data)\S*/gm, (tag) => tag.toUpperCase())],
  ['a broken bibliography', (text) => `${text}loop_\n_publ_a\n_publ_b\n'O'Neil\n_note\n;\nloop_ data_x\n;\n`],
])('reads the same with %s', (_, change) => {
  expect(readOne('a.cif', change(`# Å, by Müller\n${SALT}`))).toEqual(readOne('a.cif', SALT));
});

describe('a bad file', () => {
  it.each([
    [
      SALT.replace('0.5 0.5 0.5', '0.5 half 0.5'),
      'line 15: _atom_site_fract_y should be a number, but is "half"',
    ],
    [SALT.replace('Na1 0 0 0', 'Na1 0 0'), 'line 14: this row has 3 values'],
    [SALT.replace('Cl1', 'Zz1'), 'line 15: "Zz1" does not name an element'],
    [SALT.replace('_cell_length_b 5.64\n', ''), 'line 1: the cell has no _cell_length_b'],
    [SALT.replace('gamma 90', 'gamma 190'), 'line 2: no cell has'],
    [SALT.replace('gamma 90', 'gamma 100'), 'line 8: the cell does not fit'],
    [SALT.replace('F m -3 m', 'Q 7'), 'line 8: the space group "Q 7"'],
    [
      rockSaltCif({ symmetry: '_symmetry_equiv_pos_as_xyz x,x,z' }),
      'line 8: "x,x,z" is not a symmetry operation',
    ],
    [`${SALT}_note\n;never closed`, 'line 17: the text field'],
    ['data_nothing\n_cell_length_a 3', 'lists no atoms'],
    ['', 'empty'],
    [Buffer.from([137, 80, 78, 71, 0, 1, 2]), 'binary'],
  ])('is named with its line and reason (case %#)', (text, reason) => {
    expect(readAll('bad.cif', text)).toMatchObject([
      { file: 'bad.cif', reason: expect.stringContaining(reason) },
    ]);
  });

  it('spoils only its own block', () => {
    const results = readAll('many.cif', SALT + SALT.replace('Cl1', 'Zz1') + SALT);
    expect(results.map(({ id, line }) => id ?? line)).toEqual(['many#1', 30, 'many#3']);
  });

  it('never makes the reader throw', () => {
    const damage = fc.array(
      fc.tuple(
        fc.nat(SALT.length),
        fc.nat(12),
        fc.constantFrom('', ' ', '\n', '-', '?', "'", '9e99', '\n;', 'loop_', '0'),
      ),
      { maxLength: 3 },
    );
    fc.assert(
      fc.property(damage, (cuts) => {
        const text = cuts.reduce(
          (whole, [at, length, insert]) => whole.slice(0, at) + insert + whole.slice(at + length),
          SALT,
        );
        expect(readAll('a.cif', text).length).toBeGreaterThan(0);
      }),
      { numRuns: 300 },
    );
  });
});
