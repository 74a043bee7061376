import { expect, it } from 'vitest';
import { findBonds } from '../../src-main/chem/bonds.ts';
import { add, scale, vectorAt } from '../../src-main/chem/vector.ts';
import {
  areTooShort,
  describeArrow,
  placeArrows,
  scaleArrows,
  scaleFor,
} from '../../src-renderer/viewer/arrows.ts';
import { forceArrows, momentArrows } from '../../src-renderer/viewer/calculation-arrows.ts';
import { buildSceneModel, movedScene } from '../../src-renderer/viewer/scene-model.ts';
import { crystalOf } from '../support/structures.ts';

const cube = (side, corner = [0, 0, 0]) =>
  crystalOf(
    [
      [side, 0, 0],
      [0, side, 0],
      [0, 0, side],
    ],
    [26, 26],
    [corner, [0.5, 0.5, 0.5]],
  );
const IRON = cube(3);
const sceneOf = (options) => buildSceneModel(IRON, findBonds(IRON), options);
const scaled = (set, steps = {}) => scaleArrows([set], steps)[0];
const forces = (...numbers) => forceArrows(Float64Array.from(numbers));
const near = (vector) => vector.map((value) => expect.closeTo(value, 5));
const endsOf = ({ tails, directions, lengths }, arrow) => [
  vectorAt(tails, arrow),
  add(vectorAt(tails, arrow), scale(vectorAt(directions, arrow), lengths[arrow])),
];

it.each([0.3, 1.5])(
  'starts a force on a ball of radius %d, and gives it the length of the legend',
  (radius) => {
    const set = scaled(forces(0, 0, 0, 1.8, 0, -2.4));
    const placed = placeArrows(set, sceneOf(), () => radius);
    const along = (distance) => near([1.5 + 0.6 * distance, 1.5, 1.5 - 0.8 * distance]);
    expect([set.perAngstrom, placed.count]).toEqual([2, 1]);
    expect(endsOf(placed, 0)).toEqual([along(radius), along(radius + 1.5)]);
  },
);

it('puts an arrow on every image of a site, and none where its value is missing or its element hidden', () => {
  const count = (options) =>
    placeArrows(scaled(forces(1, 0, 0, NaN, NaN, NaN), {}), sceneOf(options), () => 0.4).count;
  expect([count(), count({ repeats: [2, 1, 1] }), count({ hidden: [26] })]).toEqual([8, 12, 0]);
});

it('draws nothing for the noise of a relaxed cell, until the arrows are made longer', () => {
  const noise = forces(0.003, 0, 0, -0.003, 0, 0);
  const [plain, longer] = [scaled(noise), scaled(noise, { 'eV/Å': 12 })];
  expect([areTooShort(plain), placeArrows(plain, sceneOf(), () => 0.4).count]).toEqual([true, 0]);
  expect([longer.perAngstrom, areTooShort(longer)]).toEqual([0.003, false]);
});

it('keeps one scale for the frames of a run, and for sets of one unit', () => {
  const frames = [6, 0.6].map((size) => scaled(forceArrows(Float64Array.of(size, 0, 0), 6)));
  expect(frames.map(({ perAngstrom }) => perAngstrom)).toEqual([5, 5]);
  const sets = [
    forces(3, 0, 0),
    { ...forces(0.6, 0, 0), name: 'predicted force' },
    ...momentArrows([4.5], 1),
  ];
  expect(scaleArrows(sets, {}).map(({ perAngstrom }) => perAngstrom)).toEqual([2, 2, 3]);
});

it('makes the longest arrow between 1 and 2 Å, whatever its size', () => {
  for (let size = 0.01; size < 1e4; size *= 1.1)
    expect(Math.abs(size / scaleFor(size) - 1.5)).toBeLessThan(0.5);
});

it('points collinear moments up and down through their atoms', () => {
  const [set] = momentArrows([3, -3], 2);
  const placed = placeArrows(scaled(set), sceneOf(), () => 0.4);
  expect(endsOf(placed, 0)).toEqual([near([0, 0, -0.9]), near([0, 0, 1.4])]);
  expect(endsOf(placed, 8)).toEqual([near([1.5, 1.5, 2.4]), near([1.5, 1.5, 0.1])]);
  expect(describeArrow(set, 1)).toBe('magnetic moment −3 µB');
  expect(describeArrow(momentArrows([0, 0, 0, 3, -4, 0], 2)[0], 1)).toBe(
    'magnetic moment 5 µB (3.000, −4.000, 0.000)',
  );
  expect(momentArrows([0, 0], 2)).toEqual([]);
});

it('moves a supercell and its edges with a frame whose cell has grown', () => {
  const [before, grown] = [sceneOf({ repeats: [2, 1, 1] }), cube(3.3)];
  const { positions, cellEdges } = movedScene(before, grown);
  expect(positions).toEqual(near(before.positions.map((value) => 1.1 * value)));
  expect(cellEdges).toEqual(buildSceneModel(grown, []).cellEdges);
  const left = movedScene(sceneOf(), cube(3, [-0.1, 0.1, 0.1])).positions;
  expect(left.slice(0, 24)).toEqual(near(new Array(8).fill([2.7, 0.3, 0.3]).flat()));
});
