// A thread that takes a share of each evaluation of one potential.
import { parentPort, workerData } from 'node:worker_threads';
import { instantiateKernels } from '../kernels/kernel-set.ts';
import type { PackedModel } from './packed-model.ts';
import { Share } from './share.ts';
import { Signals } from './signals.ts';
import { layOut } from './structure-layout.ts';

const { model, words, thread } = workerData as { model: PackedModel; words: Int32Array; thread: number };
const signals = new Signals(words);
const kernels = instantiateKernels(
  model.kernels,
  model.layers.map(({ shape }) => shape),
  model.memory,
);
parentPort?.postMessage('ready');
try {
  for (let done = 0; ; done = (done + 1) | 0) {
    const counts = signals.nextOrder(thread, done);
    const meet = signals.meet.bind(signals, counts.threads);
    const layout = layOut(model, counts);
    // This thread learns that another has grown the memory only when it asks.
    if (model.memory.buffer.byteLength < layout.end) model.memory.grow(0);
    new Share(model, kernels, layout, thread).run(meet);
    meet();
  }
} finally {
  signals.fail();
}
