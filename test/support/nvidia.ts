// A computer with an NVIDIA card, as far as looking for one can tell, and a mirror of TensorFlow's archives.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, tarGzOf } from './files.ts';
import { startMirror } from './mirror.ts';

export const CUDA_LIBRARIES =
  'cudart.so.11.0 cublas.so.11 cublasLt.so.11 cufft.so.10 curand.so.10 cusolver.so.11 cusparse.so.11 cudnn.so.8'
    .split(' ')
    .map((name) => `lib${name}`);

/** The environment of such a computer. Its files go into `folder`. */
export function withNvidia(libraries = CUDA_LIBRARIES, folder = folderWith()) {
  writeFileSync(join(folder, 'nvidia-smi'), '#!/bin/sh\necho GPU-1234\n', { mode: 0o755 });
  for (const name of libraries) writeFileSync(join(folder, name), '');
  return {
    PATH: `${folder}:${process.env.PATH}`,
    LD_LIBRARY_PATH: folder,
    CUDA_VISIBLE_DEVICES: undefined,
    LATTICEWORK_TENSORFLOW: '',
  };
}

export async function startTensorFlowMirror() {
  const archives = {
    'GPU-linux-4.22.0.tar.gz': await tarGzOf({ 'napi-v8/tfjs_binding.node': 'a stand-in' }),
    'libtensorflow-gpu-linux-x86_64-2.9.1.tar.gz': await tarGzOf({
      './lib/libtensorflow.so.2': 'a stand-in',
    }),
  };
  return startMirror((name) => archives[name]);
}
