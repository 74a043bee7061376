import { widenVectors } from '../../compute/wasm/widen-vectors.ts';
import type { LayerShape } from '../architecture.ts';
import { assemble, type KernelWriter } from './assembler.ts';
import { matrixLayout, writeLaneReduction, writeMatrices } from './edge-kernels.ts';
import { writeGate, writeGateGradient } from './gate-kernels.ts';
import { TILE_ROWS, writeAdd, writeClear, writeProduct } from './matrix-kernels.ts';
import { writeMessageGradients, writeMessages } from './path-kernels.ts';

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
  readonly add: KernelCall;
  readonly reduceLanes: KernelCall;
  readonly layers: readonly LayerKernels[];
}

function nameOf(...parts: (string | number)[]): string {
  return parts.join(' ');
}

export function compileKernels(shapes: readonly LayerShape[]): CompiledKernels {
  const writers = new Map<string, KernelWriter>([
    ['clear', writeClear],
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
  for (let rows = 1; rows <= TILE_ROWS; rows++) define(nameOf('product', rows), writeProduct, rows);
  const keys = shapes.map((shape, layer) => JSON.stringify([shape, layer === 0]));
  const layers = shapes.map((shape, layer) => {
    const like = keys.indexOf(keys[layer]);
    const layout = matrixLayout(shape.paths);
    define(nameOf('matrices', like), writeMatrices, shape.paths, layout);
    define(nameOf('gate', like), writeGate, shape);
    define(nameOf('gateGradient', like), writeGateGradient, shape);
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
    });
    return { like, groupBytes: layout.groupBytes };
  });
  const { bytes, constants } = assemble(writers);
  widenVectors();
  return { module: new WebAssembly.Module(bytes), constants, layers };
}

export function instantiateKernels(
  { module, layers }: CompiledKernels,
  shapes: readonly LayerShape[],
  memory: WebAssembly.Memory,
): Kernels {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernel = (...name: (string | number)[]): KernelCall => exports[nameOf(...name)] as KernelCall;
  return {
    products: Array.from({ length: TILE_ROWS }, (_, index) => kernel('product', index + 1)),
    clear: kernel('clear'),
    add: kernel('add'),
    reduceLanes: kernel('reduceLanes'),
    layers: layers.map(({ like }) => ({
      matrices: kernel('matrices', like),
      gate: kernel('gate', like),
      gateGradient: kernel('gateGradient', like),
      messages: shapes[like].paths.map((_, path) => kernel('messages', like, path)),
      messageGradients: shapes[like].paths.map((_, path) => kernel('messageGradients', like, path)),
    })),
  };
}
