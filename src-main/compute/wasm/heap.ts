import { readFileSync } from 'node:fs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import { builtPaths } from '../../system/installation.ts';
import { loadGradients, type Matrix, type Tensor, tf, type Vector } from '../tensorflow.ts';
import { widenVectors } from './widen-vectors.ts';

type KernelName =
  | 'activate'
  | 'activationGradient'
  | 'attentionSum'
  | 'attentionSumGradient'
  | 'columnMoments'
  | 'columnSums'
  | 'edgeFeatures'
  | 'edgeFeaturesGradient'
  | 'filteredSum'
  | 'filteredSumGradient'
  | 'gatedSum'
  | 'gatedSumGradient'
  | 'layerNorm'
  | 'layerNormGradient'
  | 'multiply'
  | 'packHalf'
  | 'scaleColumns'
  | 'sparseSum'
  | 'unpackHalf'
  | 'writeConstants';

type Kernels = Record<KernelName, (...addressesAndSizes: number[]) => void>;

const CONSTANT_BYTES = 608;

/** The stock kernel copies, and TensorFlow.js calls it on everything that a gradient saves. */
function shareInsteadOfCopying(): void {
  tf.unregisterKernel(tf.Identity, 'wasm');
  tf.registerKernel({
    kernelName: tf.Identity,
    backendName: 'wasm',
    kernelFunc: ({ inputs, backend }) => {
      const { dataId, shape, dtype } = inputs.x as tf.TensorInfo;
      (backend as BackendWasm).incRef(dataId);
      return { dataId, shape, dtype };
    },
  });
}

interface BackendInternals {
  readonly asm: { readonly memory: WebAssembly.Memory };
  _malloc: (bytes: number) => number;
  _free: (address: number) => void;
}

const CACHE_LINE = 64;

/** The backend aligns to 8 bytes, so every other wide load would straddle two cache lines. */
function alignAllocations(internals: BackendInternals): void {
  // Emscripten's functions replace themselves on their first call, which would undo this.
  internals._free(internals._malloc(8));
  const { _malloc: allocate, _free: free } = internals;
  const blockOf = new Map<number, number>();
  internals._malloc = (bytes) => {
    const block = allocate(bytes + CACHE_LINE) >>> 0;
    if (block === 0) throw new Error('WebAssembly ran out of memory.');
    const address = Math.ceil(block / CACHE_LINE) * CACHE_LINE;
    blockOf.set(address, block);
    return address;
  };
  internals._free = (address) => {
    free(blockOf.get(address) ?? address);
    blockOf.delete(address);
  };
}

/** Our kernels on the memory of the wasm backend. This reaches into the backend, so its version is pinned. */
export class Heap {
  /** Address of the numbers that the vector maths needs. */
  readonly constants: number;
  private readonly backend: BackendWasm;
  private readonly memory: WebAssembly.Memory;
  private readonly kernels: Kernels;

  private static opened: Promise<Heap> | undefined;

  /** Also makes wasm the active backend. */
  static async open(): Promise<Heap> {
    // TensorFlow.js fails the first of two starts that overlap.
    const heap = await (Heap.opened ??= Heap.start());
    await tf.setBackend('wasm');
    return heap;
  }

  private static async start(): Promise<Heap> {
    await loadGradients();
    await import('@tensorflow/tfjs-backend-wasm');
    if (!(await tf.setBackend('wasm'))) throw new Error('WebAssembly could not be started.');
    return new Heap(tf.backend() as BackendWasm);
  }

  private constructor(backend: BackendWasm) {
    this.backend = backend;
    const internals = backend.wasm as unknown as BackendInternals;
    this.memory = internals.asm.memory;
    alignAllocations(internals);
    widenVectors();
    const module = new WebAssembly.Module(readFileSync(builtPaths.kernels));
    this.kernels = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as Kernels;
    this.constants = internals._malloc(CONSTANT_BYTES);
    this.kernels.writeConstants(this.constants);
    shareInsteadOfCopying();
  }

  /** Tensors are passed by address, and an absent one as 0. */
  run(kernel: KernelName, ...args: (Tensor | number | null | undefined)[]): void {
    this.kernels[kernel](...args.map((arg) => (typeof arg === 'number' ? arg : arg ? this.address(arg) : 0)));
  }

  address(tensor: Tensor): number {
    return this.backend.getMemoryOffset(tensor.dataId);
  }

  /** Not cleared. Like any tensor, it is freed by the enclosing `tidy`. */
  allocate(shape: [number]): Vector;
  allocate(shape: [number, number]): Matrix;
  allocate(shape: number[]): Tensor {
    return tf.engine().makeTensorFromTensorInfo(this.backend.makeOutput(shape, 'float32'));
  }

  zeros(shape: [number]): Vector;
  zeros(shape: [number, number]): Matrix;
  zeros(shape: number[]): Tensor {
    const tensor = tf.engine().makeTensorFromTensorInfo(this.backend.makeOutput(shape, 'float32'));
    this.view(tensor).fill(0);
    return tensor;
  }

  /** The tensor's own memory, valid until the next allocation. */
  view(tensor: Tensor): Float32Array {
    return new Float32Array(this.memory.buffer, this.address(tensor), tensor.size);
  }

  /** A copy of a tensor that a kernel filled with doubles. */
  readDoubles(tensor: Tensor): Float64Array {
    return new Float64Array(
      this.memory.buffer.slice(this.address(tensor), this.address(tensor) + 4 * tensor.size),
    );
  }
}
