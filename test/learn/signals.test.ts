import { describe, expect, it } from 'vitest';
import { displacements, meanSquaredDisplacement } from '../../src-main/simulate/motion.ts';
import { PERIODIC } from '../../src-main/chem/structure.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { SignalPlan } from '../../src-main/families/signals/signal-plan.ts';
import { inSplit } from '../../src-main/learn/training/examples.ts';
import { settingsFor, waveSignal } from '../support/other-models.ts';

const NODES = 5;
const planOf = (signal, options, more) =>
  new SignalPlan(signal, settingsFor('signal', 'dcrnn', options, { testShare: 0.2, ...more }));
const taskOf = (plan) => plan.task({ entry: 1, structure: 'key' });
const changedFrom = (signal, step) => ({
  ...signal,
  values: signal.values.map((value, cell) => (cell >= step * NODES ? 1e4 : value)),
});

/** Each node's value is the number of the step. */
const ramp = {
  ...waveSignal(200),
  values: Float32Array.from({ length: 200 * NODES }, (_, cell) => Math.floor(cell / NODES)),
};

describe('nothing from the future', () => {
  const gappy = {
    ...waveSignal(200),
    values: waveSignal(200).values.map((value, cell) => (cell % 7 === 0 ? NaN : value)),
  };
  const HISTORIES = {
    lags: 4,
    horizon: 3,
    stepsPerDay: 4,
    periods: 2,
    trends: 1,
    timeOfDay: true,
    workday: true,
    leastActivity: 0.5,
  };

  it.each([
    [HISTORIES, 'standard'],
    [{ ...HISTORIES, coarsen: 2, coarsenBy: 'max' }, 'minmax'],
    [{ mode: 'fill', lags: 12, stride: 3 }, 'robust'],
  ])('reaches the scaler or a training window, with %j and %s', (options, scaler) => {
    const [plan, other] = [gappy, changedFrom(gappy, 140)].map((signal) =>
      planOf(signal, options, { scaler }),
    );
    const [task, otherTask] = [plan, other].map(taskOf);
    expect(otherTask.targets).toEqual(task.targets);
    expect(inSplit(otherTask.examples, 'train')).toEqual(inSplit(task.examples, 'train'));
    for (const { id } of inSplit(task.examples, 'train')) expect(other.graph(id)).toEqual(plan.graph(id));
    expect(other.graph(task.examples.at(-1).id)).not.toEqual(plan.graph(task.examples.at(-1).id));
  });

  it('reaches a test window or its baselines', () => {
    const plan = planOf(gappy, HISTORIES);
    const task = taskOf(plan);
    for (const example of inSplit(task.examples, 'test')) {
      const other = planOf(changedFrom(gappy, Number(example.id.split(' ')[1])), HISTORIES);
      expect(other.graph(example.id)).toEqual(plan.graph(example.id));
      for (const [name, guess] of Object.entries(task.baselines))
        expect(taskOf(other).baselines[name](example, 2)).toEqual(guess(example, 2));
    }
  });

  it('and no hidden value reaches the imputer', () => {
    const options = { mode: 'fill', lags: 12 };
    const plan = planOf(ramp, options);
    const hidden = new Set(plan.windows('test').flatMap((window) => plan.cells(window)));
    expect(hidden.size).toBeGreaterThan(10);
    const other = planOf(
      { ...ramp, values: ramp.values.map((value, cell) => (hidden.has(cell) ? -1 : value)) },
      options,
    );
    for (const { id } of taskOf(plan).examples) expect(other.graph(id)).toEqual(plan.graph(id));
  });
});

it('lays out windows, histories, labels and baselines', () => {
  const plan = planOf(ramp, { lags: 3, horizon: 2, stepsPerDay: 10, periods: 1, trends: 1, workday: true });
  const task = taskOf(plan);
  const [{ center, scale }] = task.targets;
  expect(
    ['train', 'val', 'test'].map((split) =>
      [0, -1].map((end) => inSplit(task.examples, split).at(end).sites[0].labels),
    ),
  ).toEqual([
    [
      [70, 71],
      [138, 139],
    ],
    [
      [140, 141],
      [158, 159],
    ],
    [
      [160, 161],
      [198, 199],
    ],
  ]);
  const row = [...plan.graph('test 192').nodeValues.subarray(0, 13)];
  expect([0, 3, 6, 9, 10, 11, 12].map((place) => Math.round(center + scale * row[place]))).toEqual([
    189, 190, 191, 182, 122, 183, 123,
  ]);
  // Day 18 is a Friday, and day 19 a Saturday.
  expect([row[2], row[5]]).toEqual([1, 0]);
  const [first] = inSplit(task.examples, 'test');
  expect([task.baselines.lastValue(first, 1)[0], task.baselines.historicalMean(first, 1)[0]]).toEqual([
    159, 66,
  ]);
  expect(taskOf(planOf(ramp, { horizon: 4, singleStep: true })).examples[0].sites[0].labels).toEqual([15]);
  expect(() => taskOf(planOf(ramp, { lags: 190 }))).toThrow(/too few/);
  expect(() => planOf(ramp, { periods: 1 })).toThrow(/stepsPerDay/);
});

it('coarsens, drops silent nodes, and turns distances into weights', () => {
  expect(
    ['sum', 'mean', 'max'].map((coarsenBy) => planOf(ramp, { coarsen: 4, coarsenBy }).series.values[NODES]),
  ).toEqual([22, 5.5, 7]);
  const { series } = planOf(
    { ...ramp, values: ramp.values.map((value, cell) => (cell % NODES === 2 && cell > 50 ? 0 : value)) },
    { leastActivity: 0.2 },
  );
  expect([series.nodes, [...series.graphAt(0).sources]]).toEqual([
    [0, 1, 3, 4],
    [0, 2, 3],
  ]);
  const far = {
    ...ramp,
    hasDistances: true,
    graphs: [{ ...ramp.graphs[0], weights: Float32Array.of(1, 1, 1, 1, 6) }],
  };
  expect([...planOf(far, {}).series.graphAt(0).weights]).toEqual(
    new Array(4).fill(Math.fround(Math.exp(-1 / 4))),
  );
});

it('follows an atom through the faces of its cell', () => {
  const frames = Array.from({ length: 30 }, (_, frame) => ({
    lattice: diagonalMatrix([4, 4, 4]),
    positions: Float64Array.of((1.5 * frame) % 4, 0, 0, 1, 1, 1),
  }));
  const moved = [...displacements(frames, PERIODIC)];
  expect([
    moved[29][0],
    meanSquaredDisplacement(moved, [0], 10),
    meanSquaredDisplacement(moved, [1], 10),
  ]).toEqual([43.5, 225, 0]);
});
