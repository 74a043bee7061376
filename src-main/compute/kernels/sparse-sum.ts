// Results are added to outputs, which the caller clears.
import { activate, IDENTITY } from './activations';
import { addScaledPair, rowAt } from './vector-math';

function addScaledRow(target: usize, source: usize, weight: f32, bytes: usize): void {
  const weights = f32x4.splat(weight);
  let at: usize = 0;
  for (; at + 32 <= bytes; at += 32) addScaledPair(target + at, source + at, weights);
  for (; at < bytes; at += 4)
    store<f32>(target + at, load<f32>(target + at) + weight * load<f32>(source + at));
}

/** out[to[i]] += weights[i] f(x[from[i]]). Without an activation, any width will do. `scratch` holds a row. */
export function sparseSum(
  out: usize,
  x: usize,
  from: usize,
  to: usize,
  weights: usize,
  links: usize,
  width: usize,
  activation: i32,
  constants: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  for (let link: usize = 0; link < links; link++) {
    let source = rowAt(x, from, link, bytes);
    if (activation != IDENTITY) {
      activate(scratch, source, width, activation, constants);
      source = scratch;
    }
    addScaledRow(rowAt(out, to, link, bytes), source, load<f32>(weights + (link << 2)), bytes);
  }
}

/** Any width will do. */
export function columnSums(out: usize, x: usize, rows: usize, width: usize): void {
  for (let row: usize = 0; row < rows; row++) addScaledRow(out, x + row * (width << 2), 1, width << 2);
}
