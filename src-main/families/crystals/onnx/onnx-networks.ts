// Each crystal model of nn/models once more, in ONNX operators. The tests hold the two to the same numbers.
import { z } from 'zod';
import type { OptionValues } from '../../../nn/architecture.ts';
import { oneHotFeatures, tabulatedFeatures } from '../../../nn/layers/embedding.ts';
import { gaussianBasis, lengthBasis } from '../../../nn/layers/radial.ts';
import { MESSAGE_GAIN, weaveBasis } from '../models/weave.ts';
import { LARGEST_SCORE } from '../../../nn/pooling.ts';
import type { Value } from './onnx-graph.ts';
import type { OnnxLayers } from './onnx-layers.ts';

/** A model has those of these that it uses. */
const optionsSchema = z.object({
  width: z.number(),
  layers: z.number(),
  cutoff: z.number(),
  neighbors: z.number(),
  gaussians: z.number().default(0),
  gaussianWidth: z.number().default(0),
  heads: z.number().default(1),
  elements: z.string().optional(),
});

type Options = z.output<typeof optionsSchema>;

/** What is pooled, [nodes, ·], and what turns the pooled rows into outputs. */
interface Translated {
  readonly nodes: Value;
  readonly head?: (pooled: Value) => Value;
}

type Translate = (net: OnnxLayers, options: Options, selective: readonly boolean[]) => Translated;

function blocks({ layers }: Options, first: Value, apply: (x: Value, block: string) => Value): Value {
  return Array.from({ length: layers }, (_, index) => `blocks.${String(index)}`).reduce(apply, first);
}

function normalisedStack(
  net: OnnxLayers,
  options: Options,
  convolve: (x: Value, block: string) => Value,
): Translated {
  return {
    nodes: blocks(options, net.lookUp(net.weight('embed.table')), (x, block) =>
      net.activate(net.batchNorm(`${block}.norm`, convolve(x, block)), 'relu'),
    ),
    head: (pooled) => net.perceptron('head', pooled, 'relu'),
  };
}

function withOffsets(net: OnnxLayers, shares: Value): Translated {
  return { nodes: net.has('offsets') ? net.graph.add(shares, net.lookUp(net.weight('offsets'))) : shares };
}

const weave: Translate = (net, options, selective) => {
  const { graph } = net;
  const edges = { ...net.edges, weight: graph.mul(net.edges.weight, MESSAGE_GAIN / options.neighbors) };
  const read = net.radial(weaveBasis(options.cutoff));
  const first = graph.add(
    net.lookUp(net.weight('embed.table')),
    net.featureEmbedding('describe', tabulatedFeatures()),
  );
  const last = blocks(options, first, (x, block) => {
    const h = net.layerNorm(`${block}.norm`, x);
    const byEdge = graph.add(
      graph.rows(net.dense(`${block}.receive`, h), edges.receiver),
      graph.rows(net.dense(`${block}.send`, h), edges.sender),
      read((basis) => net.dense(`${block}.length`, basis)),
    );
    const messages = net.sumAtReceivers(
      net.activate(net.dense(`${block}.mix`, net.activate(byEdge, 'silu')), 'silu'),
      edges,
    );
    const hidden = graph.add(net.dense(`${block}.own`, h), net.dense(`${block}.heard`, messages));
    return graph.add(x, net.dense(`${block}.update`, net.activate(hidden, 'silu')));
  });
  const features = net.layerNorm('norm', last);
  const values = net.perceptron('readout', features, 'silu');
  if (!net.has('emphasis.weight')) return withOffsets(net, values);
  const scores = graph.mul(
    net.dense('emphasis', features),
    graph.floats(selective.map((on) => Number(on) / LARGEST_SCORE)),
  );
  const odds = graph.op('Exp', [graph.mul(graph.op('Tanh', [scores]), LARGEST_SCORE)]);
  return withOffsets(
    net,
    graph.mul(values, graph.op('Div', [odds, graph.rows(net.pool(odds, 'mean'), net.inputs.node_graph)])),
  );
};

const cgcnn: Translate = (net, options) => {
  const { graph, edges } = net;
  const { width, cutoff, gaussians, gaussianWidth, elements } = options;
  const read = net.radial(gaussianBasis(cutoff, gaussians, gaussianWidth));
  const first = net.featureEmbedding(
    'embed',
    elements === 'one-hot' ? oneHotFeatures(92) : tabulatedFeatures(),
  );
  const nodes = blocks(options, first, (x, block) => {
    const both = net.dense(`${block}.nodes`, x);
    const z = graph.add(
      graph.rows(graph.columns(both, 0, 2 * width), edges.receiver),
      graph.rows(graph.columns(both, 2 * width, 4 * width), edges.sender),
      read((basis) => net.dense(`${block}.length`, basis)),
    );
    const gated = graph.mul(
      graph.op('Sigmoid', [graph.columns(z, 0, width)]),
      net.activate(graph.columns(z, width, 2 * width), 'softplus'),
    );
    return graph.add(
      x,
      net.activate(net.batchNorm(`${block}.norm`, graph.add(x, net.sumAtReceivers(gated))), 'softplus'),
    );
  });
  return { nodes, head: (pooled) => net.perceptron('head', pooled, 'softplus') };
};

