import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { mean } from '../../src-main/base/statistics.ts';
import { createStructure, NOT_PERIODIC, pureSpecies } from '../../src-main/chem/structure.ts';
import { rotate, supercell, swapAxes, translateSites } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { tf } from '../../src-main/compute/tensorflow.ts';
import { openFusedOperations } from '../../src-main/compute/wasm/fused-operations.ts';
import { CRYSTAL_MODELS } from '../../src-main/families/crystals/models.ts';
import { engineFor, networkOf, predictorFor } from '../../src-main/families/models.ts';
import { partOf } from '../../src-main/nn/weights.ts';
import { graphsFor, QUANTITY, randomModel, shardOf, SMALL_MODELS } from '../support/models.ts';
import { expectClose } from '../support/numbers.ts';
import { crystalOf, randomCrystal, reorder, sitesOf, textbook } from '../support/structures.ts';

const ops = await openFusedOperations();
const rutile = textbook('TiO2-rutile');
const STRUCTURES = [
  rutile,
  randomCrystal(new Random(1), 5),
  textbook('Fe-bcc'),
  randomCrystal(new Random(2), 4, [true, true, false]),
  {
    ...rutile,
    species: [
      [
        { atomicNumber: 22, occupancy: 0.6 },
        { atomicNumber: 50, occupancy: 0.3 },
      ],
      pureSpecies(8),
    ],
  },
];
const LONE_ATOM = createStructure([{ position: [0, 0, 0], species: pureSpecies(10) }], null, NOT_PERIODIC);

describe.each(SMALL_MODELS)('%s with %j', (arch, options) => {
  const model = randomModel(arch, options);
  const engine = engineFor(ops, model.description, 'mse');
  const predict = async (structures, reduce) =>
    (await engine.predict(model.values, graphsFor(model, structures, reduce))).outputs;

  it.each([
    ['rotation', (structure) => rotate(structure, [1, -2, 0.5], 67)],
    ['reflection', (structure) => swapAxes(structure, 0, 2)],
    [
      'translation',
      (structure) => translateSites(structure, new Set(sitesOf(structure)), [3.3, -17.1, 0.7], 'cartesian'),
    ],
    [
      'moving an atom by a cell vector',
      (structure) => translateSites(structure, new Set([0]), [2, -1, 0], 'fractional'),
    ],
    ['atom order', (structure) => reorder(structure, new Random(3).shuffled(sitesOf(structure)))],
    [
      'a supercell',
      (structure) =>
        supercell(structure, [
          [1, 1, 0],
          [-1, 2, 0],
          [0, 0, 1],
        ]),
    ],
  ])('is unchanged by %s, with and without reduction', async (_, change) => {
    const expected = await predict(STRUCTURES);
    for (const reduce of [true, false])
      expectClose(await predict(STRUCTURES.map(change), reduce), expected, 2e-5);
  });

  it('is unchanged by its batch, and tells the structures apart', async () => {
    const structures = [...STRUCTURES, LONE_ATOM];
    const alone = [];
    for (const structure of structures) alone.push(...(await predict([structure])));
    expectClose(await predict(structures), alone, 1e-6);
    expect(new Set(alone).size).toBe(structures.length);
  });

  describe('in training', () => {
    const hasDropout = 'dropout' in CRYSTAL_MODELS[arch].options.shape;
    const steady = engineFor(
      ops,
      { ...model.description, options: hasDropout ? { ...options, dropout: 0 } : options },
      'mse',
    );
    const step = async (values, reduce) =>
      structuredClone(await steady.gradient(values, shardOf(graphsFor(model, STRUCTURES, reduce))));

    it('has the same gradient and batch statistics with and without reduction, and leaks no tensor', async () => {
      const tensors = tf.memory().numTensors;
      expectClose(
        (await step(model.values, true)).gradient,
        (await step(model.values, false)).gradient,
        1e-4,
      );
      expect(tf.memory().numTensors).toBe(tensors);
    });

    it('has the gradient that finite differences give, for every weight', async () => {
      const { gradient, loss } = await step(model.values);
      for (const weight of networkOf(model.description).weights.filter(({ role }) => role !== 'statistic')) {
        const own = partOf(gradient, weight);
        const length = Math.hypot(...own);
        if (length < 1e-4) continue;
        const lossAt = async (shift) => {
          const values = model.values.slice();
          partOf(values, weight).forEach((_, index, part) => (part[index] += (shift * own[index]) / length));
          return (await step(values)).loss;
        };
        // At a kink of a ReLU or a maximum the two sides differ, and the gradient lies between them.
        const sides = [((await lossAt(5e-4)) - loss) / 5e-4, (loss - (await lossAt(-5e-4))) / 5e-4];
        const nearest = Math.min(Math.max(...sides), Math.max(Math.min(...sides), length));
        expectClose([nearest], [length], 0.02, weight.name, 0.1);
      }
    });
  });

  it('gives influences that average to zero, follow their atoms, and are alike on equivalent ones', async () => {
    const predictor = predictorFor(model, ops);
    const tensors = tf.memory().numTensors;
    const [{ value, influence }] = (await predictor.explain(rutile)).targets;
    expectClose([value, mean(influence)], [...(await predict([rutile])), 0], 1e-6);
    expect(new Set(influence).size).toBe(2);
    const order = [5, 0, 3, 1, 2, 4];
    expectClose(
      (await predictor.explain(reorder(rutile, order))).targets[0].influence,
      order.map((site) => influence[site]),
      1e-5,
    );
    expect(tf.memory().numTensors).toBe(tensors);
  });
});

