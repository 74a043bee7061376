// V8 rebuilds a vector literal from integers at each use, in three or four instructions. So the constants are kept
// in memory, at the address called `constants` everywhere, and cost one load.
const ONE = 0;
const SIGN_BIT = 16;
const LOG2_E = 32;
const ROUNDER = 48;
const LOWEST_POWER = 64;
const HIGHEST_POWER = 80;
const EXP2 = 96;
const LOG1P = 192;

function put(address: usize, value: f32): void {
  v128.store(address, f32x4.splat(value));
}

/** Fills 304 bytes. The polynomials are least-squares fits on Chebyshev nodes. */
export function writeConstants(constants: usize): void {
  put(constants + ONE, 1);
  put(constants + SIGN_BIT, -0.0);
  put(constants + LOG2_E, 1.442695041);
  // Adding 1.5 × 2²³ rounds to an integer and leaves it in the low bits.
  put(constants + ROUNDER, 12582912);
  // Far enough to saturate every activation, and near enough that no product of two is a slow subnormal.
  put(constants + LOWEST_POWER, -40);
  put(constants + HIGHEST_POWER, 40);
  // 2^x on [-1/2, 1/2], relative error below 1e-7.
  put(constants + EXP2, 1.00000007103);
  put(constants + EXP2 + 16, 0.69314694916);
  put(constants + EXP2 + 32, 0.24022121754);
  put(constants + EXP2 + 48, 0.05550742616);
  put(constants + EXP2 + 64, 0.00967545975);
  put(constants + EXP2 + 80, 0.00132669704);
  // log(1 + x) / x on [0, 1], relative error below 1.4e-6.
  put(constants + LOG1P, 0.9999987635);
  put(constants + LOG1P + 16, -0.49987191593);
  put(constants + LOG1P + 32, 0.3311205191);
  put(constants + LOG1P + 48, -0.23514863754);
  put(constants + LOG1P + 64, 0.14943458363);
  put(constants + LOG1P + 80, -0.06658804994);
  put(constants + LOG1P + 96, 0.01420282562);
}

export function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

export function addTo(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

export function addProductTo(address: usize, a: v128, b: v128): void {
  v128.store(address, madd(a, b, v128.load(address)));
}

export function sumLanes(x: v128): f32 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + (f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3));
}

/** The address of row `indices[at]`. */
export function rowAt(matrix: usize, indices: usize, at: usize, rowBytes: usize): usize {
  return matrix + <usize>load<u32>(indices + (at << 2)) * rowBytes;
}

export function one(constants: usize): v128 {
  return v128.load(constants, ONE);
}

function exp2(power: v128, constants: usize): v128 {
  const rounded = f32x4.add(power, v128.load(constants, ROUNDER));
  const rest = f32x4.sub(power, f32x4.sub(rounded, v128.load(constants, ROUNDER)));
  let sum = madd(v128.load(constants, EXP2 + 80), rest, v128.load(constants, EXP2 + 64));
  sum = madd(sum, rest, v128.load(constants, EXP2 + 48));
  sum = madd(sum, rest, v128.load(constants, EXP2 + 32));
  sum = madd(sum, rest, v128.load(constants, EXP2 + 16));
  sum = madd(sum, rest, v128.load(constants, EXP2));
  return i32x4.add(sum, i32x4.shl(rounded, 23));
}

export function sigmoid(x: v128, constants: usize): v128 {
  const power = f32x4.mul(v128.xor(x, v128.load(constants, SIGN_BIT)), v128.load(constants, LOG2_E));
  const floored = f32x4.relaxed_max(power, v128.load(constants, LOWEST_POWER));
  const clamped = f32x4.relaxed_min(floored, v128.load(constants, HIGHEST_POWER));
  return f32x4.div(one(constants), f32x4.add(one(constants), exp2(clamped, constants)));
}

/** exp(-|x|), from which softplus and its slope follow without overflow. */
export function decay(x: v128, constants: usize): v128 {
  const power = f32x4.mul(v128.or(x, v128.load(constants, SIGN_BIT)), v128.load(constants, LOG2_E));
  return exp2(f32x4.relaxed_max(power, v128.load(constants, LOWEST_POWER)), constants);
}

export function positivePart(x: v128): v128 {
  return v128.andnot(x, i32x4.shr_s(x, 31));
}

export function softplusFromDecay(x: v128, decayed: v128, constants: usize): v128 {
  let sum = madd(v128.load(constants, LOG1P + 96), decayed, v128.load(constants, LOG1P + 80));
  sum = madd(sum, decayed, v128.load(constants, LOG1P + 64));
  sum = madd(sum, decayed, v128.load(constants, LOG1P + 48));
  sum = madd(sum, decayed, v128.load(constants, LOG1P + 32));
  sum = madd(sum, decayed, v128.load(constants, LOG1P + 16));
  sum = madd(sum, decayed, v128.load(constants, LOG1P));
  return madd(sum, decayed, positivePart(x));
}

export function sigmoidFromDecay(x: v128, decayed: v128, constants: usize): v128 {
  const numerator = i32x4.relaxed_laneselect(decayed, one(constants), i32x4.shr_s(x, 31));
  return f32x4.div(numerator, f32x4.add(one(constants), decayed));
}
