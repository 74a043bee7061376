import { rmSync } from 'node:fs';
import { UserError } from '../base/errors.ts';
import { cudaObstacles, hasAddedTensorFlow, tensorFlowFolder } from '../compute/cuda.ts';
import type { DeviceName } from '../compute/devices.ts';
import { type DeviceStatus, fastestDevice, probeDevices } from '../jobs/device-choice.ts';
import { Part } from './part.ts';

export interface DeviceReport {
  readonly devices: readonly DeviceStatus[];
  readonly auto: DeviceName;
  /** What can be done about TensorFlow's library. If nothing, the cuda device's detail says why. */
  readonly cuda: 'add' | 'remove' | null;
}

export async function deviceReport(): Promise<DeviceReport> {
  const devices = await probeDevices();
  const lacksCuda = devices.some(({ device, usable }) => device === 'cuda' && !usable);
  const cuda = hasAddedTensorFlow() ? 'remove' : lacksCuda && cudaObstacles().length === 0 ? 'add' : null;
  return { devices, auto: fastestDevice(devices), cuda };
}

export function removeCuda(): void {
  rmSync(tensorFlowFolder(), { recursive: true, force: true });
}

/** The library behind the cuda device. All workspaces share it; only the job is this one's. */
export class Devices extends Part {
  /** Returns the job's number. */
  addCuda(): number {
    const obstacles = cudaObstacles();
    if (obstacles.length > 0) throw new UserError(`CUDA cannot work here: ${obstacles.join('; ')}.`);
    return this.queue.submit('Add TensorFlow for CUDA', { kind: 'add-cuda' });
  }
}
