import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { indexOfLargest } from '../../src-main/base/statistics.ts';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { valueAt } from '../../src-main/chem/grid.ts';
import { powderPattern } from '../../src-main/chem/powder-pattern.ts';
import { readPowderPattern } from '../../src-main/formats/read-powder-pattern.ts';
import { subjectFromBytes, subjectToBytes } from '../../src-main/store/subject-bytes.ts';
import { chgcar, cube, densityAt } from '../support/grids.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { readAll, readOne, textbook } from '../support/structures.ts';

describe('grids', () => {
  it.each([
    ['CHGCAR', chgcar()],
    ['CHGCAR', chgcar().replaceAll('\n', '\r\n')],
    ['salt.cube', cube()],
    ['no-ending', cube()],
  ])('reads and stores the density of %s', (name, text) => {
    const { structure } = readOne(name, text);
    const [grid] = structure.grids;
    expect([formulaOf(structure), grid.shape, grid.isPeriodic]).toEqual(['CsCl', [12, 14, 16], true]);
    expect(structure.lattice[1][1]).toBeCloseTo(4, 6);
    expect(grid.steps[2][2]).toBeCloseTo(0.25, 6);
    expect(valueAt(grid, 3, 1, 2)).toBeCloseTo(densityAt([3 / 12, 1 / 14, 2 / 16]), 5);
    expect(subjectFromBytes(subjectToBytes(structure))).toEqual(structure);
  });

  it('names a spin density, and thins out a fine grid', () => {
    const [charge, spin] = readOne('CHGCAR', chgcar([120, 4, 4])).structure.grids;
    expect([charge.name, charge.unit, spin.name, charge.shape]).toEqual([
      'charge density',
      'e/Å³',
      'spin density',
      [96, 4, 4],
    ]);
    expect(valueAt(spin, 41, 2, 2)).toBeCloseTo(-densityAt([41 / 96, 0.5, 0.5]) / 2, 2);
  });

  it('takes a cube around a molecule for no crystal', () => {
    expect(readOne('salt.cube', cube(undefined, -3)).structure).toMatchObject({
      lattice: null,
      grids: [{ isPeriodic: false }],
    });
  });

  it('says when a grid is cut short or too large', () => {
    const { structure, warnings } = readOne('CHGCAR', chgcar().slice(0, 3000).replace(/\n.*$/, ''));
    expect([structure.grids, warnings]).toEqual([
      undefined,
      [expect.stringMatching(/density was left out.*ends before/)],
    ]);
    expect(readAll('salt.cube', cube().slice(0, 3000).replace(/\n.*$/, ''))[0].reason).toMatch(
      'ends before the end of its grid',
    );
    expect(readAll('salt.cube', cube().replace(/^12 /m, '9000000 '))[0].reason).toMatch(
      'at most 200,000,000 values',
    );
  });
});

describe('a measured powder pattern', () => {
  const rows = [
    [10.5, 2],
    [11.5, 8],
    [12.25, 4],
    [13.5, 1],
    [14.5, 0],
  ];
  const table = (separator, map = (row) => row) =>
    rows.map((row, at) => map(row, at).join(separator)).join('\n');
  it.each([
    ['.xy', `# Cu Ka 1.5406\n${table(' ')}`],
    ['.xye', `1.5406\n${table('\t', (row) => [...row, 0.1])}`],
    ['CSV', `\uFEFF2theta,counts\r\n${table(',')}`],
    ['CSV with blanks and trailing commas', table(', ', (row) => [...row, ''])],
    ['decimal commas', table(';').replaceAll('.', ',')],
    ['decimal commas and blanks', table('  ').replaceAll('.', ',')],
    [
      'quoted decimal commas',
      table('|', (row) => row.map((cell) => `"${cell}"`))
        .replaceAll('.', ',')
        .replaceAll('|', ','),
    ],
    ['thousands with commas', table(',', ([angle, count]) => [angle, `"${count},000"`])],
    [
      'thousands with points',
      table(';', ([angle, count]) => [String(angle).replace('.', ','), `${count}.000,0`]),
    ],
    ['an empty column', table(',', (row) => ['', ...row])],
    ['swapped columns', table(',', (row) => row.toReversed())],
    ['numbered rows', table(',', (row, at) => [at, ...row])],
    ['falling angles', table(' ').split('\n').reverse().join('\n')],
  ])('reads %s', (_, text) => {
    expect(readPowderPattern(Buffer.from(text))).toEqual({
      angles: rows.map(([angle]) => angle),
      intensities: [25, 100, 50, 12.5, 0],
      warnings: [],
    });
  });

  it('says which rows it could not read, but nothing of headers, comments and footers', () => {
    const text = 'angle counts\n10 1\n11 2\n12 1O\n# pause\n\n13 4\n14\n15 2\n16 1\nend of scan';
    expect(readPowderPattern(Buffer.from(text))).toMatchObject({
      angles: [10, 11, 13, 15, 16],
      warnings: ['2 rows could not be read, the first on line 4.'],
    });
  });

  it.each([
    ['words only', 'has none'],
    [table(' ', ([angle, count]) => [100 * angle, count]), 'between 0 and 180'],
    [table(' ', ([angle]) => [angle, 0]), 'above zero'],
  ])('refuses %j', (text, message) => expect(() => readPowderPattern(Buffer.from(text))).toThrow(message));

  it.skipIf(!hasShared)('from a real file shows zinc blende, whatever its name and its header say', () => {
    const { angles, intensities } = readPowderPattern(
      readFileSync(sharedPath('data', 'file-formats', 'XRD_ZnO.csv')),
    );
    const { peaks } = powderPattern(textbook('ZnS-zinc-blende'));
    expect(angles[indexOfLargest(intensities)]).toBeCloseTo(
      peaks.find(({ intensity }) => intensity === 100).angle,
      0,
    );
  });
});
