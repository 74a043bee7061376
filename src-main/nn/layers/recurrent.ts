import { type Matrix, tf } from '../../compute/tensorflow.ts';
import type { Pass } from '../pass.ts';
import { byFanIn, constant, type Initialiser, type WeightScope } from '../weights.ts';
import { dense } from './basic.ts';

/** Σ_k parts_k W_k + b: a dense layer on parts side by side, without the cost of joining and splitting them. */
export function joint(
  scope: WeightScope,
  widths: readonly number[],
  outputs: number,
  bias?: Initialiser,
): (pass: Pass, parts: readonly Matrix[]) => Matrix {
  const initial = byFanIn(Math.max(outputs, ...widths));
  const layers = widths.map((inputs, place) =>
    dense(scope.child(place), inputs, outputs, {
      initial,
      bias: place === 0 && (bias ?? initial),
      role: inputs < 8 ? 'table' : 'matrix',
    }),
  );
  return (pass, parts) =>
    layers.map((layer, place) => layer(pass, parts[place])).reduce((total, term) => tf.add(total, term));
}

/** u h + (1 − u) c */
export function blend(update: Matrix, state: Matrix, candidate: Matrix): Matrix {
  return tf.add(candidate, tf.mul(update, tf.sub(state, candidate)));
}

/** Cho et al. 2014, in PyTorch's form, where the reset gate follows the state's product. */
export function gru(scope: WeightScope, width: number): (pass: Pass, input: Matrix, state: Matrix) => Matrix {
  const [reset, update] = ['reset', 'update'].map((name) => joint(scope.child(name), [width, width], width));
  const [ofInput, ofState] = ['input', 'state'].map((name) => dense(scope.child(name), width, width));
  return (pass, input, state) => {
    const [r, u] = [reset, update].map((gate) => pass.ops.activate(gate(pass, [input, state]), 'sigmoid'));
    return blend(
      u,
      state,
      pass.ops.activate(tf.add(ofInput(pass, input), tf.mul(r, ofState(pass, state))), 'tanh'),
    );
  };
}

/** Hochreiter and Schmidhuber 1997. The state is [output, cell]. */
export function lstm(
  scope: WeightScope,
  inputs: readonly number[],
  width: number,
): (pass: Pass, input: readonly Matrix[], state: readonly Matrix[]) => Matrix[] {
  const gates = ['forget', 'enter', 'leave', 'candidate'].map((name) =>
    joint(scope.child(name), [...inputs, width], width, constant(Number(name === 'forget'))),
  );
  return (pass, input, [output, cell]) => {
    const [forget, enter, leave, candidate] = gates.map((gate, place) =>
      pass.ops.activate(gate(pass, [...input, output]), place < 3 ? 'sigmoid' : 'tanh'),
    );
    const next = tf.add<Matrix>(tf.mul(forget, cell), tf.mul(enter, candidate));
    return [tf.mul(leave, pass.ops.activate(next, 'tanh')), next];
  };
}
