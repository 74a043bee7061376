import { Random } from '../../src-main/base/random.ts';
import { graphSettingsOf } from '../../src-main/families/crystals/graphs.ts';
import { CRYSTAL_MODELS } from '../../src-main/families/crystals/models.ts';
import { networkOf } from '../../src-main/families/models.ts';
import { buildGraph } from '../../src-main/graph/build-graph.ts';
import { initialValues, partOf } from '../../src-main/nn/weights.ts';

export const QUANTITY = { name: 'energy', unit: 'eV/atom', kind: 'regression', center: 0, scale: 1 };

const SMALL = { width: 16, layers: 2 };

/** Every architecture at a small size, then the options that take other paths through the code. */
export const SMALL_MODELS = [
  ...Object.keys(CRYSTAL_MODELS).map((arch) => [arch, arch === 'gatv2' ? { ...SMALL, heads: 2 } : SMALL]),
  ['cgcnn', { ...SMALL, neighbors: 12, cutoff: 8, elements: 'tabulated' }],
  ['gin', { ...SMALL, width: 32, pooling: 'max', edgeFeatures: false }],
  ['schnet', { ...SMALL, elementReferences: true, cutoff: 6 }],
];

/** Random throughout: initial gains of 1 and shifts of 0 would hide mistakes. */
export function randomModel(arch, options, targets = [QUANTITY]) {
  const description = {
    arch,
    options,
    graph: CRYSTAL_MODELS[arch].graph(options),
    targets,
    elements: ['Li', 'O', 'Fe'],
  };
  const random = new Random(1);
  const { weights } = networkOf(description);
  const values = initialValues(weights, random);
  for (const weight of weights.filter(({ role }) => role === 'vector' || role === 'statistic')) {
    partOf(values, weight).forEach((_, index, part) => (part[index] += random.between(-0.3, 0.3)));
  }
  return { description, values };
}

export function graphsFor({ description }, structures, reduce = true) {
  return structures.map((structure) => buildGraph(structure, graphSettingsOf(description, reduce)));
}

export function shardOf(graphs, labels = graphs.map((_, index) => [index - 1])) {
  const labelCounts = labels[0].map((_, target) => labels.filter((row) => !Number.isNaN(row[target])).length);
  return { graphs, labels, labelCounts, seed: 0 };
}
