import { describe, expect, it } from 'vitest';
import { tf } from '../../src-main/compute/tensorflow.ts';
import { Heap } from '../../src-main/compute/wasm/heap.ts';
import { resolveSettings } from '../../src-main/families/settings.ts';
import { fastestDevice } from '../../src-main/jobs/device-choice.ts';
import { parseSweepValues } from '../../src-main/learn/settings/sweep-values.ts';
import { sweepTrials } from '../../src-main/learn/settings/sweep.ts';
import { epochsWithoutGain, plateauShare } from '../../src-main/learn/training/loop-state.ts';
import { shardLoss } from '../../src-main/learn/training/loss.ts';
import { updateWeight } from '../../src-main/learn/training/optimizer.ts';
import { cosineShare, Pacer, plannedSteps, progressAt } from '../../src-main/learn/training/schedule.ts';
import { splitByMemory } from '../../src-main/learn/training/step-plan.ts';
import { QUANTITY } from '../support/models.ts';
import { expectClose } from '../support/numbers.ts';

const heap = await Heap.open();

describe('the loss', () => {
  const scaled = { ...QUANTITY, center: 10, scale: 2 };

  it.each([
    ['l1', (0.05 + 2) / 2],
    ['mse', (0.0025 + 4) / 2],
    ['huber', (0.0125 + 1.95) / 2],
  ])('%s is taken on scaled, known labels', (name, expected) => {
    const loss = shardLoss(tf.tensor2d([[0.05], [7], [-1]]), [scaled], [[10], [NaN], [12]], [2], name);
    expect(loss.dataSync()[0]).toBeCloseTo(expected, 5);
  });

  it('averages a quantity with classes, and sends no gradient to a missing label', () => {
    const targets = [QUANTITY, { kind: 'classification', classes: ['a', 'b'] }];
    const lossOf = (outputs) =>
      shardLoss(
        outputs,
        targets,
        [
          [1, NaN],
          [NaN, 1],
        ],
        [1, 1],
        'l1',
      );
    const { value, grad } = tf.valueAndGrad(lossOf)(
      tf.tensor2d([
        [3, 5, 6],
        [9, 0, Math.log(3)],
      ]),
    );
    expectClose(
      [...value.dataSync(), ...grad.dataSync()],
      [(2 - Math.log(0.75)) / 2, 0.5, 0, 0, 0, 0.125, -0.125],
      1e-6,
    );
  });
});

it('takes the steps of AdamW', () => {
  const state = {
    values: Float32Array.of(1),
    firstMoment: new Float32Array(1),
    secondMoment: new Float32Array(1),
  };
  const path = [4, -2].map((slope, index) => {
    const update = { step: index + 1, learningRate: 0.1, gradientScale: 0.5 };
    updateWeight(heap, state, { role: 'table', offset: 0, size: 1 }, Float32Array.of(slope), update, {
      optimizer: 'adamw',
      weightDecay: 0.5,
    });
    return state.values[0];
  });
  // The moments after gradients of 2 and −1 are 0.08 / 0.19 and 0.004996 / 0.001999.
  expectClose(path, [0.85, 0.85 * 0.95 - (0.1 * (0.08 / 0.19)) / Math.sqrt(0.004996 / 0.001999)], 1e-6);
});

describe('schedules', () => {
  it('warms up, peaks and falls to nothing', () => {
    expectClose(
      [0, 15, 30, 515, 999].map((step) => cosineShare([[0, 1000]], step)),
      [0.017, 0.517, 1, 0.5, 0],
      0.002,
    );
  });

  it('spreads the rest of the way over a new plan without a jump', () => {
    expect(
      [50, 150, 250].map((step) =>
        progressAt(
          [
            [0, 100],
            [50, 250],
          ],
          step,
        ),
      ),
    ).toEqual([0.5, 0.75, 1]);
  });

  it('fits a time budget on a machine whose speed halves', () => {
    const pacer = new Pacer(600, 0, 0, 0);
    let [pace, step, seconds] = [Pacer.firstPace(600), 0, 0];
    while (step < plannedSteps(pace))
      pace = pacer.revise(pace, ++step, (seconds += seconds < 300 ? 0.05 : 0.1));
    expect(seconds).toBeCloseTo(600, 0);
    expect(pace.length).toBeLessThan(60);
  });

  it('halves on a plateau, and counts epochs without enough gain', () => {
    expect([11, 12, 23].map((epochs) => plateauShare(new Array(epochs).fill(1)))).toEqual([1, 0.5, 0.25]);
    expect([0, 0.05].map((least) => epochsWithoutGain([1, 0.5, 0.49, 0.48, 0.6], least))).toEqual([1, 3]);
  });
});

