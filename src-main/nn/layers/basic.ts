import { type Activation, NORM_EPSILON } from '../../compute/operations.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import type { Pass } from '../pass.ts';
import { byFanIn, constant, type Initialiser, type WeightRole, type WeightScope } from '../weights.ts';

/** [rows, inputs] to [rows, outputs]. A layer is made by a function that declares its weights. */
export type Layer = (pass: Pass, x: Matrix) => Matrix;

export interface DenseOptions {
  readonly bias?: Initialiser | false;
  readonly initial?: Initialiser;
  readonly role?: WeightRole;
}

export function dense(
  scope: WeightScope,
  inputs: number,
  outputs: number,
  options: DenseOptions = {},
): Layer {
  const { initial = byFanIn(inputs), bias: initialBias = initial, role = 'matrix' } = options;
  const weight = scope.add('weight', [inputs, outputs], role, initial);
  const bias = initialBias === false ? undefined : scope.add('bias', [outputs], 'vector', initialBias);
  return (pass, x) => pass.ops.dense(x, pass.matrix(weight), bias && pass.vector(bias));
}

/** Dense layers through these widths, with the activation between them and a linear end. */
export function perceptron(
  scope: WeightScope,
  widths: readonly number[],
  activation: Activation,
  lastRole: WeightRole = 'matrix',
): Layer {
  const [first, ...rest] = widths.slice(1).map((outputs, index) => {
    const role = index === widths.length - 2 ? lastRole : 'matrix';
    return dense(scope.child(index), widths[index], outputs, { role });
  });
  return (pass, x) =>
    rest.reduce((hidden, layer) => layer(pass, pass.ops.activate(hidden, activation)), first(pass, x));
}

export function layerNorm(scope: WeightScope, width: number): Layer {
  const gain = scope.add('gain', [width], 'vector', constant(1));
  const shift = scope.add('shift', [width], 'vector', constant(0));
  return (pass, x) => pass.ops.layerNorm(x, pass.vector(gain), pass.vector(shift));
}

/** Over the sites of a batch while training, and by running statistics afterwards (Ioffe and Szegedy 2015). */
export function batchNorm(scope: WeightScope, width: number): Layer {
  const gain = scope.add('gain', [width], 'vector', constant(1));
  const shift = scope.add('shift', [width], 'vector', constant(0));
  const mean = scope.add('mean', [width], 'statistic', constant(0));
  const variance = scope.add('variance', [width], 'statistic', constant(1));
  return (pass, x) => {
    if (pass.training === undefined) {
      const scale = tf.div(pass.vector(gain), tf.sqrt(tf.add(pass.vector(variance), NORM_EPSILON)));
      return tf.add(tf.mul(tf.sub(x, pass.vector(mean)), scale), pass.vector(shift));
    }
    const sites = pass.upload(pass.batch.nodeMultiplicity);
    const normalised = pass.ops.batchNorm(x, pass.vector(gain), pass.vector(shift), sites);
    pass.record(mean, normalised.mean);
    pass.record(variance, normalised.variance);
    return normalised.value;
  };
}

/** A Monte Carlo sample drops the same features on every row, so that it depends on no order of atoms or graphs. */
export function dropout(pass: Pass, x: Matrix, rate: number): Matrix {
  const random = pass.training ?? pass.sampling;
  if (random === undefined || rate === 0) return x;
  const mask = new Float32Array(pass.training ? x.size : x.shape[1]);
  const scale = 1 / (1 - rate);
  // Without a branch, which the processor could never predict.
  for (let index = 0; index < mask.length; index++) mask[index] = Number(random.next() >= rate) * scale;
  return tf.mul(x, tf.tensor2d(mask, [mask.length / x.shape[1], x.shape[1]]));
}

/** `count` blocks, each in its own numbered scope. */
export function repeat<T>(
  scope: WeightScope,
  count: number,
  make: (scope: WeightScope, place: number) => T,
): T[] {
  return Array.from({ length: count }, (_, index) => make(scope.child('blocks').child(index), index));
}

/** Applies blocks in turn, freeing after each whatever the backward pass will not need. */
export function chain<T>(x: Matrix, blocks: readonly T[], apply: (x: Matrix, block: T) => Matrix): Matrix {
  return blocks.reduce((input, block) => tf.tidy(() => apply(input, block)), x);
}
