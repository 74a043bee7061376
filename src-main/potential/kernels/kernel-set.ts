import { widenVectors } from '../../compute/wasm/widen-vectors.ts';
import type { LayerShape } from '../architecture.ts';
import { assemble, type KernelWriter } from './assembler.ts';
import { matrixLayout, writeLaneReduction, writeMatrices } from './edge-kernels.ts';
import { writeGate, writeGateGradient } from './gate-kernels.ts';
import { TILE_ROWS, writeAdd, writeClear, writeCopy, writeProduct } from './matrix-kernels.ts';
import { writeMessageGradients, writeMessages } from './path-kernels.ts';
import { writeGateGradientTangent, writeGateTangent } from './tangent-gate-kernels.ts';
import { writeMessageGradientTangents, writeMessageTangents } from './tangent-path-kernels.ts';

/** Training needs more kernels. */
export type KernelUse = 'evaluation' | 'training';

/** Takes addresses and counts; see its writer. */
export type KernelCall = (...args: number[]) => void;

/** Can be sent to another thread. */
export interface CompiledKernels {
  readonly module: WebAssembly.Module;
  readonly constants: Float32Array;
  /** For each layer: the first one of its shape, whose kernels it uses, and the bytes of eight edges' matrices. */
  readonly layers: readonly { readonly like: number; readonly groupBytes: number }[];
}

export interface LayerKernels {
  readonly matrices: KernelCall;
  readonly gate: KernelCall;
  readonly gateGradient: KernelCall;
  /** By path. */
  readonly messages: readonly KernelCall[];
  readonly messageGradients: readonly KernelCall[];
}

export interface Kernels {
  /** By the rows of a tile, from 1. */
  readonly products: readonly KernelCall[];
  readonly clear: KernelCall;
  readonly copy: KernelCall;
  readonly add: KernelCall;
  readonly reduceLanes: KernelCall;
  readonly layers: readonly LayerKernels[];
}

export interface TrainingKernels {
  readonly transposedProducts: readonly KernelCall[];
  /** The tangents of the layer's kernels of the same names. */
  readonly tangents: readonly Omit<LayerKernels, 'matrices'>[];
}

function nameOf(...parts: (string | number)[]): string {
  return parts.join(' ');
}

export function compileKernels(shapes: readonly LayerShape[], use: KernelUse): CompiledKernels {
  const isTraining = use === 'training';
  const writers = new Map<string, KernelWriter>([
    ['clear', writeClear],
    ['copy', writeCopy],
    ['add', writeAdd],
    ['reduceLanes', writeLaneReduction],
  ]);
  const define = <Args extends unknown[]>(
    name: string,
    write: (kernel: Parameters<KernelWriter>[0], ...args: Args) => void,
    ...args: Args
  ): void =>
    void writers.set(name, (kernel) => {
      write(kernel, ...args);
    });
  for (let rows = 1; rows <= TILE_ROWS; rows++) {
    define(nameOf('product', rows), writeProduct, rows, false);
    if (isTraining) define(nameOf('transposed product', rows), writeProduct, rows, true);
  }
  const keys = shapes.map((shape, layer) => JSON.stringify([shape, layer === 0]));
  const layers = shapes.map((shape, layer) => {
    const like = keys.indexOf(keys[layer]);
    const layout = matrixLayout(shape.paths);
    define(nameOf('matrices', like), writeMatrices, shape.paths, layout);
    define(nameOf('gate', like), writeGate, shape);
    define(nameOf('gateGradient', like), writeGateGradient, shape);
    if (isTraining) {
      define(nameOf('tangent gate', like), writeGateTangent, shape);
      define(nameOf('tangent gateGradient', like), writeGateGradientTangent, shape);
    }
    shape.paths.forEach((path, index) => {
      const plan = {
        path,
        entries: layout.entriesOfPath[index],
        groupBytes: layout.groupBytes,
        messageRowBytes: 4 * shape.messages[path.c],
        isFirstLayer: layer === 0,
      };
      define(nameOf('messages', like, index), writeMessages, plan);
      define(nameOf('messageGradients', like, index), writeMessageGradients, plan);
      if (!isTraining) return;
      define(nameOf('tangent messages', like, index), writeMessageTangents, plan);
      define(nameOf('tangent messageGradients', like, index), writeMessageGradientTangents, plan);
    });
    return { like, groupBytes: layout.groupBytes };
  });
  const { bytes, constants } = assemble(writers);
  widenVectors();
  return { module: new WebAssembly.Module(bytes), constants, layers };
}

type KernelFinder = (...name: (string | number)[]) => KernelCall;

function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): KernelFinder {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return (...name) => exports[nameOf(...name)] as KernelCall;
}

function productKernels(kernel: KernelFinder): KernelCall[] {
  return Array.from({ length: TILE_ROWS }, (_, index) => kernel('product', index + 1));
}

function layerKernels(
  kernel: KernelFinder,
  like: number,
  { paths }: LayerShape,
): Omit<LayerKernels, 'matrices'> {
  return {
    gate: kernel('gate', like),
    gateGradient: kernel('gateGradient', like),
    messages: paths.map((_, path) => kernel('messages', like, path)),
    messageGradients: paths.map((_, path) => kernel('messageGradients', like, path)),
  };
}

export function instantiateKernels(
  { module, layers }: CompiledKernels,
  shapes: readonly LayerShape[],
  memory: WebAssembly.Memory,
): Kernels {
  const kernel = instantiate(module, memory);
  return {
    products: productKernels(kernel),
    clear: kernel('clear'),
    copy: kernel('copy'),
    add: kernel('add'),
    reduceLanes: kernel('reduceLanes'),
    layers: layers.map(({ like }) => ({
      matrices: kernel('matrices', like),
      ...layerKernels(kernel, like, shapes[like]),
    })),
  };
}

export function instantiateTrainingKernels(
  { module, layers }: CompiledKernels,
  shapes: readonly LayerShape[],
  memory: WebAssembly.Memory,
): TrainingKernels {
  const kernel = instantiate(module, memory);
  return {
    transposedProducts: productKernels(kernel.bind(null, 'transposed')),
    tangents: layers.map(({ like }) => layerKernels(kernel.bind(null, 'tangent'), like, shapes[like])),
  };
}
