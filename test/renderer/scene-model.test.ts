import { expect, it } from 'vitest';
import { norm, subtract } from '../../src-main/chem/vector.ts';
import { divergingColor } from '../../src-renderer/viewer/colors.ts';
import { buildSceneModel } from '../../src-renderer/viewer/scene-model.ts';
import { readOne, textbook } from '../support/structures.ts';

const sizesOf = ({ atoms, bonds, cellEdges }) => [atoms.length, bonds.length, cellEdges.length];

it('completes the faces of the cell', () => {
  expect(sizesOf(buildSceneModel(textbook('NaCl-rock-salt'), false))).toEqual([27, 54, 12]);
});

it('draws a bond that leaves the cell to the right image', () => {
  const model = buildSceneModel(textbook('NaCl-rock-salt'), true);
  expect(sizesOf(model)).toEqual([27 + 54, 54 + 54, 12]);
  for (const [from, to] of model.bonds)
    expect(norm(subtract(model.atoms[from].position, model.atoms[to].position))).toBeCloseTo(2.82);
});

it('draws a molecule where it is, with no cell', () => {
  const model = buildSceneModel(readOne('w.xyz', '3\n\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0').structure, true);
  expect([sizesOf(model), model.atoms[2].position]).toEqual([
    [3, 2, 0],
    [-0.24, 0.93, 0],
  ]);
});

it('colours what lowers blue and what raises red', () => {
  expect([-5, 0, 1].map(divergingColor)).toEqual([
    'rgb(33, 92, 190)',
    'rgb(232, 230, 226)',
    'rgb(190, 38, 42)',
  ]);
});
