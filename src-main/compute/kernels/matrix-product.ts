import { madd, storePair } from './vector-math';

/** The inner dimension is taken in blocks of this many, so that the packed copies stay in cache. */
const DEPTH: usize = 128;
const PANEL_BYTES: usize = DEPTH * 16;
const TILE_BYTES: usize = 4 * 64;

/** Four lines of a matrix, interleaved as [depth][4] with `outStep` bytes between steps. Missing lines are zero. */
function packFour(
  out: usize,
  outStep: usize,
  from: usize,
  line: usize,
  step: usize,
  lines: usize,
  depth: usize,
): void {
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
      store<f32>(
        out + at * outStep + (lane << 2),
        lane < lines ? load<f32>(from + lane * line + at * step) : 0,
      );
    }
  }
}

function storeRow(row: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  storePair(row, first, second);
  v128.store(row, third, 32);
  v128.store(row, fourth, 48);
}

/** A 4 × 16 tile of the result, in eight pairs: c += a b, with a as [depth][4] and b as [depth][16]. */
function multiplyTile(c: usize, rowBytes: usize, a: usize, b: usize, depth: usize): void {
  const c1 = c + rowBytes;
  const c2 = c1 + rowBytes;
  const c3 = c2 + rowBytes;
  let sum00 = v128.load(c);
  let sum01 = v128.load(c, 16);
  let sum02 = v128.load(c, 32);
  let sum03 = v128.load(c, 48);
  let sum10 = v128.load(c1);
  let sum11 = v128.load(c1, 16);
  let sum12 = v128.load(c1, 32);
  let sum13 = v128.load(c1, 48);
  let sum20 = v128.load(c2);
  let sum21 = v128.load(c2, 16);
  let sum22 = v128.load(c2, 32);
  let sum23 = v128.load(c2, 48);
  let sum30 = v128.load(c3);
  let sum31 = v128.load(c3, 16);
  let sum32 = v128.load(c3, 32);
  let sum33 = v128.load(c3, 48);
  const end = a + (depth << 4);
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    const b2 = v128.load(b, 32);
    const b3 = v128.load(b, 48);
    const a0 = v128.load32_splat(a);
    sum00 = madd(a0, b0, sum00);
    sum01 = madd(a0, b1, sum01);
    sum02 = madd(a0, b2, sum02);
    sum03 = madd(a0, b3, sum03);
    const a1 = v128.load32_splat(a, 4);
    sum10 = madd(a1, b0, sum10);
    sum11 = madd(a1, b1, sum11);
    sum12 = madd(a1, b2, sum12);
    sum13 = madd(a1, b3, sum13);
    const a2 = v128.load32_splat(a, 8);
    sum20 = madd(a2, b0, sum20);
    sum21 = madd(a2, b1, sum21);
    sum22 = madd(a2, b2, sum22);
    sum23 = madd(a2, b3, sum23);
    const a3 = v128.load32_splat(a, 12);
    sum30 = madd(a3, b0, sum30);
    sum31 = madd(a3, b1, sum31);
    sum32 = madd(a3, b2, sum32);
    sum33 = madd(a3, b3, sum33);
    a += 16;
    b += 64;
  } while (a != end);
  storeRow(c, sum00, sum01, sum02, sum03);
  storeRow(c1, sum10, sum11, sum12, sum13);
  storeRow(c2, sum20, sum21, sum22, sum23);
  storeRow(c3, sum30, sum31, sum32, sum33);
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
    for (; at + 32 <= rowBytes; at += 32) {
      storePair(out + row * rowBytes + at, v128.load(bias + at), v128.load(bias + at, 16));
    }
    for (; at < rowBytes; at += 4) store<f32>(out + row * rowBytes + at, load<f32>(bias + at));
  }
}

/**
 * c [m, n] = a [m, k] b [k, n] + bias [n], for any sizes. Either factor may be stored transposed; `bias` may be 0.
 * `scratch` holds 128 (n + 32) floats.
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
    for (let column: usize = 0; column < ((n + 15) & ~15); column += 4) {
      const quarter = packedB + (column >> 4) * (depth << 6) + ((column & 12) << 2);
      packFour(quarter, 64, b + column * bLine + start * bStep, bLine, bStep, n - min(n, column), depth);
    }
    for (let row: usize = 0; row < m; row += 4) {
      const rows = min<usize>(4, m - row);
      if (start == 0) fillRows(c + row * rowBytes, bias, rows, rowBytes);
      packFour(scratch, 16, a + row * aLine + start * aStep, aLine, aStep, rows, depth);
      for (let column: usize = 0; column < n; column += 16) {
        const corner = c + row * rowBytes + (column << 2);
        const panel = packedB + (column >> 4) * (depth << 6);
        const columns = min<usize>(16, n - column);
        if (rows == 4 && columns == 16) {
          multiplyTile(corner, rowBytes, scratch, panel, depth);
        } else {
          memory.fill(tile, 0, TILE_BYTES);
          copyBlock(tile, 64, corner, rowBytes, rows, columns);
          multiplyTile(tile, 64, scratch, panel, depth);
          copyBlock(corner, rowBytes, tile, 64, rows, columns);
        }
      }
    }
  }
}
