import { madd } from './vector-math';

/** The inner dimension is taken in blocks of this many, so that the packed copies stay in cache. */
const DEPTH: usize = 128;
const PANEL_BYTES: usize = DEPTH * 16;
const TILE_BYTES: usize = 4 * 32;

/** Four lines of a matrix, interleaved as [depth][4] with `outStep` bytes between steps. Missing lines are zero. */
function packFour(out: usize, outStep: usize, from: usize, line: usize, step: usize, lines: usize, depth: usize): void {
  let at: usize = 0;
  if (lines >= 4 && line == 4) {
    for (; at < depth; at++) v128.store(out + at * outStep, v128.load(from + at * step));
  } else if (lines >= 4 && step == 4) {
    for (; at + 4 <= depth; at += 4) {
      const source = from + (at << 2);
      const a = v128.load(source);
      const b = v128.load(source + line);
      const c = v128.load(source + 2 * line);
      const d = v128.load(source + 3 * line);
      const lowAb = f32x4.shuffle(a, b, 0, 4, 1, 5);
      const lowCd = f32x4.shuffle(c, d, 0, 4, 1, 5);
      const highAb = f32x4.shuffle(a, b, 2, 6, 3, 7);
      const highCd = f32x4.shuffle(c, d, 2, 6, 3, 7);
      const target = out + at * outStep;
      v128.store(target, i64x2.shuffle(lowAb, lowCd, 0, 2));
      v128.store(target + outStep, i64x2.shuffle(lowAb, lowCd, 1, 3));
      v128.store(target + 2 * outStep, i64x2.shuffle(highAb, highCd, 0, 2));
      v128.store(target + 3 * outStep, i64x2.shuffle(highAb, highCd, 1, 3));
    }
  }
  for (; at < depth; at++) {
    for (let lane: usize = 0; lane < 4; lane++) {
      store<f32>(out + at * outStep + (lane << 2), lane < lines ? load<f32>(from + lane * line + at * step) : 0);
    }
  }
}

/** A 4 × 8 tile of the result, in eight registers: c += a b, with a as [depth][4] and b as [depth][8]. */
function multiplyTile(c: usize, rowBytes: usize, a: usize, b: usize, depth: usize): void {
  let left0 = v128.load(c);
  let right0 = v128.load(c, 16);
  let left1 = v128.load(c + rowBytes);
  let right1 = v128.load(c + rowBytes, 16);
  let left2 = v128.load(c + 2 * rowBytes);
  let right2 = v128.load(c + 2 * rowBytes, 16);
  let left3 = v128.load(c + 3 * rowBytes);
  let right3 = v128.load(c + 3 * rowBytes, 16);
  const end = a + (depth << 4);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load32_splat(a);
    left0 = madd(factor, left, left0);
    right0 = madd(factor, right, right0);
    factor = v128.load32_splat(a, 4);
    left1 = madd(factor, left, left1);
    right1 = madd(factor, right, right1);
    factor = v128.load32_splat(a, 8);
    left2 = madd(factor, left, left2);
    right2 = madd(factor, right, right2);
    factor = v128.load32_splat(a, 12);
    left3 = madd(factor, left, left3);
    right3 = madd(factor, right, right3);
    a += 16;
    b += 32;
  } while (a != end);
  v128.store(c, left0);
  v128.store(c, right0, 16);
  v128.store(c + rowBytes, left1);
  v128.store(c + rowBytes, right1, 16);
  v128.store(c + 2 * rowBytes, left2);
  v128.store(c + 2 * rowBytes, right2, 16);
  v128.store(c + 3 * rowBytes, left3);
  v128.store(c + 3 * rowBytes, right3, 16);
}

function copyBlock(to: usize, toRow: usize, from: usize, fromRow: usize, rows: usize, columns: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    for (let at: usize = 0; at < columns << 2; at += 4) {
      store<f32>(to + row * toRow + at, load<f32>(from + row * fromRow + at));
    }
  }
}

function fillRows(out: usize, bias: usize, rows: usize, rowBytes: usize): void {
  if (bias == 0) {
    memory.fill(out, 0, rows * rowBytes);
    return;
  }
  for (let row: usize = 0; row < rows; row++) {
    let at: usize = 0;
    for (; at + 16 <= rowBytes; at += 16) v128.store(out + row * rowBytes + at, v128.load(bias + at));
    for (; at < rowBytes; at += 4) store<f32>(out + row * rowBytes + at, load<f32>(bias + at));
  }
}

/**
 * c [m, n] = a [m, k] b [k, n] + bias [n], for any sizes. Either factor may be stored transposed; `bias` may be 0.
 * `scratch` holds 128 (n + 16) floats.
 */
export function multiply(
  c: usize,
  a: usize,
  b: usize,
  bias: usize,
  m: usize,
  n: usize,
  k: usize,
  transposeA: bool,
  transposeB: bool,
  scratch: usize,
): void {
  const aLine: usize = transposeA ? 4 : k << 2;
  const aStep: usize = transposeA ? m << 2 : 4;
  const bLine: usize = transposeB ? k << 2 : 4;
  const bStep: usize = transposeB ? 4 : n << 2;
  const rowBytes = n << 2;
  const tile = scratch + PANEL_BYTES;
  const packedB = tile + TILE_BYTES;
  if (k == 0) fillRows(c, bias, m, rowBytes);
  for (let start: usize = 0; start < k; start += DEPTH) {
    const depth = min(DEPTH, k - start);
    for (let column: usize = 0; column < ((n + 7) & ~7); column += 4) {
      const half = packedB + (column >> 3) * (depth << 5) + ((column & 4) << 2);
      packFour(half, 32, b + column * bLine + start * bStep, bLine, bStep, n - min(n, column), depth);
    }
    for (let row: usize = 0; row < m; row += 4) {
      const rows = min<usize>(4, m - row);
      if (start == 0) fillRows(c + row * rowBytes, bias, rows, rowBytes);
      packFour(scratch, 16, a + row * aLine + start * aStep, aLine, aStep, rows, depth);
      for (let column: usize = 0; column < n; column += 8) {
        const corner = c + row * rowBytes + (column << 2);
        const panel = packedB + (column >> 3) * (depth << 5);
        const columns = min<usize>(8, n - column);
        if (rows == 4 && columns == 8) {
          multiplyTile(corner, rowBytes, scratch, panel, depth);
        } else {
          memory.fill(tile, 0, TILE_BYTES);
          copyBlock(tile, 32, corner, rowBytes, rows, columns);
          multiplyTile(tile, 32, scratch, panel, depth);
          copyBlock(corner, rowBytes, tile, 32, rows, columns);
        }
      }
    }
  }
}
