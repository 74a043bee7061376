import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Bench, CRYSTALS, ENERGY, type Trained } from './harness.ts';

export async function tenEpochs(bench: Bench): Promise<void> {
  const run = await bench.train(
    await bench.dataset(CRYSTALS),
    ENERGY,
    '--arch',
    'cgcnn',
    '--device',
    'cpu',
    '--epochs',
    10,
  );
  bench.report('test MAE (eV/atom)', run.test.mae, { most: 0.15, detail: `${run.minutes.toFixed(1)} min` });
  bench.report('peak memory (MB)', run.peakMb, { most: 1500 });
}

export async function flatMemory(bench: Bench): Promise<void> {
  const flags = ['--arch', 'cgcnn', '--device', 'cpu', '--epochs', 3];
  const small = await bench.train(await bench.dataset(CRYSTALS, 3000), ENERGY, ...flags);
  const whole = await bench.train(await bench.dataset(CRYSTALS), ENERGY, ...flags);
  bench.report('peak memory (MB)', whole.peakMb, { most: 1500 });
  bench.ratio('33,063 crystals against 3,000', whole.peakMb, small.peakMb, { most: 1.25 });
  // The allocators' high-water marks rise for the first thousand steps, whatever the size of the dataset.
  const longer = await bench.train(await bench.dataset(CRYSTALS, 3000), ENERGY, ...flags.slice(0, -1), 33);
  bench.ratio('the same, with as many steps on the 3,000', whole.peakMb, longer.peakMb, { most: 1.25 });
  bench.ratio(
    'memory of the job, epoch 3 against epoch 1',
    whole.epochs[2].memoryMb,
    whole.epochs[0].memoryMb,
    { most: 1.1 },
  );
}

/** Large batches, so that activations are a visible part of the memory. */
export async function mixedPrecision(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(CRYSTALS, 3000);
  const modelOf = (precision: string): string => join(bench.workspace, `${precision}.safetensors`);
  const train = (precision: string): Promise<Trained> =>
    bench.train(
      dataset,
      ENERGY,
      '--device',
      'cpu',
      '--epochs',
      8,
      '--batch-size',
      512,
      '--precision',
      precision,
      '--out',
      modelOf(precision),
    );
  const [full, mixed] = [await train('full'), await train('mixed')];
  bench.ratio(
    'model file, mixed against full',
    statSync(modelOf('mixed')).size,
    statSync(modelOf('full')).size,
  );
  bench.ratio('peak memory (MB)', mixed.peakMb, full.peakMb);
  bench.ratio('minutes', mixed.minutes, full.minutes);
  bench.ratio('validation MAE', mixed.val.mae, full.val.mae);
}
