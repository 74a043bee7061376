/**
 * SIMD kernels in AssemblyScript. The module runs on the memory of TensorFlow.js's wasm backend, which it does not
 * own: it must have no static data, no stack and no allocations. Every pointer is a byte offset of 32-bit values, a
 * `width` counts floats in a row, and widths are multiples of 4 unless a kernel says otherwise.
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
