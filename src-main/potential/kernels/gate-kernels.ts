// One atom's normalisation and gate, and their gradient. Each takes an address for each degree, of [2l + 1, channels].
import { sum } from '../../base/statistics.ts';
import { type LayerShape, NORM_EPSILON, SILU_RMS } from '../architecture.ts';
import { componentsOf } from '../harmonics.ts';
import {
  add,
  addToExponent,
  divide,
  type Int,
  int,
  type Kernel,
  load,
  maximum,
  minimum,
  multiply,
  multiplyAdd,
  sqrt,
  subtract,
  type Wide,
  WIDE_BYTES,
  type WideVariable,
  ZERO,
} from './assembler.ts';

/** Adding 1.5 × 2²³ rounds to a whole number, and leaves it in the low bits. */
const ROUNDER = 12582912;

/** Far enough to saturate, and near enough that no product is a slow subnormal. */
const LARGEST_POWER = 40;

/** Taylor's series of 2^x. On [−1/2, 1/2] its relative error is below 1e-8. */
const EXP2 = [1, 1, 2, 6, 24, 120, 720, 5040].map((factorial, power) => Math.LN2 ** power / factorial);

export function sigmoid(kernel: Kernel, x: Wide): WideVariable {
  const scaled = multiply(x, kernel.constant(-Math.LOG2E));
  const power = kernel.wide(
    minimum(maximum(scaled, kernel.constant(-LARGEST_POWER)), kernel.constant(LARGEST_POWER)),
  );
  const rounded = kernel.wide(add(power, kernel.constant(ROUNDER)));
  const rest = kernel.wide(subtract(power, subtract(rounded, kernel.constant(ROUNDER))));
  const series = EXP2.map((value) => kernel.constant(value)).reduceRight((total, term) =>
    multiplyAdd(total, rest, term),
  );
  return kernel.wide(divide(kernel.constant(1), add(kernel.constant(1), addToExponent(series, rounded))));
}

/** Runs `body` for each block of `floats`, with its distance from the first in bytes. */
export function forBlocks(kernel: Kernel, floats: number, body: (at: (address: Int) => Int) => void): void {
  const bytes = kernel.int(0);
  kernel.loop(bytes, 4 * floats, WIDE_BYTES, () => {
    body((address) => kernel.int(int.add(address, bytes)));
  });
}

/** What a square of this degree counts for in the mean. */
export function weightOf({ mixed }: LayerShape, degree: number): number {
  return 1 / (mixed.length * componentsOf(degree) ** 2);
}

export function inverseSize(kernel: Kernel, shape: LayerShape, mixed: readonly Int[]): WideVariable {
  const total = kernel.wide(ZERO);
  shape.mixed.forEach((channels, degree) => {
    forBlocks(kernel, channels * componentsOf(degree), (at) => {
      const value = kernel.wide(load(at(mixed[degree])));
      total.set(multiplyAdd(multiply(value, kernel.constant(weightOf(shape, degree))), value, total));
    });
  });
  return kernel.wide(
    divide(kernel.constant(1), sqrt(add(kernel.laneTotal(total), kernel.constant(NORM_EPSILON)))),
  );
}

function addresses(kernel: Kernel, shape: LayerShape): { gains: Int; mixed: Int[]; state: Int[] } {
  const [mixed, state] = ['mixed', 'state'].map((name) =>
    shape.mixed.map((_, degree) => `${name}${String(degree)}`),
  );
  const named = kernel.parameters('gains', ...mixed, ...state);
  return {
    gains: named.gains,
    mixed: mixed.map((name) => named[name]),
    state: state.map((name) => named[name]),
  };
}

/** Bytes from the first scalar to those that belong to a degree, and from the first gain to that degree's. */
export function offsetsOf({ outputs, mixed }: LayerShape, degree: number): { gate: number; gain: number } {
  return { gate: 4 * sum(outputs.slice(0, degree)), gain: 4 * sum(mixed.slice(0, degree)) };
}

export function componentOffsets(degree: number, channels: number): number[] {
  return Array.from({ length: componentsOf(degree) }, (_, component) => 4 * component * channels);
}

export function writeGate(kernel: Kernel, shape: LayerShape): void {
  const { gains, mixed, state } = addresses(kernel, shape);
  const inverse = inverseSize(kernel, shape, mixed);
  shape.outputs.forEach((channels, degree) => {
    const { gate, gain } = offsetsOf(shape, degree);
    forBlocks(kernel, channels, (at) => {
      const [ownGains, source, target] = [gains, mixed[degree], state[degree]].map(at);
      const scalar = kernel.wide(multiply(multiply(load(at(mixed[0]), gate), load(ownGains, gate)), inverse));
      const opened = kernel.wide(
        multiply(multiply(scalar, sigmoid(kernel, scalar)), kernel.constant(1 / SILU_RMS)),
      );
      if (degree > 0) opened.set(multiply(multiply(opened, load(ownGains, gain)), inverse));
      for (const offset of componentOffsets(degree, channels))
        kernel.store(target, offset, degree === 0 ? opened : multiply(opened, load(source, offset)));
    });
  });
}

/** `state` holds the gradient of the gate's output, and is spoilt. `mixed` is replaced by its own gradient. */
export function writeGateGradient(kernel: Kernel, shape: LayerShape): void {
  const { gains, mixed, state } = addresses(kernel, shape);
  const inverse = inverseSize(kernel, shape, mixed);
  // First the gradient at a fixed size, and its product with the input, which is what the size then takes away.
  const product = kernel.wide(ZERO);
  shape.outputs.forEach((channels, degree) => {
    const { gate, gain } = offsetsOf(shape, degree);
    forBlocks(kernel, channels, (at) => {
      const [ownGains, source, incoming, scalars] = [gains, mixed[degree], state[degree], state[0]].map(at);
      const [input, factor] = [load(at(mixed[0]), gate), multiply(load(ownGains, gate), inverse)].map(
        (value) => kernel.wide(value),
      );
      const scalar = kernel.wide(multiply(input, factor));
      const share = sigmoid(kernel, scalar);
      const ofGate = kernel.wide(degree === 0 ? load(incoming) : ZERO);
      if (degree > 0) {
        const opened = kernel.wide(multiply(multiply(scalar, share), kernel.constant(1 / SILU_RMS)));
        for (const offset of componentOffsets(degree, channels)) {
          const scaled = kernel.wide(
            multiply(multiply(load(incoming, offset), load(ownGains, gain)), inverse),
          );
          ofGate.set(multiplyAdd(scaled, load(source, offset), ofGate));
          kernel.store(incoming, offset, multiply(scaled, opened));
        }
        product.set(multiplyAdd(ofGate, opened, product));
      }
      const slope = multiply(
        share,
        multiplyAdd(scalar, subtract(kernel.constant(1), share), kernel.constant(1)),
      );
      ofGate.set(multiply(multiply(ofGate, slope), multiply(factor, kernel.constant(1 / SILU_RMS))));
      product.set(multiplyAdd(ofGate, input, product));
      kernel.store(scalars, gate, ofGate);
    });
  });
  const pull = kernel.wide(multiply(kernel.laneTotal(product), multiply(inverse, inverse)));
  shape.mixed.forEach((channels, degree) => {
    const factor = kernel.wide(multiply(pull, kernel.constant(-weightOf(shape, degree))));
    forBlocks(kernel, channels * componentsOf(degree), (at) => {
      const target = at(mixed[degree]);
      kernel.store(target, 0, multiplyAdd(factor, load(target), load(at(state[degree]))));
    });
  });
}
