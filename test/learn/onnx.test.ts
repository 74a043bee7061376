import { expect, it } from 'vitest';
import { createStructure, NOT_PERIODIC, pureSpecies } from '../../src-main/chem/structure.ts';
import { openDevice } from '../../src-main/compute/devices.ts';
import { loadModel, predictorFor } from '../../src-main/families/models.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { bundledModelPath } from '../../src-main/system/installation.ts';
import { graphsFor, QUANTITY, randomModel, SMALL_MODELS } from '../support/models.ts';
import { feedsFor, openInRuntime } from '../support/onnx.ts';

const crystals = textbookCrystals().map(({ structure }) => structure);
const loneAtom = createStructure([{ position: [0, 0, 0], species: pureSpecies(94) }], null, NOT_PERIODIC);
const disordered = {
  ...crystals[0],
  species: crystals[0].species.map(([own]) => [
    { ...own, occupancy: 0.6 },
    { atomicNumber: 26, occupancy: 0.3 },
  ]),
};

const TARGETS = [
  { ...QUANTITY, center: -1.5, scale: 1.1 },
  { name: 'edge_length', unit: 'eV', kind: 'regression', center: 0.1, scale: 2, floor: 0 },
  { name: 'kind', unit: null, kind: 'classification', classes: ['a', 'b', 'c'] },
];

async function expectSame(model, batches) {
  const [session, predictor] = [
    await openInRuntime(model),
    predictorFor(model, (await openDevice('cpu')).ops),
  ];
  for (const [place, structures] of batches.entries()) {
    const graphs = graphsFor(
      model,
      structures,
      place % 2 === 0 && model.description.targets[0].perSite !== true,
    );
    const [theirs, ours] = [await session.run(feedsFor(graphs)), await predictor.predictAll(structures)];
    for (const [index, { name }] of model.description.targets.entries()) {
      const own = ours.map(({ targets }) => targets[index]);
      const pairs = [
        [
          name,
          own.flatMap(
            ({ sites, probabilities, value }) =>
              sites ?? (probabilities ? Object.values(probabilities) : value),
          ),
        ],
      ];
      if (own[0].interval) pairs.push([`${name}_interval`, own.flatMap(({ interval }) => interval)]);
      for (const [output, wanted] of pairs) {
        const { data } = theirs[output] ?? theirs[`predicted ${output}`];
        expect(data).toHaveLength(wanted.length);
        expect(Math.max(...wanted.map((value, row) => Math.abs(value - data[row]))), output).toBeLessThan(
          1e-4,
        );
      }
    }
  }
}

const BATCHES = [
  crystals.slice(0, 1),
  [crystals[2], disordered, loneAtom],
  crystals.slice(0, 12),
  [loneAtom],
];

it.each([...SMALL_MODELS, ['schnet', { width: 16, layers: 1, pooling: 'sum' }]])(
  'ONNX Runtime predicts as we do: %s with %j',
  (arch, options) => expectSame(randomModel(arch, options, TARGETS), BATCHES),
);

it('exports the bundled ensemble with its intervals', () => expectSame(loadModel(bundledModelPath), BATCHES));

it.each([false, true])('exports a blend with the composition model; per atom: %s', (perSite) => {
  const { description, values } = randomModel('weave', { width: 16, layers: 1 }, [{ ...QUANTITY, perSite }]);
  const blend = { share: 0.3, byElement: Array.from({ length: 118 }, (_, index) => index / 50) };
  return expectSame({ values, description: { ...description, calibration: [{ blend }] } }, BATCHES);
});
