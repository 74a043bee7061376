// V8 rebuilds a vector literal from integers at each use, in three or four instructions. So the constants are kept
// in memory, at the address called `constants` everywhere, and cost one load.
// Each fills 32 bytes, so that the halves of a pair read adjacent copies: `half` is 0 or 16.
const ONE = 0;
const SIGN_BIT = 32;
const MINUS_LOG2_E = 64;
const ROUNDER = 96;
const LOWEST_POWER = 128;
const HIGHEST_POWER = 160;
const EXP2 = 192;
const LOG1P = 384;

export function storePair(address: usize, low: v128, high: v128): void {
  v128.store(address, low);
  v128.store(address, high, 16);
}

function put(address: usize, value: f32): void {
  storePair(address, f32x4.splat(value), f32x4.splat(value));
}

/** Fills 608 bytes. The polynomials are least-squares fits on Chebyshev nodes. */
export function writeConstants(constants: usize): void {
  put(constants + ONE, 1);
  put(constants + SIGN_BIT, -0.0);
  put(constants + MINUS_LOG2_E, -1.442695041);
  // Adding 1.5 × 2²³ rounds to an integer and leaves it in the low bits.
  put(constants + ROUNDER, 12582912);
  // Far enough to saturate every activation, and near enough that no product of two is a slow subnormal.
  put(constants + LOWEST_POWER, -40);
  put(constants + HIGHEST_POWER, 40);
  // 2^x on [-1/2, 1/2], relative error below 1e-7.
  put(constants + EXP2, 1.00000007103);
  put(constants + EXP2 + 32, 0.69314694916);
  put(constants + EXP2 + 64, 0.24022121754);
  put(constants + EXP2 + 96, 0.05550742616);
  put(constants + EXP2 + 128, 0.00967545975);
  put(constants + EXP2 + 160, 0.00132669704);
  // log(1 + x) / x on [0, 1], relative error below 1.4e-6.
  put(constants + LOG1P, 0.9999987635);
  put(constants + LOG1P + 32, -0.49987191593);
  put(constants + LOG1P + 64, 0.3311205191);
  put(constants + LOG1P + 96, -0.23514863754);
  put(constants + LOG1P + 128, 0.14943458363);
  put(constants + LOG1P + 160, -0.06658804994);
  put(constants + LOG1P + 192, 0.01420282562);
}

export function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

export function addPairTo(address: usize, low: v128, high: v128): void {
  storePair(address, f32x4.add(v128.load(address), low), f32x4.add(v128.load(address, 16), high));
}

/** Adds `factor` times the 32 bytes at `source` to those at `target`. */
export function addScaledPair(target: usize, source: usize, factor: v128): void {
  const low = madd(factor, v128.load(source), v128.load(target));
  storePair(target, low, madd(factor, v128.load(source, 16), v128.load(target, 16)));
}

/** Adds the products of the 32 bytes at `a` and at `b`, times `factor`, to those at `target`. */
export function addProductPair(target: usize, a: usize, b: usize, factor: v128): void {
  const low = madd(f32x4.mul(factor, v128.load(a)), v128.load(b), v128.load(target));
  storePair(target, low, madd(f32x4.mul(factor, v128.load(a, 16)), v128.load(b, 16), v128.load(target, 16)));
}

export function addProductTo(address: usize, a: v128, b: v128): void {
  v128.store(address, madd(a, b, v128.load(address)));
}

export function sumLanes(x: v128): f32 {
  return (
    f32x4.extract_lane(x, 0) +
    f32x4.extract_lane(x, 1) +
    (f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3))
  );
}

/** The address of row `indices[at]`. */
export function rowAt(matrix: usize, indices: usize, at: usize, rowBytes: usize): usize {
  return matrix + <usize>load<u32>(indices + (at << 2)) * rowBytes;
}

export function one(constants: usize, half: usize): v128 {
  return v128.load(constants + (half + ONE));
}

/** Two neighbouring terms of a polynomial. Such pairs do not wait for each other, as the steps of Horner's rule do. */
function linear(x: v128, constants: usize, at: usize): v128 {
  return madd(v128.load(constants + (at + 32)), x, v128.load(constants + at));
}

function exp2(power: v128, constants: usize, half: usize): v128 {
  const rounded = f32x4.add(power, v128.load(constants + (half + ROUNDER)));
  const rest = f32x4.sub(power, f32x4.sub(rounded, v128.load(constants + (half + ROUNDER))));
  const square = f32x4.mul(rest, rest);
  const upper = madd(
    linear(rest, constants, half + EXP2 + 128),
    square,
    linear(rest, constants, half + EXP2 + 64),
  );
  const sum = madd(upper, square, linear(rest, constants, half + EXP2));
  return i32x4.add(sum, i32x4.shl(rounded, 23));
}

export function sigmoid(x: v128, constants: usize, half: usize): v128 {
  const power = f32x4.mul(x, v128.load(constants + (half + MINUS_LOG2_E)));
  const floored = f32x4.relaxed_max(power, v128.load(constants + (half + LOWEST_POWER)));
  const clamped = f32x4.relaxed_min(floored, v128.load(constants + (half + HIGHEST_POWER)));
  return f32x4.div(one(constants, half), f32x4.add(one(constants, half), exp2(clamped, constants, half)));
}

export function exponential(x: v128, constants: usize, half: usize): v128 {
  const power = f32x4.neg(f32x4.mul(x, v128.load(constants + (half + MINUS_LOG2_E))));
  const floored = f32x4.relaxed_max(power, v128.load(constants + (half + LOWEST_POWER)));
  return exp2(f32x4.relaxed_min(floored, v128.load(constants + (half + HIGHEST_POWER))), constants, half);
}

/** exp(-|x|), from which softplus and its slope follow without overflow. */
export function decay(x: v128, constants: usize, half: usize): v128 {
  const power = f32x4.mul(
    v128.andnot(x, v128.load(constants + (half + SIGN_BIT))),
    v128.load(constants + (half + MINUS_LOG2_E)),
  );
  return exp2(f32x4.relaxed_max(power, v128.load(constants + (half + LOWEST_POWER))), constants, half);
}

function positivePart(x: v128): v128 {
  return v128.andnot(x, i32x4.shr_s(x, 31));
}

export function softplusFromDecay(x: v128, decayed: v128, constants: usize, half: usize): v128 {
  const square = f32x4.mul(decayed, decayed);
  const lower = madd(
    linear(decayed, constants, half + LOG1P + 64),
    square,
    linear(decayed, constants, half + LOG1P),
  );
  const upper = madd(
    v128.load(constants + (half + LOG1P + 192)),
    square,
    linear(decayed, constants, half + LOG1P + 128),
  );
  const sum = madd(upper, f32x4.mul(square, square), lower);
  return madd(sum, decayed, positivePart(x));
}

export function sigmoidFromDecay(x: v128, decayed: v128, constants: usize, half: usize): v128 {
  const numerator = i32x4.relaxed_laneselect(decayed, one(constants, half), i32x4.shr_s(x, 31));
  return f32x4.div(numerator, f32x4.add(one(constants, half), decayed));
}

export function softplus(x: v128, constants: usize, half: usize): v128 {
  return softplusFromDecay(x, decay(x, constants, half), constants, half);
}
