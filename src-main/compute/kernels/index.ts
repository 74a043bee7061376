/**
 * SIMD kernels in AssemblyScript. The module runs on the memory of TensorFlow.js's wasm backend, which it does not
 * own: it must have no static data, no stack and no allocations. Every pointer is a byte offset of 32-bit values, a
 * `width` counts floats in a row, and widths are multiples of 8 unless a kernel says otherwise.
 *
 * WebAssembly has only 128-bit vectors, but V8 can fuse two into one AVX2 register when the same computation feeds
 * two adjacent stores. So the hot loops take 32 bytes a turn: they compute the `half` at 0 and the `half` at 16, in
 * the same way and with `half` added to each address last, and only then store the pair.
 */
export { activate, activationGradient } from './activations';
export { attentionSum, attentionSumGradient } from './attention';
export { packHalf, unpackHalf } from './bfloat16';
export { edgeFeatures, edgeFeaturesGradient } from './edge-features';
export { filteredSum, filteredSumGradient } from './filtered-sum';
export { gatedSum, gatedSumGradient } from './gated-sum';
export { multiply } from './matrix-product';
export { columnMoments, layerNorm, layerNormGradient, scaleColumns } from './normalisation';
export { columnSums, sparseSum } from './sparse-sum';
export { writeConstants } from './vector-math';
