// TensorFlow's native library, and what it needs of this computer.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import util from 'node:util';
import { describeError, errorCode, UserError } from '../base/errors.ts';
import { downloadsFolder } from '../system/installation.ts';

const PACKAGE = '@tensorflow/tfjs-node-gpu';

/** What TensorFlow 2.9 opens. If one is absent it computes on the CPU. */
const LIBRARIES = {
  'CUDA 11': [
    'libcudart.so.11.0',
    'libcublas.so.11',
    'libcublasLt.so.11',
    'libcufft.so.10',
    'libcurand.so.10',
    'libcusolver.so.11',
    'libcusparse.so.11',
  ],
  'cuDNN 8': ['libcudnn.so.8'],
};

/** Where Settings adds the library, because an installed app's own folder is read-only. */
export function tensorFlowFolder(): string {
  return join(downloadsFolder(), 'tensorflow-4.22.0');
}

function addedBinding(): string {
  return join(tensorFlowFolder(), 'lib', 'napi-v8', 'tfjs_binding.node');
}

export function hasAddedTensorFlow(): boolean {
  return existsSync(addedBinding());
}

/** Empty if the program is missing or fails. */
function outputOf(program: string, ...args: string[]): string {
  try {
    return execFileSync(program, args, { stdio: 'pipe', windowsHide: true, timeout: 30_000 }).toString();
  } catch {
    return '';
  }
}

/** What CUDA_VISIBLE_DEVICES must be to show each GPU alone. */
export function visibleGpus(): string[] {
  const chosen = process.env.CUDA_VISIBLE_DEVICES;
  if (chosen !== undefined) return chosen.split(',').filter((id) => id !== '' && id !== '-1');
  return outputOf('nvidia-smi', '--query-gpu=uuid', '--format=csv,noheader').split(/\s+/).filter(Boolean);
}

function missingLibraries(): string[] {
  const known = new Set(outputOf('/sbin/ldconfig', '-p').split(/\s+/));
  const folders = (process.env.LD_LIBRARY_PATH ?? '').split(':').filter(Boolean);
  return Object.entries(LIBRARIES).flatMap(([product, files]) => {
    const absent = files.filter(
      (file) => !known.has(file) && !folders.some((folder) => existsSync(join(folder, file))),
    );
    return absent.length === 0
      ? []
      : [`${product} is not installed, or not in LD_LIBRARY_PATH (${absent.join(', ')})`];
  });
}

/** A clause for each thing that keeps the published library from using a GPU here. */
export function cudaObstacles(): string[] {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    return ['TensorFlow.js publishes its CUDA binding only for Linux on x64; WebGPU uses the GPU here'];
  return visibleGpus().length === 0 ? ['no NVIDIA GPU with a driver was found'] : missingLibraries();
}

/** Registers the backend "tensorflow": the user's own build, else the library that Settings added, else the package's. */
export function loadTensorFlow(): void {
  // The binding calls two functions that Node 23 removed.
  Object.assign(util, {
    isNullOrUndefined: (value: unknown) => value === null || value === undefined,
    isArray: Array.isArray,
  });
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '3';
  const own = process.env.LATTICEWORK_TENSORFLOW;
  const require = createRequire(own ? resolve(own, 'index.js') : import.meta.url);
  try {
    // The package asks this function where its binding is, and has no setting for that.
    if (!own && hasAddedTensorFlow())
      Object.assign(
        createRequire(require.resolve(PACKAGE))('@mapbox/node-pre-gyp/lib/pre-binding.js') as object,
        { find: addedBinding },
      );
    require(PACKAGE);
  } catch (error) {
    if (errorCode(error) !== 'MODULE_NOT_FOUND' && !describeError(error).includes('can not be found'))
      throw new UserError(`${PACKAGE} does not load: ${describeError(error).split('\n')[0]}`);
    throw new UserError(
      cudaObstacles().join('; ') ||
        'TensorFlow’s library is not here yet; Settings or "latticework devices --add-cuda" adds it',
    );
  }
}
