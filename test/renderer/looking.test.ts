import { expect, it } from 'vitest';
import { findBonds } from '../../src-main/chem/bonds.ts';
import { cross, diagonalMatrix, dot, norm, subtract, vectorAt } from '../../src-main/chem/vector.ts';
import { elementColors } from '../../src-renderer/viewer/colors.ts';
import { buildSceneModel } from '../../src-renderer/viewer/scene-model.ts';
import { isosurface, latticePlanes } from '../../src-renderer/viewer/surfaces.ts';
import { chgcar } from '../support/grids.ts';
import { crystal } from '../support/potentials.ts';
import { readOne, textbook } from '../support/structures.ts';

function areaOf({ positions }) {
  let area = 0;
  for (let vertex = 0; 3 * vertex < positions.length; vertex += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, vertex + corner));
    area += norm(cross(subtract(b, a), subtract(c, a))) / 2;
  }
  return area;
}

it('gives calcium another colour than fluorine, and leaves distinct ones alone', () => {
  const [fluorite, salt] = [
    elementColors(textbook('CaF2-fluorite')),
    elementColors(textbook('NaCl-rock-salt')),
  ];
  expect([fluorite(9), fluorite(20), salt(11), salt(17)]).toEqual([
    '#90e050',
    '#4f9de8',
    '#ab5cf2',
    '#1ff01f',
  ]);
});

it('draws a molecule whole that crosses a face of the cell', () => {
  const chain = crystal(diagonalMatrix([10, 6, 6]), 'C .7 .5 .5; C .85 .5 .5; C .01 .5 .5; C .16 .5 .5');
  const { sites, bonds } = buildSceneModel(chain, findBonds(chain), { beyondCell: true });
  expect([sites.length, bonds.length / 2]).toEqual([8, 6]);
});

it('cuts lattice planes to the cell', () => {
  const cell = diagonalMatrix([2, 2, 2]);
  expect(areaOf(latticePlanes(cell, [1, 1, 1], [1, 1, 1]))).toBeCloseTo(4 * Math.sqrt(3), 4);
  expect(areaOf(latticePlanes(cell, [1, 1, 1], [2, 0, 0]))).toBeCloseTo(12, 4);
  expect(areaOf(latticePlanes(cell, [1, 1, 2], [1, -1, 0]))).toBeCloseTo(8 * Math.SQRT2, 4);
});

it('wraps a ball of charge in a sphere whose normals point outwards', () => {
  const surface = isosurface(
    readOne('CHGCAR', chgcar([32, 32, 32], false)).structure.grids[0],
    3 * Math.exp(-0.64),
    'red',
  );
  expect(areaOf(surface) / (4 * Math.PI * 0.64)).toBeCloseTo(1, 1);
  for (let vertex = 0; 3 * vertex < surface.positions.length; vertex += 7)
    expect(
      dot(subtract(vectorAt(surface.positions, vertex), [2, 2, 2]), vectorAt(surface.normals, vertex)),
    ).toBeCloseTo(0.8, 1);
});
