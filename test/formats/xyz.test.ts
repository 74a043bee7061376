import { describe, expect, it } from 'vitest';
import { speciesAt } from '../../src-main/chem/structure.ts';
import { readOptionsOf } from '../../src-main/formats/read-options.ts';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { formulaOf, speciesName } from '../../src-main/chem/composition.ts';
import { readLines } from '../../src-main/formats/text.ts';
import { frameOf, rockSaltCif } from '../support/files.ts';
import { readAll, readOne, sitesOf } from '../support/structures.ts';

const WATER = '3\nwater, from somewhere\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0\n';

it('reads a plain file as a molecule named after the file', () => {
  const { id, structure, labels } = readOne('runs/water.v2.XYZ', WATER);
  expect([id, formulaOf(structure), structure.pbc, labels.size]).toEqual([
    'water.v2',
    'H2O',
    [false, false, false],
    0,
  ]);
});

it('reads the id and the labels of an extended frame', () => {
  const { id, labels } = readOne(
    'a.xyz',
    frameOf('material_id=007 e = -1.5D-1 flag note="two \\"words\\"" gap=nan empty= __proto__=2 split=test'),
  );
  expect(id).toBe('007');
  expect([...labels]).toEqual([
    ['e', -0.15],
    ['note', 'two "words"'],
    ['__proto__', 2],
    ['split', 'test'],
  ]);
});

it.each([
  ['', [true, true, true]],
  ['pbc="T T F"', [true, true, false]],
  ['PBC=[False, true, false]', [false, true, false]],
  ['pbc="F F F"', [false, false, false]],
])('takes the periodic axes from "%s"', (comment, pbc) => {
  expect(readOne('a.xyz', frameOf(comment)).structure.pbc).toEqual(pbc);
});

it('finds the columns that Properties names', () => {
  const { structure } = readOne('a.xyz', '1\nProperties=forces:R:3:pos:R:3:Z:I:1\n9 9 9 1 2 3 26\n');
  expect([formulaOf(structure), [...structure.positions]]).toEqual(['Fe', [1, 2, 3]]);
});

it.each([
  ['tabs and blank lines', (text) => `\n${text.replaceAll(' ', '\t')}\n\n`],
  ['decimal commas', (text) => text.replaceAll('.', ',')],
  ['typographic minus signs', (text) => text.replaceAll('-', '−')],
  ['atomic numbers and numbered labels', (text) => text.replace('O 0', '8 0').replace('H 0', 'h1 0')],
  ['a number as the title', (text) => text.replace('water, from somewhere', '12')],
])('reads the same with %s', (_, change) => {
  expect(readOne('a.xyz', change(WATER))).toEqual(readOne('a.xyz', WATER));
});

it('recognises the format when the name says nothing', () => {
  expect(formulaOf(readOne('geometry', WATER).structure)).toBe('H2O');
});

it.each([
  [WATER.replace('0.96', 'NaN'), 'line 4: x should be a number, but is "NaN"'],
  [WATER.replace('0.96 0 0', '0.96 0'), "line 4: an atom's row needs 4 fields"],
  [WATER.replace('O 0', 'Q 0'), 'line 3: "Q" does not name an element'],
  [WATER.replace('3\n', '4\n'), 'line 1: the frame announces 4 atoms but has 3 rows'],
  [WATER.replace('3\n', '2\n'), 'line 1: the frame announces 2 atoms but has 3 rows'],
  [WATER.replace('water,', 'Lattice="1 2 3"'), 'line 2: Lattice should be nine numbers'],
  [frameOf('').replace('0 0 0 4"', '0 0 0 0"'), 'line 1: the cell is flat'],
  [WATER.replace('water,', 'pbc="T T T"'), 'periodic but has no cell'],
])('reports a bad frame and goes on to the next (case %#)', (bad, reason) => {
  expect(readAll('run.xyz', bad + WATER)).toMatchObject([
    { reason: expect.stringContaining(reason) },
    { id: 'run#2' },
  ]);
});

it('keeps a line end and a character whole across the pieces that it decodes', () => {
  for (const tail of ['\r\nÅ', 'Å\r\n']) {
    const lines = [...readLines(Buffer.from(`${'x'.repeat(2 ** 18 - 1)}${tail}end`))];
    expect(lines.map((line) => line.replace(/^x+/, ''))).toEqual(
      tail.startsWith('Å') ? ['Å', 'end'] : ['', 'Åend'],
    );
  }
});

const symbolsOf = ({ structure }) =>
  sitesOf(structure).map((site) => speciesName(speciesAt(structure, site)));

describe('numbers in the place of elements', () => {
  const frame = (numbers, comment = '') =>
    `${numbers.length}\n${comment}\n${numbers.map((number, site) => `${number} ${1.5 * site} 0 0\n`).join('')}`;

  it.each([
    [frame([1, 2, 2]), 2],
    [frame([1, 1]), 1],
    [frame([3, 2, 4]), 4],
    [frame([1, 3], 'Atoms. Timestep: 100'), 3],
    [frame([6, 8], 'Properties=type:I:1:pos:R:3'), 8],
  ])('are asked about once if they may be types (case %#)', (text, types) => {
    expect(readAll('run.xyz', text + text)).toMatchObject([
      { reason: expect.stringContaining('--elements'), types },
    ]);
  });

  it('are named by the user', () => {
    const [record] = readStructures(
      'a.xyz',
      Buffer.from(frame([1, 2, 2])),
      readOptionsOf({ elements: 'Si, O' }),
    );
    expect(symbolsOf(record)).toEqual(['Si', 'O', 'O']);
  });

  it.each([
    [frame([8, 1, 1]), ['O', 'H', 'H']],
    [frame([3, 1]), ['Li', 'H']],
    [frame([1, 2], 'Properties=Z:I:1:pos:R:3'), ['H', 'He']],
  ])('are atomic numbers otherwise (case %#)', (text, symbols) => {
    expect(symbolsOf(readOne('a.xyz', text))).toEqual(symbols);
  });
});

it('passes over text after the atoms, and says so', () => {
  const record = readOne('a.xyz', `${WATER}\nIt took 3 s on 4 cores.\nBond 1 2 0.96\n`);
  expect(symbolsOf(record)).toEqual(['O', 'H', 'H']);
  expect(record.warnings).toEqual([expect.stringContaining('"It took 3 s on 4 cores."')]);
});

it.each(['', 'pbc="T T T"'])('takes nine zeros for no cell (%s)', (pbc) => {
  const { structure } = readOne('a.xyz', WATER.replace('water,', `Lattice="0 0 0 0 0 0 0.0 0 0" ${pbc}`));
  expect(structure).toMatchObject({ lattice: null, pbc: [false, false, false] });
});

it('takes the cell from vectors that follow the atoms', () => {
  const { structure } = readOne('a.xyz', '1\n\nCu 0 0 0\nVEC1 2.5 0 0\nVEC2 0 2.5 0\n');
  expect(structure).toMatchObject({
    lattice: [
      [2.5, 0, 0],
      [0, 2.5, 0],
      [0, 0, 0],
    ],
    pbc: [true, true, false],
  });
});

it.each([
  ['a.xyz', (long) => `1\n\nCu 0 0 0 ${long}\n`],
  ['a.cif', (long) => `${rockSaltCif()}#${long}\n`],
])('refuses a line of %s that is just past the limit', (name, textWith) => {
  expect(readAll(name, textWith('x'.repeat(16_000_001)))).toMatchObject([
    { reason: 'a line is longer than 16 million characters' },
  ]);
});
