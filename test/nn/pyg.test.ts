import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { tf } from '../../src-main/compute/tensorflow.ts';
import { openFusedOperations } from '../../src-main/compute/wasm/fused-operations.ts';
import { engineFor, networkOf } from '../../src-main/families/models.ts';
import { batchGraphs } from '../../src-main/graph/batch.ts';
import { applyReadOut, forward } from '../../src-main/nn/network.ts';
import { Pass } from '../../src-main/nn/pass.ts';
import { partOf } from '../../src-main/nn/weights.ts';
import { graphsFor, randomModel, shardOf } from '../support/models.ts';
import { expectClose } from '../support/numbers.ts';
import { crystalOf } from '../support/structures.ts';

// Made by test/peers/reference_values.py, on unreduced graphs from its own neighbour search.
const { crystals, cases } = JSON.parse(readFileSync(new URL('pyg.expected.json', import.meta.url), 'utf8'));

function fillByFormula(values, weight) {
  const { name, shape } = weight;
  const phase = [...Buffer.from(name)].reduce((sum, code) => sum + code);
  const scale = shape.length === 1 || name.startsWith('embed') ? 0.5 : shape[0] ** -0.5;
  partOf(values, weight).forEach((_, index, part) => {
    part[index] = Math.sin(phase + 0.37 * index * index) * scale + Number(name.endsWith('gain'));
  });
}

it.each(cases)(
  '$arch with $options has PyTorch Geometric’s values and gradients',
  async ({ arch, options, ...expected }) => {
    const ops = await openFusedOperations();
    const model = randomModel(arch, options);
    const network = networkOf(model.description);
    const trained = network.weights.filter(({ role }) => role !== 'statistic');
    expect(trained.map(({ name }) => name).sort()).toEqual(Object.keys(expected.gradients).sort());
    for (const weight of trained) fillByFormula(model.values, weight);
    const graphs = graphsFor(
      model,
      crystals.map(([lengths, numbers, fractions]) => crystalOf(diagonalMatrix(lengths), numbers, fractions)),
    );

    const pass = new Pass(ops, model.values, batchGraphs(graphs), new Random(0));
    const [byNode, outputs] = tf.tidy(() => [
      applyReadOut(network, pass, network.nodeFeatures(pass)).arraySync(),
      forward(network, pass).dataSync(),
    ]);
    pass.dispose();
    const bySite = graphs.flatMap(({ nodeOfSite, nodeMultiplicity }) => {
      const rows = byNode.splice(0, nodeMultiplicity.length);
      return [...nodeOfSite].flatMap((node) => rows[node].slice(0, 16));
    });
    expectClose(bySite, expected.features, 1e-4, 'features');
    expectClose(outputs, expected.outputs, 1e-4, 'outputs');

    const labels = crystals.map((crystal) => [crystal[3]]);
    const { gradient } = await engineFor(ops, model.description, 'mse').gradient(
      model.values,
      shardOf(graphs, labels),
    );
    for (const weight of trained) {
      const { norm, places, values } = expected.gradients[weight.name];
      const ours = partOf(gradient, weight);
      // The floor is for biases before a batch norm, whose true gradient is zero.
      expectClose(
        places.map((place) => ours[place]),
        values,
        2e-3,
        weight.name,
        0.01,
      );
      expectClose(
        [Math.sqrt(ours.reduce((sum, value) => sum + value * value, 0))],
        [norm],
        2e-3,
        weight.name,
        0.01,
      );
    }
  },
);
