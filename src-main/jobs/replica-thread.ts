// One replica of a training run. On the CPU it computes itself; for a GPU it drives a process of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { openDevice, visibleGpus } from '../compute/devices.ts';
import { familyOf } from '../families/models.ts';
import { Collective } from '../learn/training/collective.ts';
import type { Engine } from '../learn/training/engine.ts';
import { Replica, type ReplicaSetup } from '../learn/training/replica.ts';
import { StructureStore } from '../store/structure-store.ts';
import type { DeviceService } from './device-process.ts';
import { forkWorker } from './fork-worker.ts';
import { answerCalls, Remote } from './remote-calls.ts';

export interface ReplicaThreadData extends ReplicaSetup {
  readonly folder: string;
}

async function openEngine(
  { settings, description, rank }: ReplicaSetup,
  collective: Collective,
): Promise<Engine<unknown, unknown>> {
  const { device, precision } = settings;
  if (device === 'cpu' || device === 'auto') {
    const sumAcrossReplicas = collective.sum.bind(collective);
    const { ops } = await openDevice('cpu', { halfStorage: precision === 'mixed', sumAcrossReplicas });
    return familyOf(description).engine(ops, description, settings);
  }
  const env = device === 'cuda' ? { CUDA_VISIBLE_DEVICES: visibleGpus().at(rank) } : {};
  const remote = new Remote<DeviceService>(forkWorker('device-process', [], { env }), `The ${device} device`);
  await remote.call('open', description, { ...settings, device });
  // Shared memory cannot cross to another process, so the weights go as a copy.
  return {
    gradient: (values, shard) => remote.call('gradient', values.slice(), shard),
    predict: (values, ...rest) => remote.call('predict', values.slice(), ...rest),
  };
}

async function start(data: ReplicaThreadData): Promise<Replica> {
  const collective = new Collective(data.shared.collective, data.rank);
  const family = familyOf(data.description);
  const learner = family.learner(new StructureStore(data.folder), await openEngine(data, collective), data);
  return new Replica(data, family.weights(data.description), learner, collective);
}

const port = parentPort;
if (port !== null) answerCalls(port, port.postMessage.bind(port), start(workerData as ReplicaThreadData));
