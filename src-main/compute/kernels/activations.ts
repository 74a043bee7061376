import { decay, exponential, madd, one, sigmoid, sigmoidFromDecay, softplus, storePair } from './vector-math';

// In the order of ACTIVATIONS in ../operations.ts.
export const IDENTITY = 0;
const SOFTPLUS = 1;
const SILU = 2;
const RELU = 3;
const SIGMOID = 5;
const TANH = 6;
const ELU = 7;
const EXP = 8;

function negativeSlope(kind: i32): v128 {
  return f32x4.splat(kind == IDENTITY ? 1 : kind == RELU ? 0 : 0.2);
}

function silu(x: v128, constants: usize, half: usize): v128 {
  return f32x4.mul(x, sigmoid(x, constants, half));
}

function tanh(x: v128, constants: usize, half: usize): v128 {
  const gate = sigmoid(f32x4.add(x, x), constants, half);
  return f32x4.sub(f32x4.add(gate, gate), one(constants, half));
}

function elu(x: v128, constants: usize, half: usize): v128 {
  return f32x4.pmax(x, f32x4.sub(decay(x, constants, half), one(constants, half)));
}

function leaky(x: v128, slope: v128): v128 {
  return f32x4.pmax(x, f32x4.mul(x, slope));
}

/** out = f(x), which may be in place. */
export function activate(out: usize, x: usize, count: usize, kind: i32, constants: usize): void {
  const end = x + (count << 2);
  if (kind == SOFTPLUS) {
    for (; x < end; x += 32, out += 32) {
      storePair(out, softplus(v128.load(x), constants, 0), softplus(v128.load(x, 16), constants, 16));
    }
  } else if (kind == SILU) {
    for (; x < end; x += 32, out += 32) {
      storePair(out, silu(v128.load(x), constants, 0), silu(v128.load(x, 16), constants, 16));
    }
  } else if (kind == SIGMOID) {
    for (; x < end; x += 32, out += 32)
      storePair(out, sigmoid(v128.load(x), constants, 0), sigmoid(v128.load(x, 16), constants, 16));
  } else if (kind == TANH) {
    for (; x < end; x += 32, out += 32)
      storePair(out, tanh(v128.load(x), constants, 0), tanh(v128.load(x, 16), constants, 16));
  } else if (kind == ELU) {
    for (; x < end; x += 32, out += 32)
      storePair(out, elu(v128.load(x), constants, 0), elu(v128.load(x, 16), constants, 16));
  } else if (kind == EXP) {
    for (; x < end; x += 32, out += 32)
      storePair(out, exponential(v128.load(x), constants, 0), exponential(v128.load(x, 16), constants, 16));
  } else {
    const slope = negativeSlope(kind);
    for (; x < end; x += 32, out += 32)
      storePair(out, leaky(v128.load(x), slope), leaky(v128.load(x, 16), slope));
  }
}

function throughSoftplus(x: v128, dy: v128, constants: usize, half: usize): v128 {
  return f32x4.mul(dy, sigmoidFromDecay(x, decay(x, constants, half), constants, half));
}

function throughSilu(x: v128, dy: v128, constants: usize, half: usize): v128 {
  const gate = sigmoid(x, constants, half);
  return f32x4.mul(dy, madd(f32x4.mul(x, gate), f32x4.sub(one(constants, half), gate), gate));
}

function slopeOfSigmoid(x: v128, constants: usize, half: usize): v128 {
  const gate = sigmoid(x, constants, half);
  return f32x4.mul(gate, f32x4.sub(one(constants, half), gate));
}

function slopeOfTanh(x: v128, constants: usize, half: usize): v128 {
  const value = tanh(x, constants, half);
  return f32x4.sub(one(constants, half), f32x4.mul(value, value));
}

function slopeOfElu(x: v128, constants: usize, half: usize): v128 {
  return f32x4.pmin(exponential(x, constants, half), one(constants, half));
}

/** `exponential` is flat beyond 40 ln 2. */
function slopeOfExponential(x: v128, constants: usize, half: usize): v128 {
  return v128.and(exponential(x, constants, half), f32x4.le(f32x4.abs(x), f32x4.splat(27.725887)));
}

function throughLeaky(x: v128, dy: v128, slope: v128): v128 {
  return v128.bitselect(dy, f32x4.mul(dy, slope), f32x4.gt(x, f32x4.splat(0)));
}

/** dx = dy f'(x), which may be in place. */
export function activationGradient(
  dx: usize,
  x: usize,
  dy: usize,
  count: usize,
  kind: i32,
  constants: usize,
): void {
  const end = x + (count << 2);
  if (kind == SOFTPLUS) {
    for (; x < end; x += 32, dy += 32, dx += 32) {
      const low = throughSoftplus(v128.load(x), v128.load(dy), constants, 0);
      storePair(dx, low, throughSoftplus(v128.load(x, 16), v128.load(dy, 16), constants, 16));
    }
  } else if (kind == SILU) {
    for (; x < end; x += 32, dy += 32, dx += 32) {
      const low = throughSilu(v128.load(x), v128.load(dy), constants, 0);
      storePair(dx, low, throughSilu(v128.load(x, 16), v128.load(dy, 16), constants, 16));
    }
  } else if (kind == SIGMOID) {
    for (; x < end; x += 32, dy += 32, dx += 32) {
      const low = f32x4.mul(v128.load(dy), slopeOfSigmoid(v128.load(x), constants, 0));
      storePair(dx, low, f32x4.mul(v128.load(dy, 16), slopeOfSigmoid(v128.load(x, 16), constants, 16)));
    }
  } else if (kind == TANH) {
    for (; x < end; x += 32, dy += 32, dx += 32) {
      const low = f32x4.mul(v128.load(dy), slopeOfTanh(v128.load(x), constants, 0));
      storePair(dx, low, f32x4.mul(v128.load(dy, 16), slopeOfTanh(v128.load(x, 16), constants, 16)));
    }
  } else if (kind == ELU) {
    for (; x < end; x += 32, dy += 32, dx += 32) {
      const low = f32x4.mul(v128.load(dy), slopeOfElu(v128.load(x), constants, 0));
      storePair(dx, low, f32x4.mul(v128.load(dy, 16), slopeOfElu(v128.load(x, 16), constants, 16)));
    }
  } else if (kind == EXP) {
    for (; x < end; x += 32, dy += 32, dx += 32) {
      const low = f32x4.mul(v128.load(dy), slopeOfExponential(v128.load(x), constants, 0));
      storePair(dx, low, f32x4.mul(v128.load(dy, 16), slopeOfExponential(v128.load(x, 16), constants, 16)));
    }
  } else {
    const slope = negativeSlope(kind);
    for (; x < end; x += 32, dy += 32, dx += 32) {
      const low = throughLeaky(v128.load(x), v128.load(dy), slope);
      storePair(dx, low, throughLeaky(v128.load(x, 16), v128.load(dy, 16), slope));
    }
  }
}
