import { ELEMENT_COUNT } from '../../../chem/elements.ts';
import { NORM_EPSILON } from '../../../compute/operations.ts';
import type { RadialBasis } from '../../../nn/layers/radial.ts';
import type { Pooling } from '../../../nn/pooling.ts';
import { partOf, type Weight } from '../../../nn/weights.ts';
import type { OnnxGraph, Value } from './onnx-graph.ts';
import type { Inputs } from './onnx-inputs.ts';

const INT64 = 7;

/** Each is [edges]. */
export interface OnnxEdges {
  readonly receiver: Value;
  readonly sender: Value;
  readonly length: Value;
  readonly weight: Value;
}

/** The layers of nn/layers in ONNX operators, with one member's weights by their dotted names. */
export class OnnxLayers {
  readonly graph: OnnxGraph;
  readonly inputs: Inputs;
  readonly edges: OnnxEdges;
  readonly nodes: Value;
  private readonly structures: Value;
  private readonly weights: readonly Weight[];
  private readonly values: Float32Array;

  constructor(graph: OnnxGraph, inputs: Inputs, weights: readonly Weight[], values: Float32Array) {
    this.graph = graph;
    this.inputs = inputs;
    this.weights = weights;
    this.values = values;
    this.edges = {
      receiver: inputs.edge_receiver,
      sender: inputs.edge_sender,
      length: inputs.edge_length,
      weight: inputs.edge_weight,
    };
    this.nodes = graph.op('Shape', [inputs.node_graph]);
    this.structures = graph.add(graph.op('ReduceMax', [inputs.node_graph]), graph.integers(1));
  }

  has(name: string): boolean {
    return this.weights.some((weight) => weight.name === name);
  }

  weight(name: string): Value {
    const found = this.weights.find((weight) => weight.name === name);
    if (found === undefined) throw new Error(`The network has no weight ${name}.`);
    return this.graph.floats(partOf(this.values, found), found.shape);
  }

  dense(name: string, x: Value): Value {
    const product = this.graph.op('MatMul', [x, this.weight(`${name}.weight`)]);
    return this.has(`${name}.bias`) ? this.graph.add(product, this.weight(`${name}.bias`)) : product;
  }

  activate(x: Value, activation: 'silu' | 'relu' | 'leakyRelu' | 'softplus' | 'shiftedSoftplus'): Value {
    const { graph } = this;
    if (activation === 'silu') return graph.mul(x, graph.op('Sigmoid', [x]));
    if (activation === 'leakyRelu') return graph.op('LeakyRelu', [x], { alpha: 0.2 });
    if (activation === 'shiftedSoftplus') return graph.add(graph.op('Softplus', [x]), -Math.LN2);
    return graph.op(activation === 'relu' ? 'Relu' : 'Softplus', [x]);
  }

  /** Of two layers. */
  perceptron(name: string, x: Value, activation: Parameters<OnnxLayers['activate']>[1]): Value {
    return this.dense(`${name}.1`, this.activate(this.dense(`${name}.0`, x), activation));
  }

  layerNorm(name: string, x: Value): Value {
    return this.graph.op(
      'LayerNormalization',
      [x, this.weight(`${name}.gain`), this.weight(`${name}.shift`)],
      { epsilon: NORM_EPSILON },
    );
  }

  batchNorm(name: string, x: Value): Value {
    const parts = ['gain', 'shift', 'mean', 'variance'].map((part) => this.weight(`${name}.${part}`));
    return this.graph.op('BatchNormalization', [x, ...parts], { epsilon: NORM_EPSILON });
  }

  /** A row of `table` [elements, ·] for each node. */
  lookUp(table: Value): Value {
    return this.graph.op('MatMul', [this.inputs.node_elements, table]);
  }

  featureEmbedding(name: string, features: readonly (readonly number[])[]): Value {
    const rows = Array.from(
      { length: ELEMENT_COUNT },
      (_, index) => features[Math.min(index, features.length - 1)],
    );
    return this.dense(name, this.lookUp(this.graph.floats(rows.flat(), [ELEMENT_COUNT, rows[0].length])));
  }

  /**
   * Returns a reader of functions of the length. As in our own kernels, the function is taken at the knots, which a
   * runtime folds into a constant, and read by Lagrange's cubic.
   */
  radial(
    { grid, count, values }: RadialBasis,
    { length }: OnnxEdges = this.edges,
  ): (of: (basis: Value) => Value) => Value {
    const { graph } = this;
    const position = graph.column(graph.op('Div', [length, grid.spacing]));
    const first = graph.op('Floor', [position]);
    const offset = graph.op('Sub', [position, first]);
    const knots = [-1, 0, 1, 2];
    const factors = knots.map((knot) =>
      knots
        .filter((other) => other !== knot)
        .map((other) => graph.op('Div', [graph.add(offset, -other), knot - other]))
        .reduce((product, factor) => graph.mul(product, factor)),
    );
    const shares = graph.column(graph.op('Concat', factors, { axis: 1 }));
    const rows = graph.add(graph.op('Cast', [first], { to: INT64 }), graph.integers(0, 1, 2, 3));
    const basis = graph.floats(values, [values.length / count, count]);
    return (of) =>
      graph.op('Squeeze', [graph.op('MatMul', [shares, graph.rows(of(basis), rows)]), graph.integers(1)]);
  }

  sumAtReceivers(messages: Value, { receiver, weight }: OnnxEdges = this.edges): Value {
    return this.graph.scatter(this.graph.mul(messages, this.graph.column(weight)), receiver, this.nodes);
  }

  withCosineEnvelope(edges: OnnxEdges, cutoff: number): OnnxEdges {
    const { graph } = this;
    const envelope = graph.mul(
      graph.add(graph.op('Cos', [graph.mul(edges.length, Math.PI / cutoff)]), 1),
      0.5,
    );
    return { ...edges, weight: graph.mul(edges.weight, envelope) };
  }

  withSelfLoops({ receiver, sender, length, weight }: OnnxEdges): OnnxEdges {
    const { graph, nodes } = this;
    const own = graph.op(
      'Range',
      [graph.integers(0), nodes, graph.integers(1)].map((bound) => graph.op('Squeeze', [bound])),
    );
    const join = (first: Value, second: Value): Value => graph.op('Concat', [first, second], { axis: 0 });
    return {
      receiver: join(receiver, own),
      sender: join(sender, own),
      length: join(length, graph.op('Expand', [0, nodes])),
      weight: join(weight, graph.op('Expand', [1, nodes])),
    };
  }

  pool(x: Value, pooling: Pooling): Value {
    const { graph, structures } = this;
    const { node_graph: owners, node_count: counts } = this.inputs;
    if (pooling === 'max') return graph.scatter(x, owners, structures, 'max');
    const total = graph.scatter(graph.mul(x, graph.column(counts)), owners, structures);
    return pooling === 'sum'
      ? total
      : graph.op('Div', [total, graph.scatter(graph.column(counts), owners, structures)]);
  }
}
