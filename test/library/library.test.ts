import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../../src-main/library/index.ts';
import { SAMPLES } from '../../src-main/samples/samples.ts';
import { speciesName } from '../../src-main/chem/composition.ts';
import { vectorAt } from '../../src-main/chem/vector.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { ENERGY } from '../support/workbench.ts';

const { buildGraph, createStructure, defineLayer, loadModel, predict, readStructures, train } = library;

const folder = folderWith({ 'salt.cif': rockSaltCif(), 'bad.cif': 'data_x\n_cell_length_a 1' });
const primitive = createStructure({
  symbols: ['Na', 'Cl'],
  positions: [
    [0, 0, 0],
    [2.82, 0, 0],
  ],
  lattice: [
    [0, 2.82, 2.82],
    [2.82, 0, 2.82],
    [2.82, 2.82, 0],
  ],
});
const alloys = Iterator.from(SAMPLES.alloys.make())
  .take(100)
  .map(({ id, labels, structure: { species, speciesOfSite, positions, lattice } }) =>
    createStructure({
      id,
      lattice,
      labels: Object.fromEntries(labels),
      symbols: Array.from(speciesOfSite, (kind) => speciesName(species[kind])),
      positions: Array.from(speciesOfSite, (_, site) => vectorAt(positions, site)),
    }),
  )
  .toArray();

it('exports only what is kept for good', () => {
  expect(Object.keys(library).sort()).toEqual([
    'assess',
    'buildCrystal',
    'buildGraph',
    'compute',
    'createStructure',
    'defineLayer',
    'dynamics',
    'elastic',
    'explore',
    'loadModel',
    'phonons',
    'predict',
    'readStructures',
    'relax',
    'report',
    'slab',
    'train',
  ]);
});

it('reads, builds graphs and predicts with the bundled model', async () => {
  const [salt] = await readStructures(join(folder, 'salt.cif'));
  const { nodes, distances } = buildGraph(salt, { cutoff: 3 });
  expect([salt.formula, nodes, distances.length, distances[0].toFixed(2)]).toEqual(['NaCl', 8, 48, '2.82']);
  const [one, other] = (await predict(loadModel(), [salt, primitive])).map(
    ({ predictions }) => predictions[ENERGY].value,
  );
  expect(one).toBeCloseTo(other, 4);
  await expect(readStructures(join(folder, 'bad.cif'))).rejects.toThrow(/bad\.cif: /);
  expect(() => createStructure({ symbols: ['Qq'], positions: [[0, 0, 0]] })).toThrow(
    /"Qq" does not name an element/,
  );
});

it('trains a model that the command line predicts the same with', async () => {
  const model = await train(alloys, { target: ENERGY, width: 16, layers: 1, epochs: 2 });
  model.save(join(folder, 'model.safetensors'));
  const [line] = await cli(
    folder,
    'predict',
    join(folder, 'salt.cif'),
    '--model',
    join(folder, 'model.safetensors'),
  );
  expect(line.predictions[ENERGY].value).toBeCloseTo(
    (await predict(model, [primitive]))[0].predictions[ENERGY].value,
    4,
  );
});

it('trains a layer of one’s own, which learns and is invariant', async () => {
  const arch = defineLayer('mine', ({ width, edgeWidth, dense }) => {
    const [filter, gate, mix] = [dense(edgeWidth, width), dense(width, 1), dense(2 * width, width)];
    return {
      message: ({ sender, receiver, length }) =>
        sender.multiply(filter(length)).multiply(gate(receiver).apply('softplus')),
      aggregate: 'mean',
      update: ({ own, messages }) => own.add(mix(own.concat(messages)).apply('tanh')),
    };
  });
  const losses = [];
  const model = await train(alloys, {
    target: ENERGY,
    arch,
    width: 16,
    layers: 2,
    neighbors: 12,
    epochs: 40,
    batchSize: 8,
    onEpoch: ({ loss }) => losses.push(loss),
  });
  expect(losses[39]).toBeLessThan(0.8 * losses[0]);
  const path = join(folder, 'mine.safetensors');
  model.save(path);
  const [one, other] = await predict(loadModel(path), [
    primitive,
    ...(await readStructures(join(folder, 'salt.cif'))),
  ]);
  expect(one.predictions[ENERGY].value).toBeCloseTo(other.predictions[ENERGY].value, 4);
  expect((await startCli(folder, 'predict', join(folder, 'salt.cif'), '--model', path).ended).errors).toMatch(
    /has the layer "mine"/,
  );
});
