import { expect, it } from 'vitest';
import { findBonds } from '../../src-main/chem/bonds.ts';
import { norm, subtract, vectorAt } from '../../src-main/chem/vector.ts';
import { buildSceneModel } from '../../src-renderer/viewer/scene-model.ts';
import { readOne, textbook } from '../support/structures.ts';

const SALT = textbook('NaCl-rock-salt');

const sceneOf = (structure, options) => buildSceneModel(structure, findBonds(structure), options);
const sizesOf = ({ sites, bonds, cellEdges }) => [sites.length, bonds.length / 2, cellEdges.length];

it('completes the faces of a cell and of a supercell', () => {
  expect(sizesOf(sceneOf(SALT))).toEqual([27, 54, 12]);
  expect(sizesOf(sceneOf(SALT, { repeats: [2, 1, 1] }))).toEqual([45, 96, 12]);
});

it('completes the shells of the cations, with the right images', () => {
  const model = sceneOf(SALT, { beyondCell: true });
  expect(sizesOf(model)).toEqual([27 + 30, 54 + 30, 12]);
  for (let end = 0; end < model.bonds.length; end += 2) {
    const [from, to] = [end, end + 1].map((index) => vectorAt(model.positions, model.bonds[index]));
    expect(norm(subtract(from, to))).toBeCloseTo(2.82);
  }
});

it('leaves a perovskite’s large cations as they are', () => {
  expect(sizesOf(sceneOf(textbook('SrTiO3-perovskite'), { beyondCell: true }))).toEqual([15, 30, 12]);
});

it('hides an element with its bonds', () => {
  expect(sizesOf(sceneOf(SALT, { hidden: [17], beyondCell: true }))).toEqual([14, 0, 12]);
});

it('draws a molecule where it is, with no cell', () => {
  const model = sceneOf(readOne('w.xyz', '3\n\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0').structure, {
    beyondCell: true,
  });
  expect([sizesOf(model), vectorAt(model.positions, 2)]).toEqual([
    [3, 2, 0],
    [-0.24, 0.93, 0],
  ]);
});
