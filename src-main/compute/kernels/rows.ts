import { storePair } from './vector-math';

/** out = a + b, which may be in place. */
export function sumRows(out: usize, a: usize, b: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    const low = f32x4.add(v128.load(a + at), v128.load(b + at));
    storePair(out + at, low, f32x4.add(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
}

export function addRow(target: usize, source: usize, bytes: usize): void {
  sumRows(target, target, source, bytes);
}
