// One replica of a training run. On the CPU it computes itself; for a GPU it drives a process of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../base/errors.ts';
import { visibleGpus } from '../compute/cuda.ts';
import { type DeviceName, openDevice } from '../compute/devices.ts';
import { familyOf } from '../families/models.ts';
import { Collective } from '../learn/training/collective.ts';
import type { Engine } from '../learn/training/engine.ts';
import { Replica, type ReplicaSetup } from '../learn/training/replica.ts';
import { StructureStore } from '../store/structure-store.ts';
import { answerCalls, Remote } from '../system/remote-calls.ts';
import type { DeviceService } from './device-process.ts';
import { forkWorker } from './fork-worker.ts';

export interface ReplicaThreadData extends ReplicaSetup {
  readonly folder: string;
}

/** Sent beside the answers, when the replica has gone on without its GPU. */
export interface DeviceFailure {
  readonly deviceFailure: string;
}

type AnyEngine = Engine<unknown, unknown>;

async function cpuEngine(
  { settings, description }: ReplicaSetup,
  collective?: Collective,
): Promise<AnyEngine> {
  const { ops } = await openDevice('cpu', {
    halfStorage: settings.precision === 'mixed',
    sumAcrossReplicas: collective?.sum.bind(collective),
  });
  return familyOf(description).engine(ops, description, { ...settings, device: 'cpu' });
}

/** A call that the GPU fails is repeated on the CPU, and so are all later ones. The weights never leave this process. */
function gpuEngine(setup: ReplicaSetup, device: DeviceName): AnyEngine {
  const { settings, description, rank } = setup;
  const env = device === 'cuda' ? { CUDA_VISIBLE_DEVICES: visibleGpus().at(rank) } : {};
  const child = forkWorker('device-process', [], { env });
  const remote = new Remote<DeviceService>(child, `the ${device} device`);
  const opened = remote.call('open', description, { ...settings, device });
  opened.catch(() => undefined);
  let fallback: AnyEngine | undefined;
  // Shared memory cannot cross to another process, so the weights go as a copy.
  const gpu: AnyEngine = {
    gradient: (values, shard) => remote.call('gradient', values.slice(), shard),
    predict: (values, ...rest) => remote.call('predict', values.slice(), ...rest),
  };
  const run = async <T>(work: (engine: AnyEngine) => Promise<T>): Promise<T> => {
    if (fallback !== undefined) return work(fallback);
    try {
      await opened;
      return await work(gpu);
    } catch (error) {
      child.kill('SIGKILL');
      // Without the collective: the other replicas' GPUs keep their batch statistics to themselves.
      fallback = await cpuEngine(setup);
      const result = await work(fallback);
      parentPort?.postMessage({ deviceFailure: describeError(error).split('\n')[0] } satisfies DeviceFailure);
      return result;
    }
  };
  return {
    gradient: (...args) => run((engine) => engine.gradient(...args)),
    predict: (...args) => run((engine) => engine.predict(...args)),
  };
}

async function start(data: ReplicaThreadData): Promise<Replica> {
  const collective = new Collective(data.shared.collective, data.rank);
  const family = familyOf(data.description);
  const { device } = data.settings;
  const engine =
    device === 'cpu' || device === 'auto' ? await cpuEngine(data, collective) : gpuEngine(data, device);
  const learner = family.learner(new StructureStore(data.folder), engine, data);
  return new Replica(data, family.weights(data.description), learner, collective);
}

const port = parentPort;
if (port !== null) answerCalls(port, port.postMessage.bind(port), start(workerData as ReplicaThreadData));
