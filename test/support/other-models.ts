import { Random } from '../../src-main/base/random.ts';
import { networkOf } from '../../src-main/families/models.ts';
import { inputSizeOf } from '../../src-main/families/molecules/skeleton.ts';
import { buildWholeGraph } from '../../src-main/families/molecules/whole-graph.ts';
import { planNetwork } from '../../src-main/families/networks/network-plan.ts';
import { resolveSettings } from '../../src-main/families/settings.ts';
import { SignalPlan } from '../../src-main/families/signals/signal-plan.ts';
import { rowsOf } from '../../src-main/learn/training/examples.ts';
import { readSmiles } from '../../src-main/molecules/parse.ts';
import { initialValues } from '../../src-main/nn/weights.ts';
import { blockModelSchema, generateNetwork } from '../../src-main/samples/block-models.ts';
import { packFeatures } from '../../src-main/subjects/subjects.ts';
import { QUANTITY, shardOf } from './models.ts';

/** A wave that travels round a ring of nodes. */
export function waveSignal(steps = 120, nodes = 5) {
  const ring = Array.from({ length: nodes }, (_, node) => node);
  return {
    kind: 'signal',
    quantity: 'heat',
    unit: 'K',
    names: ring.map((node) => `n${node}`),
    values: Float32Array.from(
      { length: steps * nodes },
      (_, cell) => 300 + 10 * Math.sin(Math.floor(cell / nodes) / 2 + (cell % nodes)),
    ),
    graphs: [
      {
        sources: Int32Array.from(ring),
        targets: Int32Array.from(ring, (node) => (node + 1) % nodes),
        weights: new Float32Array(nodes).fill(1),
      },
    ],
    hasDistances: false,
  };
}

export function plantedNetwork(options = {}) {
  return generateNetwork(
    blockModelSchema.parse({ model: 'signed-directed', nodes: 40, density: 0.3, ...options }),
  );
}

export function settingsFor(family, arch, options = {}, more = {}) {
  return resolveSettings({ dataset: 'set', targets: ['group'], family, arch, options, ...more });
}

/** Every model outside the family of structures, and the options that take other paths through the code. */
export const OTHER_MODELS = [
  ...['attentivefp', 'deepgcn', 'gine', 'gin', 'gcn', 'topotune', 'graph-mlp'].map((arch) => [
    'graphs',
    arch,
    {},
  ]),
  ['graphs', 'deepgcn', { aggregation: 'power', norm: 'batch', messageNorm: true }],
  ['graphs', 'deepgcn', { aggregation: 'max', norm: 'instance', pooling: 'mean' }],
  ['graphs', 'topotune', { form: 'union', backbone: 'gine', curvature: true, pooling: 'max' }],
  ['graphs', 'topotune', { backbone: 'gat', lifting: 'hop-hyperedges' }],
  [
    'graphs',
    'topotune',
    { backbone: 'deepgcn', lifting: 'cliques', neighborhoods: 'hodge_laplacian-1,2-down_incidence-2' },
  ],
  ...['gcn', 'gat', 'graphsage', 'graph-mlp'].map((arch) => [
    'network',
    arch,
    arch === 'gat' ? { heads: 2 } : {},
  ]),
  ...['dcrnn', 'tgcn', 'gcn-lstm'].map((arch) => ['signal', arch, { lags: 3, horizon: 2 }]),
  [
    'signal',
    'gcn-lstm',
    { lags: 3, aggregation: 'max', combination: 'add', stepsPerDay: 4, periods: 1, timeOfDay: true },
  ],
  ['signal', 'dcrnn', { mode: 'fill', lags: 4, warmUp: 1, hiddenBlock: 2, diffusionSteps: 2 }],
];

export function moleculeGraphs({ input, options }, smiles) {
  return smiles.map((text) => buildWholeGraph(readSmiles(text), input, options).graph);
}

/** A small model with random weights throughout, and a shard for it. */
export function otherModel(family, arch, asked) {
  const settings = settingsFor(
    family,
    arch,
    { width: 16, ...asked },
    { targets: [arch === 'gcn' ? 'five-class' : 'group'] },
  );
  const { options } = settings;
  let shard;
  let [input, targets] = [
    { family, ...inputSizeOf('molecules', readSmiles('C')), subjects: 'molecules' },
    [QUANTITY],
  ];
  if (family === 'graphs')
    shard = shardOf(moleculeGraphs({ input, options }, ['Cc1ccccc1N', 'C1CC1C#N.[Na+]', 'O']));
  else {
    const features = packFeatures(Array.from({ length: 40 }, (_, node) => [[1 + (node % 3), 1]]));
    const plan =
      family === 'signal'
        ? new SignalPlan(waveSignal(), settings)
        : planNetwork({ ...plantedNetwork(), ...features, featureCount: 3 }, settings);
    const task = plan.task({ entry: 1, structure: 'key' });
    const examples = task.examples.slice(0, family === 'signal' ? 2 : 1);
    [input, targets] = [{ family, ...plan.input }, task.targets];
    shard = shardOf(
      examples.map(({ structure }) => plan.graph(structure.slice(4))),
      examples.flatMap(rowsOf).map(({ labels }) => labels),
    );
  }
  const description = { arch, options, input, targets, elements: [] };
  const random = new Random(1);
  return {
    description,
    shard,
    values: initialValues(networkOf(description).weights, random).map(
      (value) => value + random.between(-0.1, 0.1),
    ),
  };
}
