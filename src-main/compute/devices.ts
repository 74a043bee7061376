import { describeError, UserError } from '../base/errors.ts';
import { loadTensorFlow, visibleGpus } from './cuda.ts';
import type { Operations } from './operations.ts';
import { plainOperations } from './plain-operations.ts';
import { loadGradients, tf } from './tensorflow.ts';
import { type FusedOptions, openFusedOperations } from './wasm/fused-operations.ts';

export const DEVICE_NAMES = ['cuda', 'webgpu', 'cpu'] as const;
export type DeviceName = (typeof DEVICE_NAMES)[number];

export interface Device {
  readonly ops: Operations;
  readonly description: string;
  /** Real GPUs behind it. 0 for the CPU, and for a GPU device that the CPU only imitates. */
  readonly gpus: number;
}

function firstLine(error: unknown): string {
  return describeError(error).split('\n')[0];
}

async function openCuda(): Promise<Device> {
  loadTensorFlow();
  if (!(await tf.setBackend('tensorflow'))) throw new UserError('TensorFlow does not start');
  const { isUsingGpuDevice } = tf.backend() as unknown as { isUsingGpuDevice: boolean };
  const gpus = isUsingGpuDevice ? Math.max(1, visibleGpus().length) : 0;
  const description =
    gpus > 0 ? 'TensorFlow on CUDA' : 'TensorFlow on the CPU: it found no GPU with CUDA 11.2';
  return { ops: plainOperations, description, gpus };
}

async function openWebGpu(): Promise<Device> {
  const dawn = await import('webgpu').catch((error: unknown) => {
    throw new UserError(`the optional package webgpu does not load: ${firstLine(error)}`);
  });
  // Dawn aborts if its instance is collected while a device lives, so there is one, held for good.
  const gpu = 'gpu' in navigator ? navigator.gpu : dawn.create([]);
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (adapter === null) throw new UserError('no GPU with a Vulkan, Metal or Direct3D 12 driver was found');
  Object.assign(globalThis, dawn.globals);
  Object.assign(navigator, { gpu });
  await loadGradients();
  await import('@tensorflow/tfjs-backend-webgpu');
  // Handing small tensors to the JavaScript backend would need synchronous reads, which only a browser has.
  tf.env().set('WEBGPU_CPU_FORWARD', false);
  if (!(await tf.setBackend('webgpu')))
    throw new UserError('the GPU was found, but TensorFlow.js cannot use it');
  // After a failed shader WebGPU goes on, and every result is zero. Nothing computed from then on can be trusted.
  const fail = ({ message }: { message: string }): void => {
    console.error(`WebGPU failed: ${message.split('\n')[0]}`);
    process.exit(1);
  };
  const { device: opened } = tf.backend() as unknown as { device: GPUDevice };
  opened.onuncapturederror = ({ error }): void => {
    fail(error);
  };
  // The same holds once the driver has been reset.
  void opened.lost.then((loss) => {
    if (loss.reason !== 'destroyed') fail(loss);
  });
  const { device, description, architecture, isFallbackAdapter } = adapter.info;
  const isSoftware =
    isFallbackAdapter ||
    /swiftshader|llvmpipe|lavapipe|basic render/i.test(device + description + architecture);
  return {
    ops: plainOperations,
    description: `WebGPU on ${device || description}${isSoftware ? ', a software GPU' : ''}`,
    gpus: Number(!isSoftware),
  };
}

/** Makes it the active TensorFlow.js backend. A GPU driver can crash its process, so open those in one of their own. */
export async function openDevice(name: DeviceName, options?: FusedOptions): Promise<Device> {
  if (name === 'cuda') return openCuda();
  if (name === 'webgpu') return openWebGpu();
  return { ops: await openFusedOperations(options), description: 'WebAssembly SIMD kernels', gpus: 0 };
}

/** For a device that the user named. */
export function openDeviceOrExplain(name: DeviceName): Promise<Device> {
  return openDevice(name).catch((error: unknown) => {
    throw error instanceof UserError
      ? new UserError(`The device ${name} cannot be used: ${error.message}.`)
      : error;
  });
}
