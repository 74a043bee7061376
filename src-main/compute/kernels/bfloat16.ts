// bfloat16 is the upper half of a float. It keeps the whole range, so it needs no loss scaling. `count` is a multiple of 4.

export function packHalf(out: usize, x: usize, count: usize): void {
  const half = i32x4.splat(0x8000);
  for (let at: usize = 0; at < count << 1; at += 8) {
    const rounded = i32x4.shr_u(i32x4.add(v128.load(x + 2 * at), half), 16);
    v128.store64_lane(out + at, i16x8.narrow_i32x4_u(rounded, rounded), 0);
  }
}

export function unpackHalf(out: usize, packed: usize, count: usize): void {
  for (let at: usize = 0; at < count << 1; at += 8) {
    v128.store(out + 2 * at, i32x4.shl(v128.load16x4_u(packed + at), 16));
  }
}
