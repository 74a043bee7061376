import { describe, expect, it } from 'vitest';
import { computedValuesOf } from '../../src-main/formats/calculation-labels.ts';
import { FORCES_WITHOUT_UNITS } from '../../src-main/formats/lammps/read-dump.ts';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { CUT_SHORT } from '../../src-main/formats/runs.ts';
import { near } from '../support/outputs.ts';
import { symbolsOf } from '../support/runs.ts';

const read = (text, options) => [...readStructures('file', Buffer.from(text), options)];
const TILTED = [
  [4, 0, 0],
  [1, 5, 0],
  [-2, 0.5, 6],
];

describe('a dump', () => {
  const box = 'xy xz yz pp pp ff\n-2 5 1\n0 5.5 -2\n0 6 0.5';
  const dump = (columns, rows, bounds = box) =>
    `ITEM: TIMESTEP\n10\nITEM: NUMBER OF ATOMS\n${rows.length}\nITEM: BOX BOUNDS ${bounds}\nITEM: ATOMS ${columns}\n${rows.join('\n')}\n`;
  const forced = dump('id type x y z fx fy fz', ['2 2 2 2 2 0.00 0.00 -1.00', '1 1 0 0 0 0.00 0.00 1.00']);
  const elements = [14, 8];

  it('takes the tilted box out of its bounds, and sorts the atoms by id', () => {
    const [frame] = read(forced, { elements });
    expect(frame.structure).toMatchObject({ lattice: TILTED, pbc: [true, true, false] });
    expect([symbolsOf(frame), ...frame.structure.positions]).toEqual(['Si O', 0, 0, 0, 2, 2, 2]);
  });

  it('reads a box of three free vectors', () => {
    const bounds = 'abc origin pp pp pp\n4 0 0 9\n1 5 0 9\n-2 0.5 6 9';
    expect(read(dump('element x y z', ['Cu 0 0 0'], bounds))[0].structure.lattice).toEqual(TILTED);
  });

  it.each([
    ['xs ys zs', '0.5 0.5 0.5', [1.5, 2.75, 3]],
    ['xu yu zu', '9 1 1', [9, 1, 1]],
    ['xsu ysu zsu', '2 0 0', [8, 0, 0]],
    ['x y z ix iy iz', '1 1 1 -1 1 0', [-2, 6, 1]],
  ])('places an atom by %s', (columns, row, position) => {
    expect([...read(dump(`element ${columns}`, [`Cu ${row}`]))[0].structure.positions]).toEqual(
      near(position),
    );
  });

  it('asks for the elements of numeric types', () => {
    expect(read(forced)).toMatchObject([{ types: 2, reason: expect.stringContaining('--elements Si,O') }]);
    expect(read(forced, { elements: [14] })[0].reason).toContain('only 1 element was named');
    expect(read(dump('type element x y z', ['1 C 0 0 0', '2 C 2 2 2']))).toMatchObject([{ types: 2 }]);
  });

  it('keeps forces only in known units', () => {
    const force = (text, lammpsUnits) =>
      computedValuesOf(read(text, { elements, lammpsUnits })[0]).forces?.[2];
    expect([force(forced), read(forced, { elements })[0].warnings]).toEqual([
      undefined,
      [FORCES_WITHOUT_UNITS],
    ]);
    expect([force(forced, 'metal'), force(forced, 'real'), force(forced, 'electron')]).toEqual(
      near([1, 0.0433641, 51.42207]),
    );
    expect(force(`ITEM: UNITS\nreal\n${forced}`, 'metal')).toBeCloseTo(0.0433641, 6);
    expect(read(`ITEM: UNITS\nlj\n${forced}`, { elements })[0].reason).toContain('give no lengths in Å');
  });

  it('gives only whole frames, wherever it is cut', () => {
    for (let length = 1; length < forced.length - 1; length++)
      expect(read(forced + forced.slice(0, length), { elements, lammpsUnits: 'metal' })).toMatchObject([
        { warnings: [CUT_SHORT] },
      ]);
  });
});

describe('a data file', () => {
  const data = (masses, atoms, title = 'silica') => `${title}

2 atoms
2 atom types
0 4 xlo xhi
-1 4 ylo yhi
0 6 zlo zhi
1 -2 0.5 xy xz yz

${masses && `Masses\n\n${masses}\n`}
${atoms}

Velocities

1 0 0 0
2 0 0 0
`;
  const [masses, atomic] = ['1 28.0855\n2 15.9994', 'Atoms\n\n2 2 2 2 2\n1 1 0 0 0'];

  it.each([
    atomic,
    'Atoms # charge\n\n2 2 -1 2 2 2\n1 1 1 0 0 0',
    'Atoms # full\n\n2 7 2 -1 2 2 2\n1 7 1 1 0 0 0',
    'Atoms\n\n2 2 -2 2 2 1 0 0\n1 1 0 0 0 0 0 0',
  ])('reads %j', (atoms) => {
    const [frame] = read(data(masses, atoms));
    expect(frame.structure.lattice).toEqual(TILTED);
    expect([symbolsOf(frame), ...frame.structure.positions]).toEqual(['Si O', 0, 0, 0, 2, 2, 2]);
  });

  it.each(['', '1 1.0\n2 1.0', '1 14.027\n2 15.035'])(
    'asks for the elements if the masses are %j',
    (given) => {
      expect(read(data(given, atomic))).toMatchObject([{ types: 2 }]);
      expect(symbolsOf(read(data(given, atomic), { elements: [11, 17] })[0])).toBe('Na Cl');
    },
  );

  it('converts the units that its title states', () => {
    const [frame] = read(data(masses, atomic, 'LAMMPS data file via write_data, units = electron'));
    expect(frame.structure.lattice[0][0]).toBeCloseTo(4 * 0.529177, 5);
  });

  it('refuses a misspelt tilt', () => {
    const text = data(masses, 'Atoms\n\n1 1 0 0 0\n2 2 2 2 2').replace('zhi', 'zhi\n1 0 0 xy xz zy');
    expect(read(text)[0].reason).toContain('"1 0 0 xy xz zy" is no line of a box');
  });

  it('refuses columns that fit two styles, and missing atoms', () => {
    expect(read(data(masses, 'Atoms\n\n1 1 2 0 0 0\n2 2 1 2 2 2'))[0].reason).toContain('fit two styles');
    expect(read(data(masses, 'Atoms\n\n1 1 0 0 0'))[0].reason).toContain(
      'counts 2 atoms, but the file lists 1',
    );
  });
});
