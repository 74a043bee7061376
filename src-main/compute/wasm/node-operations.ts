import { type Activation, ACTIVATIONS, type Links, type Operations } from '../operations.ts';
import type { Matrix, Vector } from '../tensorflow.ts';
import { differentiable, type FusedContext } from './differentiable.ts';
import type { Heap } from './heap.ts';

export function multiply(heap: Heap, a: Matrix, b: Matrix, transposed?: 'a' | 'b', bias?: Vector): Matrix {
  const [m, k] = transposed === 'a' ? a.shape.toReversed() : a.shape;
  const n = b.shape[transposed === 'b' ? 0 : 1];
  if (k * n !== b.size) throw new Error(`Cannot multiply [${a.shape.join()}] by [${b.shape.join()}].`);
  const product = heap.allocate([m, n]);
  const scratch = heap.allocate([128 * (n + 32)]);
  heap.run(
    'multiply',
    product,
    a,
    b,
    bias,
    m,
    n,
    k,
    Number(transposed === 'a'),
    Number(transposed === 'b'),
    scratch,
  );
  scratch.dispose();
  return product;
}

/** A kernel that steps by eight floats would write past the end of any other row. */
export function vectorWidth(matrix: Matrix, parts = 1): number {
  const width = matrix.shape[1] / parts;
  if (width % 8 !== 0) throw new Error(`A width of ${String(width)} is not a multiple of 8.`);
  return width;
}

export function nodeOperations(context: FusedContext): Pick<Operations, 'dense' | 'activate' | 'sparseSum'> {
  const { heap } = context;

  function sumOverLinks(x: Matrix, { from, to, weight, rows }: Links, activation: Activation): Matrix {
    const width = activation === 'identity' ? x.shape[1] : vectorWidth(x);
    const sum = heap.zeros([rows, width]);
    const kind = ACTIVATIONS.indexOf(activation);
    heap.run(
      'sparseSum',
      sum,
      x,
      from,
      to,
      weight,
      from.size,
      width,
      kind,
      heap.constants,
      heap.allocate([width]),
    );
    return sum;
  }

  function throughActivation(dx: Matrix, x: Matrix, dy: Matrix, activation: Activation): Matrix {
    heap.run('activationGradient', dx, x, dy, x.size, ACTIVATIONS.indexOf(activation), heap.constants);
    return dx;
  }

  return {
    dense: (x, weights, bias) =>
      differentiable(context, bias === undefined ? [x, weights] : [x, weights, bias], () => ({
        value: multiply(heap, x, weights, undefined, bias),
        activations: [x],
        exact: [weights],
        gradient(dy, [input, matrix]) {
          const gradients = [multiply(heap, dy, matrix, 'b'), multiply(heap, input, dy, 'a')];
          if (bias === undefined) return gradients;
          const dBias = heap.zeros(bias.shape);
          heap.run('columnSums', dBias, dy, ...dy.shape);
          return [...gradients, dBias];
        },
      })),

    activate: (x, activation) =>
      differentiable(context, [x], () => {
        const value = heap.allocate([x.shape[0], vectorWidth(x)]);
        heap.run('activate', value, x, x.size, ACTIVATIONS.indexOf(activation), heap.constants);
        return {
          value,
          activations: [x],
          gradient: (dy, [input]) => [throughActivation(heap.allocate(x.shape), input, dy, activation)],
        };
      }),

    sparseSum: (x, links, activation = 'identity') =>
      differentiable(context, [x], () => ({
        value: sumOverLinks(x, links, activation),
        activations: activation === 'identity' ? [] : [x],
        gradient(dy, [input]) {
          const dx = sumOverLinks(
            dy,
            { ...links, from: links.to, to: links.from, rows: x.shape[0] },
            'identity',
          );
          return [activation === 'identity' ? dx : throughActivation(dx, input, dx, activation)];
        },
      })),
  };
}
