import { expect, it } from 'vitest';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { readLines } from '../../src-main/formats/text.ts';
import { frameOf } from '../support/files.ts';
import { readAll, readOne } from '../support/structures.ts';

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
  [frameOf('', { a: 0 }), 'line 1: the cell is flat'],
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