it('takes a batch in parts only when it would not fit', () => {
  expect(splitByMemory([1, 2, 3], (floats) => floats)).toEqual([[3, 2, 1]]);
  expect(splitByMemory([6e7, 5e7, 4e7, 3e7], (floats) => floats)).toEqual([
    [6e7, 3e7],
    [5e7, 4e7],
  ]);
});

it.each([
  [{ epochs: 0 }, 'epochs must be at least 1, but is 0.'],
  [{ epochs: 2.5 }, 'epochs must be a whole number, but is 2.5.'],
  [{ epochs: 2, minutes: 1 }, 'Give epochs or minutes, not both.'],
  [{ loss: 'l3' }, 'loss must be one of l1, mse, huber, but is "l3".'],
  [{ arch: 'gcn', options: { heads: 2 } }, 'gcn has no setting "heads".'],
  [{ arch: 'gatv2', options: { heads: 3 } }, 'width must be a multiple of 8 times the number of heads.'],
  [{ epocs: 3 }, 'There is no setting "epocs".'],
])('explains what is wrong with %j', (settings, message) => {
  expect(() => resolveSettings({ dataset: 'd', targets: ['e'], ...settings })).toThrow(message);
});

describe('a sweep', () => {
  it('tries every combination of a grid', () => {
    const trials = sweepTrials(
      { vary: { width: parseSweepValues('16, 32'), loss: parseSweepValues('l1,mse') } },
      0,
    );
    expect(trials.map(({ width, loss }) => `${width} ${loss}`)).toEqual([
      '16 l1',
      '16 mse',
      '32 l1',
      '32 mse',
    ]);
  });

  it('draws a wide range on a logarithmic scale, from its seed', () => {
    const sweep = { vary: { learningRate: parseSweepValues('0.0001..0.01') }, trials: 200 };
    expect(sweepTrials(sweep, 1).filter(({ learningRate }) => learningRate < 0.001).length).toBeGreaterThan(
      75,
    );
    expect(sweepTrials(sweep, 1)).toEqual(sweepTrials(sweep, 1));
  });

  it('does not vary what would make trials incomparable', () => {
    expect(() => sweepTrials({ vary: { splitSeed: [1, 2] } }, 0)).toThrow(/comparable/);
  });
});

it('chooses the fastest real device, never an imitated GPU', () => {
  const status = (device, gpus, rate, usable = true) => ({ device, gpus, rate, usable });
  const cpu = status('cpu', 0, 1000);
  expect(fastestDevice([status('cuda', 1, 5000), status('webgpu', 1, 2000), cpu])).toBe('cuda');
  expect(fastestDevice([status('cuda', 0, 9000), status('webgpu', 1, 500), cpu])).toBe('cpu');
});

it('gives large structures smaller batches at a lower rate, unless told otherwise', () => {
  const recipeFor = (sites, asked) => {
    const { batchSize, learningRate } = resolveSettings(
      { dataset: 'd', targets: ['e'], ...asked },
      undefined,
      sites,
    );
    return [batchSize, learningRate];
  };
  expect([
    recipeFor(30),
    recipeFor(110),
    recipeFor(110, { batchSize: 64 }),
    recipeFor(30, { batchSize: 8 }),
  ]).toEqual([
    [64, 0.005],
    [16, 0.00125],
    [64, 0.005],
    [8, 0.005],
  ]);
});
