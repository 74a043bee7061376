import { availableParallelism } from 'node:os';
import { describeError, UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { DEVICE_NAMES, type DeviceName } from '../compute/devices.ts';
import { Remote } from '../system/remote-calls.ts';
import type { DeviceService } from './device-process.ts';
import { forkWorker } from './fork-worker.ts';

export interface DeviceStatus {
  readonly device: DeviceName;
  readonly usable: boolean;
  /** What was found, or why it cannot be used. */
  readonly detail: string;
  /** Real GPUs; 0 for the CPU and for a GPU that the CPU imitates. */
  readonly gpus: number;
  /** Training structures a second in the self-test, over all its cores or GPUs. */
  readonly rate: number | null;
}

export interface DeviceChoice {
  readonly device: DeviceName;
  readonly workers: number;
  readonly reason: string;
}

const SELF_TEST_SECONDS = 120;

async function probe(device: DeviceName): Promise<DeviceStatus> {
  const child = forkWorker('device-process', [], { quiet: true });
  const timer = setTimeout(() => child.kill('SIGKILL'), 1000 * SELF_TEST_SECONDS);
  try {
    const { description, gpus, rate } = await new Remote<DeviceService>(child, 'the self-test').call(
      'selfTest',
      device,
    );
    const units = device === 'cpu' ? availableParallelism() : gpus;
    const detail =
      units === 0 ? description : `${description}, ${counted(units, device === 'cpu' ? 'core' : 'GPU')}`;
    return { device, usable: true, detail, gpus, rate: rate === null ? null : rate * units };
  } catch (error) {
    return { device, usable: false, detail: describeError(error), gpus: 0, rate: null };
  } finally {
    clearTimeout(timer);
    child.kill('SIGKILL');
  }
}

/** The one that "auto" takes: the fastest, and never a GPU that the CPU imitates. */
export function fastestDevice(statuses: readonly DeviceStatus[]): DeviceName {
  const candidates = statuses.filter(({ usable, device, gpus }) => usable && (device === 'cpu' || gpus > 0));
  return candidates.sort((a, b) => (b.rate ?? 0) - (a.rate ?? 0)).at(0)?.device ?? 'cpu';
}

function probeGpus(): Promise<DeviceStatus[]> {
  return Promise.all(DEVICE_NAMES.filter((device) => device !== 'cpu').map(probe));
}

/** The CPU goes last and alone, so that the others do not slow its timing. */
export async function probeDevices(): Promise<DeviceStatus[]> {
  return [...(await probeGpus()), await probe('cpu')];
}

function onCpu(workers: number, why = ''): DeviceChoice {
  return { device: 'cpu', workers, reason: `cpu, ${counted(workers, 'thread')}${why}` };
}

function onGpu(
  { device, usable, detail, gpus }: DeviceStatus,
  asked: number | undefined,
  why = '',
): DeviceChoice {
  if (!usable) throw new UserError(`The device ${device} cannot be used: ${detail}.`);
  const workers = asked ?? Math.max(1, gpus);
  if (gpus > 0 && workers > gpus)
    throw new UserError(`${counted(workers, 'worker')} were asked for on ${detail}.`);
  return {
    device,
    workers,
    reason: `${device} (${detail}), ${counted(workers, 'process', 'processes')}${why}`,
  };
}

/** `usefulThreads` is how many a batch can keep busy. */
export async function chooseDevice(
  wanted: DeviceName | 'auto',
  workers: number | undefined,
  usefulThreads: number,
): Promise<DeviceChoice> {
  const threads = workers ?? Math.max(1, Math.min(availableParallelism(), usefulThreads));
  if (wanted === 'cpu') return onCpu(threads);
  if (wanted !== 'auto') return onGpu(await probe(wanted), workers);
  const statuses = await probeGpus();
  if (!statuses.some(({ gpus }) => gpus > 0)) return onCpu(threads, ': no usable GPU was found');
  const fastest = fastestDevice([...statuses, await probe('cpu')]);
  const chosen = statuses.find(({ device }) => device === fastest);
  const why = ': the fastest in the self-test';
  return chosen === undefined ? onCpu(threads, why) : onGpu(chosen, workers, why);
}
