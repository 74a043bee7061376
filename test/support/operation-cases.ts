import { Random } from '../../src-main/base/random.ts';
import { ACTIVATIONS } from '../../src-main/compute/operations.ts';
import { tf } from '../../src-main/compute/tensorflow.ts';

const [NODES, EDGES, WIDTH, KNOTS] = [5, 14, 16, 9];

function numbers(seed, count, low, high) {
  const random = new Random(seed);
  return Float32Array.from({ length: count }, () => random.between(low, high));
}

/** The last node has no edge, and some edges share their length. */
function edges() {
  const ends = (seed) => tf.tensor1d(Int32Array.from(numbers(seed, EDGES, 0, NODES - 1)), 'int32');
  const positions = numbers(3, EDGES, 0, KNOTS - 4).map((value, index, all) =>
    index % 3 === 1 ? all[index - 1] : value,
  );
  return {
    receiver: ends(1),
    sender: ends(2),
    weight: tf.tensor1d(numbers(4, EDGES, 0.5, 3)),
    position: tf.tensor1d(positions.sort()),
  };
}

const X = [NODES, WIDTH];
const TABLE = [KNOTS, WIDTH];
const links = ({ sender, receiver, weight }) => ({ from: sender, to: receiver, weight, rows: NODES + 1 });

/** A name, the shapes of the inputs, and the call. */
export const OPERATION_CASES = [
  ...[
    [1, 1, 1],
    [5, 7, 3],
    [8, 16, 32],
    [3, 150, 21],
    [133, 9, 17],
  ].map(([m, k, n]) => [
    `dense ${m}×${k}×${n}`,
    [[m, k], [k, n], [n]],
    (ops, _, x, weights, bias) => ops.dense(x, weights, bias),
  ]),
  ...ACTIVATIONS.slice(1).map((name) => [name, [X], (ops, _, x) => ops.activate(x, name)]),
  ['sparseSum', [[NODES, 11]], (ops, graph, x) => ops.sparseSum(x, links(graph))],
  ['sparseSum with silu', [X], (ops, graph, x) => ops.sparseSum(x, links(graph), 'silu')],
  [
    'gatedSum',
    [
      [NODES, 4 * WIDTH],
      [KNOTS, 2 * WIDTH],
    ],
    (ops, graph, nodes, table) => ops.gatedSum(nodes, table, graph),
  ],
  ['filteredSum', [X, TABLE], (ops, graph, x, table) => ops.filteredSum(x, table, graph)],
  ['edgeFeatures', [X, X, TABLE], (ops, graph, a, b, table) => ops.edgeFeatures(a, b, table, graph, 'silu')],
  [
    'edgeFeatures of senders',
    [X, TABLE],
    (ops, graph, x, table) => ops.edgeFeatures(null, x, table, graph, 'softplus'),
  ],
  ['attentionSum', [[EDGES, 2], X], (ops, graph, scores, values) => ops.attentionSum(scores, values, graph)],
  ['layerNorm', [X, [WIDTH], [WIDTH]], (ops, _, x, gain, shift) => ops.layerNorm(x, gain, shift)],
  [
    'batchNorm',
    [[EDGES, WIDTH], [WIDTH], [WIDTH]],
    (ops, graph, x, gain, shift) => ops.batchNorm(x, gain, shift, graph.weight).value,
  ],
];

export function inputsFor(shapes, spread = 2) {
  return shapes.map((shape, index) =>
    numbers(
      10 + index,
      shape.reduce((size, length) => size * length),
      -spread,
      spread,
    ),
  );
}

/** The output, and the gradient of a fixed weighted sum of it with respect to each input, on the active backend. */
export async function evaluate(ops, [, shapes, call], inputs) {
  const tensors = tf.tidy(() => {
    const graph = edges();
    const variables = inputs.map((values, index) => tf.tensor(values, shapes[index]));
    const output = call(ops, graph, ...variables);
    const weights = tf.tensor(numbers(99, output.size, -1, 1), output.shape);
    return [output, weights, ...tf.grads((...given) => call(ops, graph, ...given))(variables, weights)];
  });
  const [output, weights, ...gradients] = await Promise.all(tensors.map((tensor) => tensor.data()));
  tf.dispose(tensors);
  return { output, gradients, total: output.reduce((sum, value, index) => sum + value * weights[index], 0) };
}
