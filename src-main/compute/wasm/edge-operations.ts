import { ACTIVATIONS, type Edges, type Operations } from '../operations.ts';
import { type Tensor, tf } from '../tensorflow.ts';
import { differentiable, type FusedContext } from './differentiable.ts';
import { vectorWidth } from './node-operations.ts';

type EdgeOperations = Pick<Operations, 'gatedSum' | 'filteredSum' | 'edgeFeatures' | 'attentionSum'>;

export function edgeOperations(context: FusedContext): EdgeOperations {
  const { heap } = context;
  const { constants } = heap;
  const scratch = (floats: number): Tensor => heap.allocate([floats]);

  /** The layout of `EdgeList` in the kernels. */
  function list({ receiver, sender, weight, position }: Edges): Tensor {
    const addresses = [receiver, sender, weight, position].map((tensor) => heap.address(tensor));
    return tf.tensor1d(Int32Array.of(...addresses, receiver.size), 'int32');
  }

  return {
    gatedSum: (nodes, table, edges) =>
      differentiable(context, [nodes, table], (isRecorded) => {
        const width = vectorWidth(nodes, 4);
        const value = heap.zeros([nodes.shape[0], width]);
        const slopes = isRecorded ? heap.allocate([edges.receiver.size, 2 * width]) : undefined;
        heap.run('gatedSum', value, slopes, nodes, table, list(edges), width, constants, scratch(3 * width));
        return {
          value,
          activations: slopes ? [slopes] : [],
          gradient(dy, kept) {
            const gradients = [heap.zeros(nodes.shape), heap.zeros(table.shape)];
            heap.run('gatedSumGradient', ...gradients, dy, ...kept, list(edges), width, scratch(2 * width));
            return gradients;
          },
        };
      }),

    filteredSum: (x, table, edges) =>
      differentiable(context, [x, table], () => {
        const width = vectorWidth(x);
        const value = heap.zeros(x.shape);
        heap.run('filteredSum', value, x, table, list(edges), width, scratch(width));
        return {
          value,
          activations: [x],
          exact: [table],
          gradient(dy, kept) {
            const gradients = [heap.zeros(x.shape), heap.zeros(table.shape)];
            heap.run(
              'filteredSumGradient',
              ...gradients,
              dy,
              ...kept,
              list(edges),
              width,
              scratch(2 * width),
            );
            return gradients;
          },
        };
      }),

    edgeFeatures(receiving, sending, table, edges, activation) {
      const ends = receiving === null ? [sending] : [receiving, sending];
      return differentiable(context, [...ends, table], () => {
        const width = vectorWidth(sending);
        const sizes = [width, ACTIVATIONS.indexOf(activation), constants];
        const absent = receiving === null ? [null] : [];
        const value = heap.allocate([edges.receiver.size, width]);
        heap.run('edgeFeatures', value, receiving, sending, table, list(edges), ...sizes, scratch(width));
        return {
          value,
          activations: ends,
          exact: [table],
          gradient(dy, kept) {
            const gradients = kept.map(({ shape }) => heap.zeros(shape));
            const tensors = [...absent, ...gradients, dy, ...absent, ...kept];
            heap.run('edgeFeaturesGradient', ...tensors, list(edges), ...sizes, scratch(3 * width));
            return gradients;
          },
        };
      });
    },

    attentionSum: (scores, values, edges, nodes = values.shape[0]) =>
      differentiable(context, [scores, values], () => {
        const heads = scores.shape[1];
        const sizes = [heads, vectorWidth(values, heads)];
        const value = heap.zeros([nodes, values.shape[1]]);
        const shares = heap.allocate(scores.shape);
        const room = scratch(2 * nodes * heads);
        heap.run(
          'attentionSum',
          value,
          shares,
          scores,
          values,
          list(edges),
          nodes,
          ...sizes,
          constants,
          room,
        );
        return {
          value,
          activations: [value, shares, values],
          gradient(dy, kept) {
            const gradients = [heap.allocate(scores.shape), heap.zeros(values.shape)];
            heap.run('attentionSumGradient', ...gradients, dy, ...kept, list(edges), ...sizes);
            return gradients;
          },
        };
      }),
  };
}
