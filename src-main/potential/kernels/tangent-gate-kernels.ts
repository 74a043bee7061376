// The tangents of gate-kernels.ts: the same formulas, on numbers that each carry a tangent.
import { type LayerShape, SILU_RMS } from '../architecture.ts';
import { componentsOf } from '../harmonics.ts';
import {
  add,
  type Int,
  type Kernel,
  load,
  multiply,
  multiplyAdd,
  subtract,
  type Wide,
  ZERO,
} from './assembler.ts';
import { componentOffsets, forBlocks, inverseSize, offsetsOf, sigmoid, weightOf } from './gate-kernels.ts';

type Dual = readonly [value: Wide, tangent: Wide];

/** An address for each degree, of [2l + 1, channels]. */
type Row = readonly Int[];

function product(kernel: Kernel, [a, aTangent]: Dual, [b, bTangent]: Dual): Dual {
  return [kernel.wide(multiply(a, b)), kernel.wide(multiplyAdd(a, bTangent, multiply(aTangent, b)))];
}

function scaled(kernel: Kernel, [value, tangent]: Dual, factor: Wide): Dual {
  return [kernel.wide(multiply(value, factor)), kernel.wide(multiply(tangent, factor))];
}

function loadDual(kernel: Kernel, [values, tangents]: readonly Int[], offset: number): Dual {
  return [kernel.wide(load(values, offset)), kernel.wide(load(tangents, offset))];
}

function rowNames({ mixed }: LayerShape, name: string): string[] {
  return mixed.map((_, degree) => `${name}${String(degree)}`);
}

/** The parameters are the single addresses, then the rows. */
function parametersOf(
  kernel: Kernel,
  shape: LayerShape,
  singles: string[],
  rows: string[],
): [Int[], ...Row[]] {
  const groups = rows.map((name) => rowNames(shape, name));
  const named = kernel.parameters(...singles, ...groups.flat());
  const pick = (names: readonly string[]): Int[] => names.map((name) => named[name]);
  return [pick(singles), ...groups.map(pick)];
}

function dualInverseSize(kernel: Kernel, shape: LayerShape, mixed: Row, tangents: Row): Dual {
  const [inverse, total] = [inverseSize(kernel, shape, mixed), kernel.wide(ZERO)];
  shape.mixed.forEach((channels, degree) => {
    forBlocks(kernel, channels * componentsOf(degree), (at) => {
      const weighted = multiply(load(at(mixed[degree])), kernel.constant(-weightOf(shape, degree)));
      total.set(multiplyAdd(weighted, load(at(tangents[degree])), total));
    });
  });
  return [
    inverse,
    kernel.wide(multiply(multiply(kernel.laneTotal(total), inverse), multiply(inverse, inverse))),
  ];
}

/** silu(x) / SILU_RMS, and its derivative by x. */
function opening(kernel: Kernel, [x, tangent]: Dual): { opened: Dual; slope: Dual } {
  const share = sigmoid(kernel, x);
  const rest = kernel.wide(subtract(kernel.constant(1), share));
  const part = kernel.wide(multiply(share, kernel.constant(1 / SILU_RMS)));
  const slope = kernel.wide(multiply(part, multiplyAdd(x, rest, kernel.constant(1))));
  const bend = multiply(multiply(part, rest), multiplyAdd(x, subtract(rest, share), kernel.constant(2)));
  return {
    opened: [kernel.wide(multiply(x, part)), kernel.wide(multiply(slope, tangent))],
    slope: [slope, kernel.wide(multiply(bend, tangent))],
  };
}

/** Writes the tangent of the gate's output. */
export function writeGateTangent(kernel: Kernel, shape: LayerShape): void {
  const [[gains], mixed, tangents, state] = parametersOf(
    kernel,
    shape,
    ['gains'],
    ['mixed', 'tangents', 'state'],
  );
  const inverse = dualInverseSize(kernel, shape, mixed, tangents);
  shape.outputs.forEach((channels, degree) => {
    const { gate, gain } = offsetsOf(shape, degree);
    forBlocks(kernel, channels, (at) => {
      const [ownGains, target] = [gains, state[degree]].map(at);
      const [scalars, source] = [0, degree].map((l) => [mixed[l], tangents[l]].map(at));
      const normalised = product(kernel, loadDual(kernel, scalars, gate), inverse);
      const { opened } = opening(kernel, scaled(kernel, normalised, kernel.wide(load(ownGains, gate))));
      if (degree === 0) {
        kernel.store(target, 0, opened[1]);
        return;
      }
      const factor = scaled(kernel, product(kernel, opened, inverse), kernel.wide(load(ownGains, gain)));
      for (const offset of componentOffsets(degree, channels))
        kernel.store(target, offset, product(kernel, factor, loadDual(kernel, source, offset))[1]);
    });
  });
}

