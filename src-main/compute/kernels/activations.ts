import { decay, madd, one, sigmoid, sigmoidFromDecay, softplusFromDecay } from './vector-math';

// In the order of ACTIVATIONS in ../operations.ts.
export const IDENTITY = 0;
const SOFTPLUS = 1;
const SILU = 2;
const RELU = 3;

function negativeSlope(kind: i32): v128 {
  return f32x4.splat(kind == IDENTITY ? 1 : kind == RELU ? 0 : 0.2);
}

/** out = f(x), which may be in place. */
export function activate(out: usize, x: usize, count: usize, kind: i32, constants: usize): void {
  const bytes = count << 2;
  if (kind == SOFTPLUS) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = v128.load(x + at);
      v128.store(out + at, softplusFromDecay(value, decay(value, constants), constants));
    }
  } else if (kind == SILU) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = v128.load(x + at);
      v128.store(out + at, f32x4.mul(value, sigmoid(value, constants)));
    }
  } else {
    const slope = negativeSlope(kind);
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = v128.load(x + at);
      v128.store(out + at, f32x4.pmax(value, f32x4.mul(value, slope)));
    }
  }
}

/** dx = dy f'(x), which may be in place. */
export function activationGradient(dx: usize, x: usize, dy: usize, count: usize, kind: i32, constants: usize): void {
  const bytes = count << 2;
  if (kind == SOFTPLUS) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = v128.load(x + at);
      const slope = sigmoidFromDecay(value, decay(value, constants), constants);
      v128.store(dx + at, f32x4.mul(v128.load(dy + at), slope));
    }
  } else if (kind == SILU) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = v128.load(x + at);
      const gate = sigmoid(value, constants);
      const slope = madd(f32x4.mul(value, gate), f32x4.sub(one(constants), gate), gate);
      v128.store(dx + at, f32x4.mul(v128.load(dy + at), slope));
    }
  } else {
    const slope = negativeSlope(kind);
    for (let at: usize = 0; at < bytes; at += 16) {
      const incoming = v128.load(dy + at);
      const isPositive = f32x4.gt(v128.load(x + at), f32x4.splat(0));
      v128.store(dx + at, v128.bitselect(incoming, f32x4.mul(incoming, slope), isPositive));
    }
  }
}
