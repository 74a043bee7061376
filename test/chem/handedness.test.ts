import { expect, it } from 'vitest';
import { determinant, mapRows, scale } from '../../src-main/chem/vector.ts';
import { findSpaceGroup, standardCell } from '../../src-main/symmetry/analysis.ts';
import { withExactSymmetry } from '../../src-main/symmetry/exact-symmetry.ts';
import { expectClose } from '../support/numbers.ts';
import { crystalOf } from '../support/structures.ts';

const [A, B, C] = [
  [4.366, 0, 0],
  [-2.183, 2.183 * Math.sqrt(3), 0],
  [0, 0, 4.955],
];
const HELIX = [
  [0.225, 0, 1 / 3],
  [0, 0.225, 2 / 3],
  [-0.225, -0.225, 0],
];
const selenium = crystalOf(
  [A, B, C],
  [34, 34, 34],
  HELIX.map(([x, y, z]) => [x + 0.1, y + 0.27, z + 0.06]),
);

it.each([
  ['exchanged', [B, A, C]],
  ['with one reversed', [A, B, scale(C, -1)]],
  ['all reversed', mapRows([A, B, C], (row) => scale(row, -1))],
])('finds the same right-handed helix on axes that are %s', (_, lattice) => {
  const crystal = { ...selenium, lattice };
  expect(findSpaceGroup(crystal)).toMatchObject({
    number: 152,
    orbits: [{ wyckoff: expect.stringMatching(/^3/) }],
  });
  for (const kind of ['primitive', 'conventional']) {
    const cell = standardCell(crystal, kind);
    expect([findSpaceGroup(cell).number, determinant(cell.lattice) > 0]).toEqual([152, true]);
  }
  const { structure, symmetry } = withExactSymmetry(crystal);
  expect(symmetry.rotations).toHaveLength(6);
  expectClose(structure.positions, crystal.positions, 1e-9);
});

it('finds the other group for the mirror image', () => {
  expect(findSpaceGroup({ ...selenium, positions: selenium.positions.map((x) => -x) }).number).toBe(154);
});
