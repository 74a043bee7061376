import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { sum } from '../../src-main/base/statistics.ts';
import { supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { openDevice } from '../../src-main/compute/devices.ts';
import { plainOperations } from '../../src-main/compute/plain-operations.ts';
import { tf } from '../../src-main/compute/tensorflow.ts';
import { engineFor, networkOf, predictorFor } from '../../src-main/families/models.ts';
import { readSmiles } from '../../src-main/molecules/parse.ts';
import { initialValues } from '../../src-main/nn/weights.ts';
import { QUANTITY } from '../support/models.ts';
import { moleculeGraphs, OTHER_MODELS, otherModel, settingsFor } from '../support/other-models.ts';
import { textbook } from '../support/structures.ts';

let ops;
beforeAll(async () => void ({ ops } = await openDevice('cpu')));

const largestGap = (a, b) =>
  Math.max(...Array.from(a, (value, index) => Math.abs(value - b[index]))) /
  Math.max(1, ...Array.from(a, Math.abs));

describe.each(OTHER_MODELS)('%s: %s with %j', (family, arch, options) => {
  it('has the gradient of its loss, leaks nothing, and computes the same without the fused kernels', async () => {
    const { description, values, shard } = otherModel(family, arch, options);
    const engine = engineFor(ops, description, 'mse');
    const tensors = tf.memory().numTensors;
    const { loss, gradient } = structuredClone(await engine.gradient(values, shard));
    const trained = networkOf(description).weights.filter(({ role }) => role !== 'statistic');
    const way = new Float32Array(values.length);
    for (const { offset, size } of trained) way.set(gradient.subarray(offset, offset + size), offset);
    const length = Math.sqrt(sum(way.map((slope) => slope ** 2)));
    const lossAt = async (step) =>
      (
        await engine.gradient(
          values.map((value, index) => value + (step * way[index]) / length),
          shard,
        )
      ).loss;
    expect(((await lossAt(1e-3)) - (await lossAt(-1e-3))) / 2e-3 / length).toBeCloseTo(1, 1);
    expect(tf.memory().numTensors).toBe(tensors);

    await tf.setBackend('cpu');
    const plain = await engineFor(plainOperations, description, 'mse')
      .gradient(values, shard)
      .finally(() => tf.setBackend('wasm'));
    expect(Math.max(largestGap([loss], [plain.loss]), largestGap(gradient, plain.gradient))).toBeLessThan(
      2e-3,
    );
  });

  it.runIf(family === 'graphs')(
    'depends on neither the order of the atoms nor the rest of the batch, and its contributions add up',
    async () => {
      const model = otherModel(family, arch, options);
      const engine = engineFor(ops, model.description, 'mse');
      const outputs = async (...smiles) =>
        (await engine.predict(model.values, moleculeGraphs(model.description, smiles))).outputs;
      const together = await outputs('OC(=O)c1ccc2ccccc2c1', 'C', 'c1cc2cc(C(O)=O)ccc2cc1', 'CC');
      expect(largestGap([together[2], together[1]], [together[0], ...(await outputs('C'))])).toBeLessThan(
        1e-4,
      );
      expect(together[0]).not.toBe(together[3]);
      const [{ value, contributions }] = (await predictorFor(model, ops).explain(readSmiles('CCO'))).targets;
      expect([largestGap([value], [sum(contributions)]) < 1e-4, contributions.slice(3)]).toEqual([
        true,
        [0, 0, 0, 0, 0, 0],
      ]);
    },
  );
});

it.each(['cycles', 'hop-hyperedges', 'nearest-hyperedges'])(
  'topotune on %s predicts the same for a supercell',
  async (lifting) => {
    const { options } = settingsFor('graphs', 'topotune', {
      width: 16,
      pooling: 'mean',
      lifting,
      longestCycle: 6,
      curvature: true,
    });
    const description = {
      arch: 'topotune',
      options,
      input: { family: 'graphs', features: 118, edgeTypes: 1, subjects: 'crystals' },
      targets: [QUANTITY],
      elements: [],
    };
    const predictor = predictorFor(
      { description, values: initialValues(networkOf(description).weights, new Random(1)) },
      ops,
    );
    const cell = textbook('C-graphite');
    const [one, other] = await predictor.predictAll([cell, supercell(cell, diagonalMatrix([3, 2, 1]))]);
    expect(one.targets[0].value).toBeCloseTo(other.targets[0].value, 4);
  },
);
