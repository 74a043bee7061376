import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { mean, sum } from '../../src-main/base/statistics.ts';
import { largestEigenvectors } from '../../src-main/families/networks/eigenvectors.ts';
import { LINK_TASKS, splitLinks } from '../../src-main/families/networks/link-tasks.ts';
import { spectralFeatures } from '../../src-main/families/networks/spectral.ts';
import { netOfGraph } from '../../src-main/families/molecules/skeleton.ts';
import { planNetwork } from '../../src-main/families/networks/network-plan.ts';
import { largestComponent } from '../../src-main/topology/net.ts';
import { plantedNetwork, settingsFor } from '../support/other-models.ts';

function planned(network, target, options, more) {
  const plan = planNetwork(network, settingsFor('network', 'gcn', options, { targets: [target], ...more }));
  const { examples, targets } = plan.task({ entry: 1, structure: 'key' });
  return {
    targets,
    parts: examples.map((example) => ({ ...example, graph: plan.graph(example.structure.slice(4)) })),
  };
}

/** The best of several runs of k-means, by its own measure; then the share of nodes in their cluster's commonest group. */
function purity(columns, groups) {
  const points = groups.map((_, node) => columns.map((column) => column[node]));
  const gap = (a, b) => sum(a.map((value, axis) => (value - b[axis]) ** 2));
  const runs = Array.from({ length: 12 }, (_, seed) => {
    let [centres, clusters] = [new Random(seed).shuffled(points).slice(0, new Set(groups).size), []];
    for (let round = 0; round < 12; round++) {
      clusters = [
        ...Map.groupBy(points.keys(), (node) =>
          centres.reduce((a, b) => (gap(points[node], a) <= gap(points[node], b) ? a : b)),
        ).values(),
      ];
      centres = clusters.map((nodes) => columns.map((column) => mean(nodes.map((node) => column[node]))));
    }
    return {
      clusters,
      spread: sum(clusters.flatMap((nodes, place) => nodes.map((node) => gap(points[node], centres[place])))),
    };
  });
  const [{ clusters }] = runs.sort((a, b) => a.spread - b.spread);
  return (
    sum(
      clusters.map((nodes) =>
        Math.max(
          ...Map.groupBy(nodes, (node) => groups[node])
            .values()
            .map(({ length }) => length),
        ),
      ),
    ) / groups.length
  );
}

it('finds the eigenvalues that a dense solver does', () => {
  const random = new Random(3);
  const half = Matrix.rand(60, 60, { random: () => (random.next() - 0.5) / 20 });
  const matrix = Matrix.add(half, half.transpose());
  const { values } = largestEigenvectors(
    (x) => Float64Array.from(matrix.mmul(Matrix.columnVector([...x])).to1DArray()),
    60,
    5,
  );
  const dense = new EigenvalueDecomposition(matrix).realEigenvalues.sort((a, b) => b - a);
  for (const [place, value] of values.entries()) expect(value).toBeCloseTo(dense[place], 7);
});

it.each([
  ['signed', 'signed-laplacian', 2, 'symmetric'],
  ...['symmetric', 'separate', 'none'].map((normalisation) => [
    'signed',
    'regularised-adjacency',
    2,
    normalisation,
  ]),
  ['polarised', 'regularised-adjacency', 3, 'symmetric'],
  ['directed', 'hermitian', 1, 'symmetric'],
  ['signed-directed', 'hermitian', 1, 'symmetric'],
  ['signed-directed', 'signed-laplacian', 2, 'symmetric'],
])(
  'recovers the groups of a %s network from %s (%i vectors, %s)',
  (model, kind, spectralCount, normalisation) => {
    const network = plantedNetwork({ model, nodes: 300, density: 0.12, noise: 0.03, sizeRatio: 1.3 });
    expect(
      purity(
        spectralFeatures(network, 300, kind, { spectralCount, normalisation }),
        network.nodeLabels[0][1],
      ),
    ).toBeGreaterThan(0.95);
  },
);

it.each([...LINK_TASKS.keys()])(
  'labels the links of %s rightly, and never shows an edge that it asks about',
  (task) => {
    const network = plantedNetwork();
    const signOf = new Map(
      Array.from(network.sources, (from, edge) => [
        `${from} ${network.targets[edge]}`,
        network.weights[edge] < 0 ? 'negative' : 'positive',
      ]),
    );
    const { targets, parts } = planned(network, task);
    const splitOfPair = new Map();
    for (const { split, sites, graph } of parts) {
      const shown = new Set(Array.from(graph.sender, (from, edge) => `${from} ${graph.receiver[edge]}`));
      for (const [row, { labels }] of sites.entries()) {
        const [from, to] = [graph.nodeOfSite[row], graph.partnerOfSite[row]];
        const [forward, backward, pair] = [
          signOf.get(`${from} ${to}`),
          signOf.get(`${to} ${from}`),
          [from, to].sort().join(),
        ];
        const truths = forward
          ? [forward, 'link', 'forward', `${forward} forward`]
          : backward
            ? ['backward', `${backward} backward`]
            : ['no link'];
        expect(truths).toContain(targets[0].classes[labels[0]]);
        expect([shown.has(`${from} ${to}`), splitOfPair.get(pair) ?? split]).toEqual([false, split]);
        splitOfPair.set(pair, split);
      }
    }
    expect(new Set(parts.flatMap(({ sites }) => sites.map(({ labels }) => labels[0]))).size).toBe(
      targets[0].classes.length,
    );
  },
);

it('lets no test edge into any feature, and keeps a spanning forest', () => {
  const network = plantedNetwork({ nodes: 80, density: 0.06 });
  const { train, test } = splitLinks(network, {
    valShare: 0.1,
    testShare: 0.1,
    splitSeed: 0,
    keepForest: true,
  });
  const flipped = {
    ...network,
    weights: network.weights.map((weight, edge) => (test.flat().includes(edge) ? -9 * weight : weight)),
  };
  const [before, after] = [network, flipped].map((one) => planned(one, 'sign').parts);
  expect(after.map(({ graph }) => graph)).toEqual(before.map(({ graph }) => graph));
  expect(after.at(-1).sites).not.toEqual(before.at(-1).sites);
  const net = netOfGraph(network);
  const links = train
    .flat()
    .map((edge) => ({ from: network.sources[edge], to: network.targets[edge], type: 0 }));
  expect(largestComponent({ ...net, links })).toEqual(largestComponent(net));
});

it('splits nodes by share or per class, and shows only the seeds’ classes', () => {
  const network = plantedNetwork({ nodes: 100 });
  const sizes = (options) =>
    planned(network, 'group', options, { testShare: 0.3 }).parts.map(({ sites }) => sites.length);
  expect([sizes({}), sizes({ trainPerClass: 5 }), sizes({ seedShare: 0.5 })]).toEqual([
    [60, 10, 30],
    [15, 10, 30],
    [30, 10, 30],
  ]);
  const { parts } = planned(network, 'group', { seedShare: 0.5, spectral: 'none' });
  const { featureNode, featureNumber } = parts[0].graph;
  const seeds = featureNode.filter((_, place) => featureNumber[place] <= 3);
  expect([
    seeds.length,
    parts.some(({ graph }) => graph.nodeOfSite.some((node) => seeds.includes(node))),
  ]).toEqual([40, false]);
});
