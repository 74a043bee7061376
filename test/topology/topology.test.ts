import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { createStructure, PERIODIC, pureSpecies } from '../../src-main/chem/structure.ts';
import { supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { skeletonOf } from '../../src-main/families/molecules/skeleton.ts';
import { transform, transformSchema } from '../../src-main/families/molecules/transforms.ts';
import { readSmiles } from '../../src-main/molecules/parse.ts';
import { standardCell } from '../../src-main/symmetry/analysis.ts';
import { lift, LIFTINGS } from '../../src-main/topology/liftings.ts';
import { curvatures, groupHomophily, messageHomophily } from '../../src-main/topology/measures.ts';
import { edgesOf, parseNeighborhoods } from '../../src-main/topology/neighborhoods.ts';
import { netOf, netOfBonds } from '../../src-main/topology/net.ts';
import { findRings } from '../../src-main/topology/rings.ts';
import { surveyStructure, USUAL_LIFTING } from '../../src-main/topology/survey.ts';
import { textbook } from '../support/structures.ts';

const netFrom = (nodes, pairs) =>
  netOf(
    nodes,
    pairs.map(([from, to]) => ({ from, to, type: 0 })),
  );
const netOfSmiles = (smiles) => skeletonOf(readSmiles(smiles), 'molecules').net;
const lifted = (net, options) => lift(net, { ...USUAL_LIFTING, ...options }, () => []);
const ringSizes = (net, longest = 14) =>
  findRings(net, longest)
    .map(({ length }) => length)
    .sort((a, b) => a - b);
const surveyOf = (structure, options) =>
  surveyStructure(structure, { ...USUAL_LIFTING, neighbors: 4, skipsOxygen: false, ...options }).survey;
const perAtom = (structure, options) =>
  surveyOf(structure, options).sizes.map(({ size, perNode }) => [size, Number(perNode.toFixed(9))]);

/** The ideal all-silica framework. */
const [{ structure: sodalite }] = readStructures(
  'sod.cif',
  Buffer.from(`data_SOD
_cell_length_a 8.965
_cell_length_b 8.965
_cell_length_c 8.965
_cell_angle_alpha 90
_cell_angle_beta 90
_cell_angle_gamma 90
_symmetry_space_group_name_H-M 'I m -3 m'
loop_
_atom_site_label
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Si1 0.25 0.5 0
O1 0.1467 0.5 0.1467
`),
);

function randomNet(seed, nodes = 9) {
  const random = new Random(seed);
  return netFrom(
    nodes,
    Array.from({ length: 2.5 * nodes }, () => [0, 1].map(() => random.below(nodes))),
  );
}

describe('rings', () => {
  it.each([
    ['c1ccc2ccccc2c1', [6, 6]],
    ['c1ccc2cccc2cc1', [5, 7]],
    ['C12C3C4C1C5C2C3C45', [4, 4, 4, 4, 4, 4, 6, 6, 6, 6]],
    ['C1CC1C1CCCCCCCCCCC1', [3, 12]],
    ['CCCO', []],
  ])('of %s are %j', (smiles, sizes) => expect(ringSizes(netOfSmiles(smiles))).toEqual(sizes));

  it('are those of a search through every cycle, in random graphs', () => {
    for (let seed = 0; seed < 25; seed++) {
      const net = randomNet(seed, 10);
      const distance = Array.from({ length: 10 }, (_, a) =>
        Array.from({ length: 10 }, (_, b) => (a === b ? 0 : 99)),
      );
      for (const { from, to } of net.links) distance[from][to] = distance[to][from] = 1;
      for (const via of distance.keys())
        for (const row of distance)
          for (const to of row.keys()) row[to] = Math.min(row[to], row[via] + distance[via][to]);
      const sizes = [];
      const walk = (path) => {
        const { length } = path;
        const isRing =
          length > 2 &&
          path[1] < path.at(-1) &&
          path.every((a, i) =>
            path.every((b, j) => distance[a][b] === Math.min(Math.abs(i - j), length - Math.abs(i - j))),
          );
        if (isRing) sizes.push(length);
        for (const next of distance.keys())
          if (length < 7 && next > path[0] && distance[path.at(-1)][next] === 1 && !path.includes(next))
            walk([...path, next]);
      };
      for (const node of distance.keys()) walk([node]);
      expect(ringSizes(net, 7)).toEqual(sizes.sort());
    }
  });

  it('close in space: diamond and graphite have six atoms, and a chain has none', () => {
    expect(perAtom(standardCell(textbook('C-diamond'), 'primitive'), { longestCycle: 10 })).toEqual([[6, 2]]);
    expect(perAtom(textbook('C-graphite'), { longestCycle: 10 })).toEqual([[6, 0.5]]);
    const chain = createStructure(
      [0, 1, 2].map((place) => ({ position: [1.4 * place, 0, 0], species: pureSpecies(6) })),
      diagonalMatrix([4.2, 9, 9]),
      PERIODIC,
    );
    expect(surveyOf(chain)).toMatchObject({ cells: [3, 3, 0] });
  });

  it('of sodalite are six of four and eight of six silicon atoms in a cell', () => {
    const counts = (options) => surveyOf(sodalite, options).sizes.map(({ size, count }) => [size, count]);
    expect(counts({ skipsOxygen: true })).toEqual([
      [4, 6],
      [6, 8],
    ]);
    expect(counts({ longestCycle: 12 })).toEqual([
      [8, 6],
      [12, 8],
    ]);
  });

  it.each(LIFTINGS)('and the cells of %s do not change per atom in a supercell', (lifting) => {
    for (const structure of [
      standardCell(textbook('C-diamond'), 'primitive'),
      textbook('SrTiO3-perovskite'),
    ]) {
      const options = { lifting, longestCycle: 6, mostSimplices: 5000 };
      expect(
        perAtom(
          supercell(structure, [
            [2, 1, 0],
            [0, 1, 0],
            [0, 0, 2],
          ]),
          options,
        ),
      ).toEqual(perAtom(structure, options));
    }
  });
});

describe('a complex', () => {
  it.each([
    { lifting: 'cycles' },
    { lifting: 'cliques', dimension: 4 },
    { lifting: 'hop-simplices', dimension: 3 },
  ])('of %j has no boundary of a boundary', (options) => {
    let checked = 0;
    for (const net of [
      randomNet(1),
      randomNet(2, 6),
      netOfSmiles('c1ccc2ccccc2c1'),
      netOfBonds(standardCell(textbook('C-diamond'), 'primitive')),
    ]) {
      const { ranks } = lifted(net, options);
      for (const [rank, cells] of [...ranks.entries()].slice(2)) {
        for (const { faces } of cells) {
          const parts = faces
            .at(-1)
            .flatMap((face) =>
              ranks[rank - 1][face.cell].faces
                .at(-1)
                .map((part) => [`${part.cell} ${part.offset + face.offset}`, part.sign * face.sign]),
            );
          for (const same of Map.groupBy(parts, ([key]) => key).values())
            expect(same.reduce((total, [, sign]) => total + sign, 0)).toBe(0);
          checked++;
        }
      }
    }
    expect(checked).toBeGreaterThan(5);
  });

  const kite = netFrom(4, [
    [0, 1],
    [1, 2],
    [0, 2],
    [2, 3],
  ]);

  it.each([
    ['up_adjacency-0', 8],
    ['2-up_adjacency-0', 6],
    ['up_adjacency-1', 6],
    ['down_adjacency-1', 10],
    ['up_incidence-1', 3],
    ['2-down_incidence-2', 3],
    ['up_laplacian-0', 12],
    ['down_laplacian-2', 1],
    ['hodge_laplacian-1', 8],
  ])('of a triangle with a tail has in %s %i pairs', (name, count) => {
    expect(edgesOf(lifted(kite, { lifting: 'cliques' }), parseNeighborhoods(name, 2)[0])).toHaveLength(count);
  });

  it('refuses a neighbourhood that it lacks', () => {
    expect(() => parseNeighborhoods('up_incidence-2', 2)).toThrow(/needs a rank/);
    expect(() => parseNeighborhoods('sideways-1', 2)).toThrow(/no neighbourhood/);
  });

  it('has Forman’s curvature, and the homophily of its groups', () => {
    // An edge has 4 − deg u − deg v + 3 × triangles.
    expect(curvatures(lifted(kite, { lifting: 'cliques' }))).toEqual([[5, 5, 4, 0], [3, 2, 2, 0], [3]]);
    const [groups, labels] = [
      [
        [0, 1, 2],
        [1, 2, 3],
      ],
      ['a', 'a', 'b', 'b'],
    ];
    expect(messageHomophily(groups, labels)).toEqual([2 / 3, 0.5, 0.5, 2 / 3]);
    expect(groupHomophily(groups, labels)[0]).toEqual({
      label: 'a',
      size: 3,
      affinity: [1 / 3, 2 / 3, 0],
      baseline: [0.25, 0.5, 0.25],
    });
    expect(lifted(kite, { lifting: 'hop-hyperedges' }).ranks[1].map(({ corners }) => corners)).toEqual([
      [0, 1, 2],
      [0, 1, 2, 3],
      [2, 3],
    ]);
  });
});

it('transforms a graph', () => {
  const molecule = readSmiles('CC(C)=O.[Na+]');
  const of = (options) =>
    transform(molecule, skeletonOf(molecule, 'molecules'), 200, transformSchema.parse(options));
  expect(of({ largestComponent: true }).sites).toEqual([0, 1, 2, 3]);
  expect(
    of({ keep: 'nothing', degrees: 'count' }).features.map((own) => own.map(([, value]) => value)),
  ).toEqual([
    [1, 1],
    [1, 3],
    [1, 1],
    [1, 1],
    [1, 0],
  ]);
  expect(of({ keep: 'edge-types', degrees: 'one-hot' }).features.map((own) => own[1][0])).toEqual([
    203, 205, 203, 203, 202,
  ]);
  const { features } = of({ keep: 'nothing', gaussianFeatures: 3 });
  expect([features[0].length, features[1]]).toEqual([4, features[0]]);
  const salt = textbook('NaCl-rock-salt');
  const links = (options) =>
    transform(salt, skeletonOf(salt, 'crystals'), 118, transformSchema.parse(options)).net.links.length;
  expect([
    links({ connectivity: 'nearest', nearest: 2 }),
    links({ connectivity: 'radius', radius: 4.2 }),
  ]).toEqual([24, 72]);
});
