// Reads a table [knots, width] between its rows, by the cubic through four of them. See ../radial-grid.ts.
import { addScaledPair, madd, storePair } from './vector-math';

function knotWeight(knot: i32, position: f32): v128 {
  const t = position - floor(position);
  if (knot == 0) return f32x4.splat((-t * (t - 1) * (t - 2)) / 6);
  if (knot == 1) return f32x4.splat(((t + 1) * (t - 1) * (t - 2)) / 2);
  if (knot == 2) return f32x4.splat((-(t + 1) * t * (t - 2)) / 2);
  return f32x4.splat(((t + 1) * t * (t - 1)) / 6);
}

export function interpolate(out: usize, table: usize, position: f32, rowBytes: usize): void {
  const first = table + <usize>position * rowBytes;
  const w0 = knotWeight(0, position);
  const w1 = knotWeight(1, position);
  const w2 = knotWeight(2, position);
  const w3 = knotWeight(3, position);
  for (let at: usize = 0; at < rowBytes; at += 32) {
    const cell = first + at;
    const second = cell + rowBytes;
    const third = second + rowBytes;
    const fourth = third + rowBytes;
    const low = madd(w1, v128.load(second), f32x4.mul(w0, v128.load(cell)));
    const high = madd(w1, v128.load(second, 16), f32x4.mul(w0, v128.load(cell, 16)));
    storePair(
      out + at,
      madd(w3, v128.load(fourth), madd(w2, v128.load(third), low)),
      madd(w3, v128.load(fourth, 16), madd(w2, v128.load(third, 16), high)),
    );
  }
}

/** The transpose of `interpolate`: adds the gradient of an interpolated row to its four knots, and clears it. */
export function spread(dTable: usize, dRow: usize, position: f32, rowBytes: usize): void {
  const first = dTable + <usize>position * rowBytes;
  const w0 = knotWeight(0, position);
  const w1 = knotWeight(1, position);
  const w2 = knotWeight(2, position);
  const w3 = knotWeight(3, position);
  for (let at: usize = 0; at < rowBytes; at += 32) {
    addScaledPair(first + at, dRow + at, w0);
    addScaledPair(first + at + rowBytes, dRow + at, w1);
    addScaledPair(first + at + 2 * rowBytes, dRow + at, w2);
    addScaledPair(first + at + 3 * rowBytes, dRow + at, w3);
    storePair(dRow + at, f32x4.splat(0), f32x4.splat(0));
  }
}
