// One suite for every device. A device that this machine cannot open is skipped, with the reason.
import { afterAll, describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { openFusedOperations } from '../../src-main/compute/wasm/fused-operations.ts';
import { engineFor } from '../../src-main/families/models.ts';
import { fastestDevice } from '../../src-main/jobs/device-choice.ts';
import { forkWorker } from '../../src-main/jobs/fork-worker.ts';
import { Remote } from '../../src-main/system/remote-calls.ts';
import { deviceStatuses } from '../support/gpu-devices.ts';
import { graphsFor, QUANTITY, randomModel, shardOf, SMALL_MODELS } from '../support/models.ts';
import { expectClose } from '../support/numbers.ts';
import { OTHER_MODELS, otherModel } from '../support/other-models.ts';
import { randomCrystal, textbook } from '../support/structures.ts';
import { isThorough } from '../support/thorough.ts';
import { trainOne, workbenchWithAlloys } from '../support/workbench.ts';

const ops = await openFusedOperations();
const TARGETS = [QUANTITY, { name: 'kind', unit: null, kind: 'classification', classes: ['a', 'b'] }];
const STRUCTURES = [textbook('NiAl-caesium-chloride'), randomCrystal(new Random(1), 2, [true, false, false])];

it('says what each device is or why it is unusable, and takes no imitated GPU', () => {
  expect(deviceStatuses.map(({ device, detail }) => [device, detail.length > 10])).toEqual([
    ['cuda', true],
    ['webgpu', true],
    ['cpu', true],
  ]);
  const chosen = deviceStatuses.find(({ device }) => device === fastestDevice(deviceStatuses));
  expect(chosen.usable && (chosen.device === 'cpu' || chosen.gpus > 0)).toBe(true);
});

describe.each(deviceStatuses)('$device', ({ device, usable, detail, gpus }) => {
  const child = forkWorker('device-process', [], { quiet: true });
  const remote = new Remote(child, device);
  afterAll(() => child.kill());

  // Software WebGPU takes seconds for each.
  const isQuick = device === 'webgpu' && !isThorough;

  it.for(SMALL_MODELS.slice(0, isQuick ? 1 : undefined))(
    'computes the CPU’s predictions and gradients for %s with %j',
    async ([arch, options], { skip }) => {
      skip(!usable, detail);
      const model = randomModel(arch, { ...options, layers: 1 }, TARGETS);
      const shard = shardOf(graphsFor(model, STRUCTURES), [
        [0.5, 1],
        [NaN, 0],
      ]);
      const cpu = engineFor(ops, model.description, 'huber');
      await remote.call('open', model.description, { device, loss: 'huber' });
      expectClose(
        await remote.call('predict', model.values, shard.graphs),
        await cpu.predict(model.values, shard.graphs),
        1e-4,
      );
      expectClose(
        (await remote.call('gradient', model.values, shard)).gradient,
        (await cpu.gradient(model.values, shard)).gradient,
        1e-3,
      );
    },
  );

  it.for(
    OTHER_MODELS.filter(
      ([, arch, options]) =>
        ['attentivefp', 'deepgcn', 'graph-mlp', 'tgcn'].includes(arch) && !options.aggregation,
    ),
  )('computes the CPU’s gradients for %s: %s', async ([family, arch, options], { skip }) => {
    skip(isQuick, 'only in test:all');
    skip(!usable, detail);
    const { description, values, shard } = otherModel(family, arch, {
      ...options,
      ...(family !== 'signal' && { layers: 1 }),
    });
    await remote.call('open', description, { device, loss: 'mse' });
    const cpu = await engineFor(ops, description, 'mse').gradient(values, shard);
    expectClose((await remote.call('gradient', values, shard)).gradient, cpu.gradient, 2e-3);
  });

  it('trains in two workers to the CPU’s losses, and its model predicts the same on the CPU @slow', async ({
    skip,
  }) => {
    skip(!usable, detail);
    const workbench = await workbenchWithAlloys(10);
    const request = { epochs: 2, batchSize: 7, optimizer: 'adamw' };
    const run = await trainOne(workbench, { ...request, device, workers: gpus === 1 ? 1 : 2 });
    const onCpu = await trainOne(workbench, { ...request, workers: 1 });
    const [losses, expected] = [run, onCpu].map(({ id }) =>
      workbench.results.epochs(id).map(({ loss }) => loss),
    );
    expectClose(losses, expected, 1e-3);
    const [row] = workbench.results.predictions(run.id, 0, 'test', 1);
    expect((await workbench.predicting.predictEntry(row.entry, run.id)).targets[0].value).toBeCloseTo(
      row.predicted,
      4,
    );
  });
});