describe('influence', () => {
  const target = { ...QUANTITY, center: -1, scale: 2 };

  it('is the slope of the prediction when a site counts for more', async () => {
    const model = randomModel('cgcnn', { width: 16 }, [target]);
    const [graph] = graphsFor(model, [STRUCTURES[1]]);
    const valueAt = async (shift) => {
      const nodeMultiplicity = graph.nodeMultiplicity.map(
        (_, node) => 1 - shift + (node === 2 ? 5 * shift : 0),
      );
      return (
        2 *
        (
          await engineFor(ops, model.description, 'mse').predict(model.values, [
            { ...graph, nodeMultiplicity },
          ])
        ).outputs[0]
      );
    };
    const { influence } = (await predictorFor(model, ops).explain(STRUCTURES[1])).targets[0];
    expectClose([influence[2]], [((await valueAt(0.02)) - (await valueAt(-0.02))) / 0.04], 0.01, '', 0.01);
  });

  it('is exact in the default model: an atom far from the others contributes what it would alone', async () => {
    const predictor = predictorFor(randomModel('weave', { width: 16 }, [target]), ops);
    const sites = [
      [8, 0],
      [3, 1.6],
      [10, 50],
    ].map(([number, x]) => ({ position: [x, 0, 0], species: pureSpecies(number) }));
    const { targets, additive, warnings } = await predictor.explain(
      createStructure(sites, null, NOT_PERIODIC),
    );
    expectClose(
      [targets[0].value + targets[0].influence[2]],
      [(await predictor.explain(LONE_ATOM)).targets[0].value],
      1e-6,
    );
    expect([additive, warnings]).toEqual([true, [expect.stringContaining('never saw Ne')]]);
  });
});

it('does not jump, in the default model, as neighbours change places', async () => {
  const model = randomModel('weave', { width: 16 });
  // From bcc to fcc along the Bain path, and on until neighbours cross the cutoff.
  const path = Array.from({ length: 2000 }, (_, index) =>
    crystalOf(
      diagonalMatrix([2.9, 2.9, 2.6 + index / 200]),
      [26, 3],
      [
        [0, 0, 0],
        [0.5, 0.5, 0.5],
      ],
    ),
  );
  const { outputs: values } = await engineFor(ops, model.description, 'mse').predict(
    model.values,
    graphsFor(model, path),
  );
  const steps = values.slice(1).map((value, index) => value - values[index]);
  const bends = steps.slice(1).map((step, index) => Math.abs(step - steps[index]));
  expect(Math.max(...bends)).toBeLessThan(0.002 * (Math.max(...values) - Math.min(...values)));
});
