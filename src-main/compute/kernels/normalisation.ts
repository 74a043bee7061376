import { addProductTo, madd, sumLanes } from './vector-math';

function pairAt(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

/**
 * Adds Σ w a and Σ w a b down each column to `sums`, [2, width] of doubles; single precision would lose a small
 * variance beside a large mean. `weights` may be 0 for all ones.
 */
export function columnMoments(
  sums: usize,
  a: usize,
  b: usize,
  weights: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width << 2;
  for (let row: usize = 0; row < rows; row++) {
    const weight = f64x2.splat(weights == 0 ? 1 : <f64>load<f32>(weights + (row << 2)));
    for (let at: usize = 0; at < bytes; at += 8) {
      const weighted = f64x2.mul(weight, pairAt(a + row * bytes + at));
      const first = sums + 2 * at;
      const second = first + 2 * bytes;
      v128.store(first, f64x2.add(v128.load(first), weighted));
      v128.store(second, f64x2.add(v128.load(second), f64x2.mul(weighted, pairAt(b + row * bytes + at))));
    }
  }
}

/**
 * out += w ((x − centre) scale + shift), with `terms` as [centre, scale, shift], each a row, and w by row.
 * `weights` may be 0 for all ones.
 */
export function scaleColumns(
  out: usize,
  x: usize,
  terms: usize,
  weights: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width << 2;
  for (let row: usize = 0; row < rows; row++) {
    const weight = f32x4.splat(weights == 0 ? 1 : load<f32>(weights + (row << 2)));
    for (let at: usize = 0; at < bytes; at += 16) {
      const centred = f32x4.sub(v128.load(x + row * bytes + at), v128.load(terms + at));
      const value = madd(centred, v128.load(terms + bytes + at), v128.load(terms + 2 * bytes + at));
      addProductTo(out + row * bytes + at, weight, value);
    }
  }
}

/** Writes (x − mean) / deviation of one row, and returns 1 / deviation. */
function standardise(out: usize, x: usize, width: usize, epsilon: f32): f32 {
  const bytes = width << 2;
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) sum = f32x4.add(sum, v128.load(x + at));
  const mean = f32x4.splat(sumLanes(sum) / <f32>width);
  let squares = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const centred = f32x4.sub(v128.load(x + at), mean);
    squares = madd(centred, centred, squares);
  }
  const inverse: f32 = 1 / sqrt<f32>(sumLanes(squares) / <f32>width + epsilon);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(out + at, f32x4.mul(f32x4.sub(v128.load(x + at), mean), f32x4.splat(inverse)));
  }
  return inverse;
}

export function layerNorm(
  out: usize,
  x: usize,
  gain: usize,
  shift: usize,
  rows: usize,
  width: usize,
  epsilon: f32,
): void {
  const bytes = width << 2;
  for (let row: usize = 0; row < rows; row++) {
    const target = out + row * bytes;
    standardise(target, x + row * bytes, width, epsilon);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(target + at, madd(v128.load(target + at), v128.load(gain + at), v128.load(shift + at)));
    }
  }
}

/** Adds to `dGain` and `dShift`, which the caller clears. */
export function layerNormGradient(
  dx: usize,
  dGain: usize,
  dShift: usize,
  dOut: usize,
  x: usize,
  gain: usize,
  rows: usize,
  width: usize,
  epsilon: f32,
): void {
  const bytes = width << 2;
  for (let row: usize = 0; row < rows; row++) {
    const target = dx + row * bytes;
    const incoming = dOut + row * bytes;
    const inverse = f32x4.splat(standardise(target, x + row * bytes, width, epsilon));
    let sum = f32x4.splat(0);
    let along = f32x4.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const gradient = v128.load(incoming + at);
      const scaled = f32x4.mul(gradient, v128.load(gain + at));
      addProductTo(dGain + at, gradient, v128.load(target + at));
      v128.store(dShift + at, f32x4.add(v128.load(dShift + at), gradient));
      sum = f32x4.add(sum, scaled);
      along = madd(scaled, v128.load(target + at), along);
    }
    const mean = f32x4.splat(sumLanes(sum) / <f32>width);
    const meanAlong = f32x4.splat(sumLanes(along) / <f32>width);
    for (let at: usize = 0; at < bytes; at += 16) {
      const scaled = f32x4.mul(v128.load(incoming + at), v128.load(gain + at));
      v128.store(
        target + at,
        f32x4.mul(inverse, f32x4.sub(scaled, madd(v128.load(target + at), meanAlong, mean))),
      );
    }
  }
}
