import { Worker } from 'node:worker_threads';
import type { ReplicaSetup } from '../../learn/training/replica.ts';
import { type ReplicaHandle, Team } from '../../learn/training/team.ts';
import { workerScript } from '../../system/installation.ts';
import { Remote } from '../../system/remote-calls.ts';
import type { DeviceFailure, ReplicaThreadData } from '../replica-thread.ts';

/** Lends `work` a team of one thread for each replica. They end with it, even if one is stuck waiting for another. */
export async function withReplicaThreads<T>(
  folder: string,
  setup: Omit<ReplicaSetup, 'rank'>,
  onDeviceFailure: (cause: string) => void,
  work: (team: Team) => Promise<T>,
): Promise<T> {
  const workers = setup.shared.gradients.map((_, rank) => {
    const workerData: ReplicaThreadData = { ...setup, rank, folder };
    return new Worker(workerScript('replica-thread'), { workerData, execArgv: [] });
  });
  const handles = workers.map((worker): ReplicaHandle => {
    worker.on('message', ({ deviceFailure }: Partial<DeviceFailure>) => {
      if (deviceFailure !== undefined) onDeviceFailure(deviceFailure);
    });
    const remote = new Remote<ReplicaHandle>(worker, 'A training thread');
    return {
      prepare: (keys) => remote.call('prepare', keys),
      train: (orders) => remote.call('train', orders),
      predict: (...args) => remote.call('predict', ...args),
    };
  });
  try {
    return await work(new Team(handles, setup.description.targets));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
