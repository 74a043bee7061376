import { setFlagsFromString } from 'node:v8';

/** Lets V8 fuse the kernels' pairs of vectors into AVX2; see ../kernels/index.ts. Each lane computes the same bits. */
export function widenVectors(): void {
  // The library may run on an older Node, whose V8 lacks the flag.
  const hasFlag = Number(process.versions.node.split('.')[0]) >= 24;
  if (hasFlag && process.arch === 'x64' && process.env.LATTICEWORK_AVX2 !== '0') {
    setFlagsFromString('--experimental-wasm-revectorize');
  }
}
