// Recurrent models for a signal on a graph. A node's row of `nodeValues` is its window, step by step, then its history.
import { z } from 'zod';
import type { Links } from '../../compute/operations.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import { type Architecture, defineArchitecture, type Recipe } from '../../nn/architecture.ts';
import { dense } from '../../nn/layers/basic.ts';
import { aggregate } from '../../nn/layers/convolutions.ts';
import { gather } from '../../nn/layers/messages.ts';
import { Neighborhood } from '../../nn/layers/neighborhood.ts';
import { blend, joint, lstm } from '../../nn/layers/recurrent.ts';
import type { Network } from '../../nn/network.ts';
import { usualOptions } from '../../nn/options.ts';
import type { Pass } from '../../nn/pass.ts';
import { constant, WeightScope } from '../../nn/weights.ts';
import { windowLayout, windowSchema } from './options.ts';

const RECIPE: Recipe = {
  epochs: 12,
  optimizer: 'adamw',
  learningRate: 0.01,
  weightDecay: 0,
  loss: 'mse',
  clip: 1,
  batchSize: 16,
};

const common = z.strictObject({ ...usualOptions({ width: 32 }), ...windowSchema.shape });

/** Takes one step's input, [nodes, channels], and the state to the next state. Its first part is the output. */
type Cell = (pass: Pass, input: Matrix, state: readonly Matrix[], around: Neighborhood) => Matrix[];

/** A GRU whose products see their input through `views`, and their state through `stateViews`. */
function graphGru(
  scope: WeightScope,
  channels: number,
  width: number,
  counts: readonly [number, number],
  view: (pass: Pass, x: Matrix, around: Neighborhood, isState: boolean) => Matrix[],
): Cell {
  const widths = [channels * counts[0], ...new Array<number>(counts[1]).fill(width)];
  const [reset, update, candidate] = ['reset', 'update', 'candidate'].map((name) =>
    joint(scope.child(name), widths, width, constant(Number(name !== 'candidate'))),
  );
  return (pass, input, [state], around) => {
    const seen = tf.concat(view(pass, input, around, false), 1);
    const ofState = view(pass, state, around, true);
    const [r, u] = [reset, update].map((gate) =>
      pass.ops.activate(gate(pass, [seen, ...ofState]), 'sigmoid'),
    );
    return [
      blend(
        u,
        state,
        pass.ops.activate(candidate(pass, [seen, ...view(pass, tf.mul(r, state), around, true)]), 'tanh'),
      ),
    ];
  };
}

function columns(pass: Pass, rowWidth: number, wanted: readonly number[]): Matrix {
  const { nodeValues } = pass.batch;
  const picked = new Float32Array((nodeValues.length / rowWidth) * wanted.length);
  for (let row = 0, cell = 0; row < nodeValues.length; row += rowWidth)
    for (const column of wanted) picked[cell++] = nodeValues[row + column];
  return pass.uploadRows(picked, wanted.length);
}

/**
 * How much of its correction each value of [nodes, steps] gets. Interpolating a smooth signal is wrong in proportion to
 * the product of the distances to the known values on either side, so a lone gap gets a fifth, and a long one nearly all.
 */
function doubt(pass: Pass, { steps, channels, rowWidth }: ReturnType<typeof windowLayout>): Matrix {
  const { nodeValues } = pass.batch;
  const shares = Float32Array.from({ length: (nodeValues.length / rowWidth) * steps }, (_, cell) => {
    const [row, step] = [Math.floor(cell / steps) * rowWidth, cell % steps];
    const distance = (direction: number): number => {
      let other = step;
      while (other >= 0 && other < steps && nodeValues[row + other * channels + 1] === 0) other += direction;
      return Math.abs(other - step);
    };
    const product = distance(-1) * distance(1);
    return product / (product + 4);
  });
  return pass.uploadRows(shares, steps);
}

