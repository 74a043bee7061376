// One thread of a RelaxerPool.
import { parentPort, workerData } from 'node:worker_threads';
import type { Structure } from '../../chem/structure.ts';
import { CpuPotential } from '../../potential/cpu/cpu-potential.ts';
import type { Evaluation, Potential } from '../../simulate/potential.ts';
import type { Settled } from '../../stability/assessment.ts';
import { answerCalls } from '../../system/remote-calls.ts';
import { relaxerFor } from './open-potential.ts';
import type { Relaxed, RelaxRequest, Watcher } from './relaxer.ts';

/** The words that the pool may change while a task runs. */
export interface Controls {
  /** Not zero once the task should stop. */
  readonly stop: Int32Array;
  /** How many cores this thread may use. */
  readonly cores: Int32Array;
}

export interface RelaxerService {
  compute(structure: Structure): Promise<Evaluation>;
  /** A watched task posts `{ step }` on its way. */
  relax(structure: Structure, request: RelaxRequest, isWatched: boolean): Promise<Relaxed>;
  settle(structure: Structure, isWatched: boolean): Promise<Settled>;
}

async function open({
  path,
  cores,
  controls,
}: {
  path: string;
  cores: number;
  controls: Controls;
}): Promise<RelaxerService> {
  const relaxer = await relaxerFor(path, async (model): Promise<Potential> => {
    const potential = await CpuPotential.open(model, cores);
    return {
      compute(structure, symmetry) {
        potential.threads = Atomics.load(controls.cores, 0);
        return potential.compute(structure, symmetry);
      },
    };
  });
  const watcher = (isWatched: boolean): Watcher => ({
    isStopped: () => Atomics.load(controls.stop, 0) !== 0,
    onStep: isWatched ? (step) => parentPort?.postMessage({ step }) : undefined,
  });
  return {
    compute: (structure) => relaxer.compute(structure),
    relax: (structure, request, isWatched) => relaxer.relax(structure, request, watcher(isWatched)),
    settle: (structure, isWatched) => relaxer.settle(structure, watcher(isWatched)),
  };
}

if (parentPort !== null)
  answerCalls(
    parentPort,
    parentPort.postMessage.bind(parentPort),
    open(workerData as Parameters<typeof open>[0]),
  );