/**
 * `state` holds the gradient of the gate's output, and `stateTangents` its tangent, which is spoilt. `tangents`, those of
 * `mixed`, are replaced by the tangent of its gradient. The tangent of the gains' gradient is added to `gainGradients`.
 */
export function writeGateGradientTangent(kernel: Kernel, shape: LayerShape): void {
  const [[gains, gainGradients], mixed, tangents, state, stateTangents] = parametersOf(
    kernel,
    shape,
    ['gains', 'gainGradients'],
    ['mixed', 'tangents', 'state', 'stateTangents'],
  );
  const inverse = dualInverseSize(kernel, shape, mixed, tangents);
  // The gradient at a fixed size, times the input.
  const overlap = [kernel.wide(ZERO), kernel.wide(ZERO)];
  shape.outputs.forEach((channels, degree) => {
    const { gate, gain } = offsetsOf(shape, degree);
    forBlocks(kernel, channels, (at) => {
      const [ownGains, ownGradients] = [gains, gainGradients].map(at);
      const [scalars, source] = [0, degree].map((l) => [mixed[l], tangents[l]].map(at));
      const incoming = [state[degree], stateTangents[degree]].map(at);
      const addGainGradient = (offset: number, gradient: Dual, ownGain: Wide): void => {
        kernel.store(ownGradients, offset, add(load(ownGradients, offset), gradient[1]));
        for (const [part, total] of overlap.entries()) total.set(multiplyAdd(gradient[part], ownGain, total));
      };
      const gateGain = kernel.wide(load(ownGains, gate));
      const normalised = product(kernel, loadDual(kernel, scalars, gate), inverse);
      const { opened, slope } = opening(kernel, scaled(kernel, normalised, gateGain));
      const throughComponents = (): Dual => {
        const ownGain = kernel.wide(load(ownGains, gain));
        const factor = scaled(kernel, product(kernel, opened, inverse), ownGain);
        const terms = componentOffsets(degree, channels).map((offset) => {
          const gradient = loadDual(kernel, incoming, offset);
          const term = product(kernel, gradient, loadDual(kernel, source, offset));
          kernel.store(incoming[1], offset, product(kernel, gradient, factor)[1]);
          return term;
        });
        const total = terms.reduce((a, b) => [kernel.wide(add(a[0], b[0])), kernel.wide(add(a[1], b[1]))]);
        const common = product(kernel, total, inverse);
        addGainGradient(gain, product(kernel, common, opened), ownGain);
        return scaled(kernel, common, ownGain);
      };
      const ofScalar = product(
        kernel,
        degree === 0 ? loadDual(kernel, incoming, 0) : throughComponents(),
        slope,
      );
      addGainGradient(gate, product(kernel, ofScalar, normalised), gateGain);
      kernel.store(at(stateTangents[0]), gate, multiply(product(kernel, ofScalar, inverse)[1], gateGain));
    });
  });
  const totals: Dual = [kernel.laneTotal(overlap[0]), kernel.laneTotal(overlap[1])];
  const pull = product(kernel, totals, product(kernel, inverse, inverse));
  shape.mixed.forEach((channels, degree) => {
    const factor = scaled(kernel, pull, kernel.wide(kernel.constant(-weightOf(shape, degree))));
    forBlocks(kernel, channels * componentsOf(degree), (at) => {
      const own = [mixed[degree], tangents[degree]].map(at);
      const [, tangent] = product(kernel, factor, loadDual(kernel, own, 0));
      kernel.store(own[1], 0, add(tangent, load(at(stateTangents[degree]))));
    });
  });
}
