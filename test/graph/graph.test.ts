import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { sum } from '../../src-main/base/statistics.ts';
import { countNeighbors } from '../../src-main/chem/neighbors.ts';
import { perturb, rotate, supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { buildGraph } from '../../src-main/graph/build-graph.ts';
import { cellFeatures } from '../../src-main/graph/cell-features.ts';
import { graphFromBytes, graphToBytes } from '../../src-main/graph/graph-bytes.ts';
import { graphSize } from '../../src-main/graph/graph.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { expectClose } from '../support/numbers.ts';
import { crystalOf, randomCrystal, textbook } from '../support/structures.ts';

const REDUCED = { cutoff: 5, reduce: true };

function pairsIn({ edgeWeight, receiver, nodeMultiplicity }) {
  return sum(edgeWeight.map((weight, edge) => weight * nodeMultiplicity[receiver[edge]]));
}

describe('reduction', () => {
  it('makes copper one node with its three shells', () => {
    const graph = buildGraph(supercell(textbook('Cu-fcc'), diagonalMatrix([3, 2, 1])), REDUCED);
    expect([[...graph.nodeMultiplicity], [...graph.edgeWeight]]).toEqual([[24], [12, 6, 24]]);
    expectClose(
      graph.distance,
      [0.5, 1, 1.5].map((square) => 3.615 * Math.sqrt(square)),
      1e-6,
    );
  });

  it('accounts for every pair of every textbook crystal', () => {
    for (const { id, structure } of textbookCrystals()) {
      expect(pairsIn(buildGraph(structure, REDUCED)), id).toBe(countNeighbors(structure, 5));
    }
  });

  it('sees through rounded coordinates, but not through a real distortion', () => {
    const nodesAfter = (distance) =>
      graphSize(buildGraph(perturb(textbook('MgAl2O4-spinel'), new Random(0), distance), REDUCED)).nodes;
    expect([nodesAfter(1e-5), nodesAfter(1e-2)]).toEqual([3, 56]);
  });

  it('separates sites that differ only by a distant defect, and stays right on a chain too long to refine', () => {
    const chain = (length) => {
      const numbers = Array.from({ length }, (_, site) => (site === 0 ? 7 : 6));
      return crystalOf(
        diagonalMatrix([1.5 * length, 0, 0]),
        numbers,
        numbers.map((_, site) => [site / length, 0, 0]),
        [true, false, false],
      );
    };
    const nodesOf = (length) => graphSize(buildGraph(chain(length), { cutoff: 2, reduce: true })).nodes;
    expect([nodesOf(20), nodesOf(400)]).toEqual([11, 400]);
  });
});

describe('a limit on neighbours', () => {
  it('keeps ties', () => {
    expect([
      ...buildGraph(textbook('Fe-bcc'), { cutoff: 8, neighbors: 12, reduce: true }).edgeWeight,
    ]).toEqual([8, 6]);
  });

  it('widens its search for a sparse structure, up to the cutoff', () => {
    const sparse = crystalOf(diagonalMatrix([7, 7, 7]), [55], [[0, 0, 0]]);
    expect(
      [8, 10].map((cutoff) => pairsIn(buildGraph(sparse, { cutoff, neighbors: 12, reduce: true }))),
    ).toEqual([6, 18]);
  });

  it('fades the farthest out, and still tells 12 neighbours from 8 and 6', () => {
    const weightsOf = (id) =>
      buildGraph(textbook(id), { cutoff: 8, neighbors: 7, fade: true, reduce: true }).edgeWeight;
    const [copper, iron] = ['Cu-fcc', 'Fe-bcc'].map(weightsOf);
    expect([...copper]).toEqual([expect.closeTo(12, 0)]);
    expect([...iron]).toEqual([8, expect.toSatisfy((weight) => weight > 1 && weight < 5)]);
  });
});

it('describes the same cell whichever one the file used', () => {
  const skew = [
    [1, 1, 0],
    [0, 1, 2],
    [1, 0, 1],
  ];
  for (const structure of [
    randomCrystal(new Random(4), 3),
    ...['Cu-fcc', 'Fe-bcc', 'Mg-hcp', 'LiCoO2-layered-oxide'].map(textbook),
  ]) {
    expectClose(
      cellFeatures(rotate(supercell(structure, skew), [3, 1, 2], 50)),
      cellFeatures(structure),
      1e-6,
    );
  }
  expect(cellFeatures(textbook('Cu-fcc'))[0]).toBeCloseTo(Math.log(3.615 / Math.SQRT2 / 5));
});

it('stores a graph without loss, at any alignment', () => {
  const graph = buildGraph(textbook('TiO2-rutile'), { ...REDUCED, cell: true });
  expect(graphFromBytes(Buffer.concat([Buffer.alloc(1), graphToBytes(graph)]).subarray(1))).toEqual(graph);
});