/** A forecaster reads the window forwards. An imputer reads it both ways, and corrects a linear interpolation. */
function recurrentNetwork(
  options: z.output<typeof common>,
  outputs: number,
  cellIn: (scope: WeightScope, channels: number) => Cell,
): Network {
  const { width } = options;
  const { steps, channels, rowWidth } = windowLayout(options);
  const scope = new WeightScope();
  const fills = options.mode === 'fill';
  const cells = (fills ? ['forwards', 'backwards'] : ['forwards']).map((name) =>
    cellIn(scope.child(name), channels),
  );
  const range = (count: number, first = 0, stride = 1): number[] =>
    Array.from({ length: count }, (_, place) => first + place * stride);
  const run = (pass: Pass, cell: Cell, order: readonly number[], around: Neighborhood): Matrix[] => {
    let state: Matrix[] = [0, 1].map(() => tf.zeros([around.nodes, width]));
    return order.map(
      (step) =>
        (state = tf.tidy(() =>
          cell(pass, columns(pass, rowWidth, range(channels, step * channels)), state, around),
        ))[0],
    );
  };
  const shared = {
    weights: scope.weights,
    pooling: 'mean',
    floatsPer: { node: 30 * width * steps * cells.length, edge: 8 },
  } as const;

  if (!fills) {
    const direct = [...range(steps, 0, channels), ...range(rowWidth - steps * channels, steps * channels)];
    const [ofState, ofValues] = [
      dense(scope.child('head'), width, outputs, { role: 'table' }),
      dense(scope.child('direct'), direct.length, outputs, { role: 'table', initial: constant(0) }),
    ];
    return {
      ...shared,
      nodeFeatures: (pass) => run(pass, cells[0], range(steps), new Neighborhood(pass))[steps - 1],
      readOut: (pass, features) =>
        tf.add(ofState(pass, features), ofValues(pass, columns(pass, rowWidth, direct))),
    };
  }
  const [hidden, last] = [
    joint(scope.child('join'), [width, width], width),
    dense(scope.child('head'), width, 1, { role: 'table', initial: constant(0) }),
  ];
  return {
    ...shared,
    nodeFeatures(pass) {
      const around = new Neighborhood(pass);
      const [forwards, backwards] = [
        run(pass, cells[0], range(steps), around),
        run(pass, cells[1], range(steps).reverse(), around).reverse(),
      ];
      const corrections = forwards.map((state, step) =>
        last(pass, pass.ops.activate(hidden(pass, [state, backwards[step]]), 'relu')),
      );
      return tf.add(
        tf.mul(tf.concat(corrections, 1), doubt(pass, windowLayout(options))),
        columns(pass, rowWidth, range(steps, 0, channels)),
      );
    },
    rows(pass, features) {
      const { nodeOfSite, stepOfSite } = pass.batch;
      return gather(
        pass,
        tf.reshape(features, [features.size, 1]),
        nodeOfSite.map((node, site) => node * steps + stepOfSite[site]),
      );
    },
  };
}

/** Li et al., ICLR 2018: the products are diffusions of up to K steps, along the edges and against them. */
const dcrnn = defineArchitecture({
  help: 'DCRNN: a GRU whose state diffuses along the edges in both directions',
  recipe: RECIPE,
  options: common.extend({
    diffusionSteps: z.int().min(1).max(4).default(1).meta({
      title: 'Diffusion steps',
      description: 'How many edges the state crosses in one step of time',
    }),
  }),
  build: (options, outputs) =>
    recurrentNetwork(options, outputs, (scope, channels) => {
      const count = 1 + 2 * options.diffusionSteps;
      const walk = (pass: Pass, x: Matrix, links: Links): Matrix[] => {
        let reached = x;
        return Array.from(
          { length: options.diffusionSteps },
          () => (reached = pass.ops.sparseSum(reached, links)),
        );
      };
      return graphGru(scope, channels, options.width, [count, count], (pass, x, around) => [
        x,
        ...walk(pass, x, around.mean),
        ...walk(pass, x, around.meanBackwards),
      ]);
    }),
});

/** Zhao et al., IEEE T-ITS 21, 3848 (2020). The paper's GRU sees only the convolved input; this one sees the node's own too. */
const tgcn = defineArchitecture({
  help: 'T-GCN: a graph convolution of each step’s values, followed by a GRU on each node',
  recipe: RECIPE,
  options: common,
  build: (options, outputs) =>
    recurrentNetwork(options, outputs, (scope, channels) =>
      graphGru(scope, channels, options.width, [2, 1], (pass, x, around, isState) =>
        isState ? [x] : [x, pass.ops.sparseSum(x, around.normalised)],
      ),
    ),
});

const gcnLstm = defineArchitecture({
  help: 'GCN-LSTM: joins each node’s values with its neighbours’, followed by an LSTM on each node',
  recipe: RECIPE,
  options: common.extend({
    aggregation: z
      .enum(['mean', 'sum', 'max'])
      .default('mean')
      .meta({ title: 'Aggregation', description: 'How a node’s neighbours combine' }),
    combination: z
      .enum(['concatenate', 'add'])
      .default('concatenate')
      .meta({ title: 'Combination', description: 'How they join the node’s own values' }),
  }),
  build: (options, outputs) =>
    recurrentNetwork(options, outputs, (scope, channels) => {
      const { aggregation, combination, width } = options;
      const [own, heard] = ['own', 'heard'].map((name) =>
        dense(scope.child(name), channels, 16, { role: 'table' }),
      );
      const cell = lstm(scope.child('lstm'), combination === 'add' ? [16] : [16, 16], width);
      return (pass, input, state, around) => {
        const neighbors = aggregate(
          pass,
          pass.ops.sparseSum(input, around.spread('sender')),
          around,
          aggregation,
        );
        const parts = [own(pass, input), heard(pass, neighbors)];
        return cell(
          pass,
          (combination === 'add' ? [tf.add<Matrix>(parts[0], parts[1])] : parts).map((part) =>
            pass.ops.activate(part, 'leakyRelu'),
          ),
          state,
        );
      };
    }),
});

export const SIGNAL_ARCHITECTURES: Record<string, Architecture> = { dcrnn, tgcn, 'gcn-lstm': gcnLstm };