const schnet: Translate = (net, options) => {
  const { graph } = net;
  const { cutoff, gaussians } = options;
  const edges = net.withCosineEnvelope(net.edges, cutoff);
  const read = net.radial(gaussianBasis(cutoff, gaussians, cutoff / (gaussians - 1)));
  const features = blocks(options, net.lookUp(net.weight('embed.table')), (x, block) => {
    const filter = read((basis) => net.perceptron(`${block}.filter`, basis, 'shiftedSoftplus'));
    const heard = net.sumAtReceivers(
      graph.mul(graph.rows(net.dense(`${block}.send`, x), edges.sender), filter),
      edges,
    );
    return graph.add(x, net.perceptron(`${block}.update`, heard, 'shiftedSoftplus'));
  });
  return withOffsets(net, net.perceptron('readout', features, 'shiftedSoftplus'));
};

const gatv2: Translate = (net, options) => {
  const { graph } = net;
  const { width, heads, cutoff } = options;
  const edges = net.withSelfLoops(net.edges);
  const read = net.radial(lengthBasis(cutoff), edges);
  const members = Array.from({ length: width * heads }, (_, cell) =>
    Number(cell % heads === Math.floor(Math.floor(cell / heads) / (width / heads))),
  );
  const headOfFeature = graph.floats(members, [width, heads]);
  return normalisedStack(net, options, (x, block) => {
    const values = graph.rows(net.dense(`${block}.send`, x), edges.sender);
    const hidden = graph.add(
      graph.rows(net.dense(`${block}.receive`, x), edges.receiver),
      values,
      read((basis) => net.dense(`${block}.length`, basis)),
    );
    const scores = graph.op('MatMul', [
      net.activate(hidden, 'leakyRelu'),
      graph.mul(net.weight(`${block}.attention`), headOfFeature),
    ]);
    const peaks = graph.rows(graph.scatter(scores, edges.receiver, net.nodes, 'max'), edges.receiver);
    const odds = graph.op('Exp', [graph.op('Sub', [scores, peaks])]);
    const shares = graph.op('Div', [odds, graph.rows(net.sumAtReceivers(odds, edges), edges.receiver)]);
    return net.sumAtReceivers(
      graph.mul(values, graph.op('Gemm', [shares, headOfFeature], { transB: 1 })),
      edges,
    );
  });
};

const gin: Translate = (net, options) => {
  const { graph, edges } = net;
  const { cutoff, gaussians } = options;
  const read = net.radial(gaussianBasis(cutoff, gaussians, cutoff / (gaussians - 1)));
  return normalisedStack(net, options, (x, block) => {
    const sent = graph.rows(x, edges.sender);
    const messages = net.has(`${block}.length.weight`)
      ? net.activate(
          graph.add(
            sent,
            read((basis) => net.dense(`${block}.length`, basis)),
          ),
          'relu',
        )
      : sent;
    return net.perceptron(`${block}.update`, graph.add(x, net.sumAtReceivers(messages)), 'relu');
  });
};

const lattice: Translate = (net, options, selective) => ({
  ...gin(net, options, selective),
  head(pooled) {
    const cell = net.activate(net.perceptron('cell', net.inputs.cell_features, 'relu'), 'relu');
    return net.perceptron('head', net.graph.op('Concat', [pooled, cell], { axis: 1 }), 'relu');
  },
});

const gcn: Translate = (net, options) => {
  const { graph } = net;
  const edges = net.withSelfLoops(net.withCosineEnvelope(net.edges, options.cutoff));
  const root = graph.op('Sqrt', [graph.scatter(graph.column(edges.weight), edges.receiver, net.nodes)]);
  return normalisedStack(net, options, (x, block) => {
    const sent = graph.rows(graph.op('Div', [net.dense(`${block}.send`, x), root]), edges.sender);
    return graph.op('Div', [net.sumAtReceivers(sent, edges), root]);
  });
};

const TRANSLATIONS = new Map(Object.entries({ weave, cgcnn, schnet, gatv2, gin, lattice, gcn }));

export function translationOf(
  arch: string,
): ((net: OnnxLayers, options: OptionValues, selective: readonly boolean[]) => Translated) | undefined {
  const translate = TRANSLATIONS.get(arch);
  return translate && ((net, options, selective) => translate(net, optionsSchema.parse(options), selective));
}
