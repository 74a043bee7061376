import { describe, expect, it } from 'vitest';
import { amountsBySymbol, compositionOf } from '../../src-main/chem/composition.ts';
import { siteCount } from '../../src-main/chem/structure.ts';
import { looksLikeGaussianInput } from '../../src-main/formats/quantum/read-gaussian.ts';
import { expectClose } from '../support/numbers.ts';
import { readAll, readOne } from '../support/structures.ts';

describe("VASP's positions", () => {
  const HEADER = 'KBr\n1.0\n4 0 0\n0 4 0\n0 0 4\nK Br\n1 1\n';
  const frame = (step) => `0.0${step} 0 0\n0.5 0.5 0.5\n`;

  it.each([
    ['\n', '\n'],
    [' \n\n', '\n\n'],
    ['Direct\n', 'Direct\n'],
    ['Direct configuration= 1\n', '\n'],
    ['\nDirect configuration= 1\n\n', '\nDirect configuration=*****\n\n'],
    ['\n', `${HEADER}\n`],
  ])('are frames after %j and %j', (first, later) => {
    const frames = readAll('XDATCAR', `${HEADER}${first}${[1, 2, 3, 4].map(frame).join(later)}\n`);
    expectClose(
      frames.map(({ structure }) => structure.positions[0]),
      [0.04, 0.08, 0.12, 0.16],
      1e-12,
    );
  });

  it.each(['Direct', ''])('are not confused with velocities (mode %j)', (mode) => {
    expect(readAll('CONTCAR', `${HEADER}${mode}\n${frame(0)}\n0.1E-02 0 0\n-0.1E-02 0 0\n`)).toHaveLength(1);
  });

  it('are not dropped in silence after a stray line', () => {
    const text = `${HEADER}Direct configuration= 1\n${frame(1)}killed\nDirect configuration= 2\n${frame(2)}`;
    expect(readAll('XDATCAR', text)[1].reason).toContain('line 11: this line belongs to no frame');
  });

  it.each([
    ['0.25000000-0.50000000-0.12500000', [0.25, -0.5, -0.125]],
    ['0.250000100.500000 1.0D-1', [0.25, 100.5, 0.1]],
    ['0.25, 0.5,0.125', [0.25, 0.5, 0.125]],
    ['3*0.25', [0.25, 0.25, 0.25]],
    ['0.25 0.1234-100 0.5', [0.25, 0, 0.5]],
  ])('may be written as %s', (row, position) => {
    const { structure } = readOne(
      'POSCAR',
      `${HEADER.replace('0 4 0', '0.0000 4.0000-0.0000')}Cartesian\n${row}\n2 2 2\n`,
    );
    expectClose(structure.positions.subarray(0, 3), position, 1e-12);
  });

  it.each(['0.25 ******** 0.5', '0.2.5 0.5', '0.5-1 0.5'])('are refused as %s', (row) => {
    expect(readAll('POSCAR', `${HEADER}Direct\n${row}\n0 0 0\n`)[0].reason).toContain(
      'line 9: a position should be',
    );
  });
});

describe('a PDB file', () => {
  const atom = (name, place, x, occupancy) =>
    `HETATM    1 ${name.padEnd(4)}${place}LIG A   1    ${x.toFixed(3).padStart(8)}   0.000   0.000  ${occupancy.toFixed(2)}  0.00\n`;
  const contentsOf = (text) => {
    const { structure } = readOne('a.pdb', text);
    return [siteCount(structure), amountsBySymbol(compositionOf(structure))];
  };

  it.each([0.5, 1])('shares an atom among its alternate locations of occupancy %d', (share) => {
    const text =
      atom(' C1', 'A', 0, share) +
      atom(' C1', 'B', 0, share) +
      atom(' O1', 'A', 1.4, share) +
      atom(' O1', 'B', -1.4, share);
    expect(contentsOf(text)).toEqual([3, { C: 1, O: 1 }]);
  });

  it.each([
    ['P 1', 3],
    ['P -1', 4],
  ])('counts a repeated atom once in %s', (group, count) => {
    const cell = `CRYST1   12.000   12.000   12.000  90.00  90.00  90.00 ${group}\n`;
    const atoms = [1.5, -1.5, 13.5, 4].map((x) => atom('ZN', ' ', x, 1)).join('');
    expect(contentsOf(cell + atoms)).toEqual([count, { Zn: count }]);
  });
});

it.each([
  ['# hf/sto-3g\n\nwater\n\n0 1\nO\nH 1 0.96', true],
  ['%mem=1GB\n#p opt\n\nneon\n\n0,1\n10 0.0 0.0 0.0', true],
  ['# nitrogen\n\n2 atoms\n\nBonds\n\n1 1 1 2\n2 1 2 1', false],
  ['# edges\n\nof a ring\n\n0 1\n1 2\n2 0', false],
  ['# Notes\n\nScores\n\n3 4\n\nThe end', false],
])('takes %j for Gaussian input: %s', (text, expected) => {
  expect(looksLikeGaussianInput(text.split('\n'))).toBe(expected);
});
