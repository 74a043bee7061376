import { UserError } from '../base/errors.ts';
import { Random } from '../base/random.ts';
import { createStructure, PERIODIC, pureSpecies } from '../chem/structure.ts';
import { diagonalMatrix, vectorOf } from '../chem/vector.ts';
import { type DeviceName, openDevice } from '../compute/devices.ts';
import type { Operations } from '../compute/operations.ts';
import { graphSettingsOf } from '../families/crystals/graphs.ts';
import { CRYSTAL_MODELS } from '../families/crystals/models.ts';
import { engineFor, networkOf } from '../families/models.ts';
import { buildGraph } from '../graph/build-graph.ts';
import type { ModelDescription } from '../learn/model/model.ts';
import type { ShardResult } from '../learn/training/engine.ts';
import type { OptionValues } from '../nn/architecture.ts';
import { initialValues } from '../nn/weights.ts';

export interface SelfTestResult {
  readonly description: string;
  readonly gpus: number;
  /** Structures a second through one worker. Not measured for an imitated GPU, which is never chosen by itself. */
  readonly rate: number | null;
}

/** One training step of the default model on made-up crystals. */
function trainingStep(
  ops: Operations,
  options: OptionValues,
  crystals: number,
  sites: number,
): () => Promise<ShardResult> {
  const [[arch, architecture]] = Object.entries(CRYSTAL_MODELS);
  const description: ModelDescription = {
    arch,
    options,
    graph: architecture.graph(options),
    targets: [{ name: 'test', unit: null, kind: 'regression', center: 0, scale: 1 }],
    elements: [],
  };
  const random = new Random(0);
  const edge = Math.cbrt(15 * sites);
  const graphs = Array.from({ length: crystals }, () => {
    const atoms = Array.from({ length: sites }, () => ({
      position: vectorOf(() => random.between(0, edge)),
      species: pureSpecies(random.pick([8, 14, 26])),
    }));
    return buildGraph(
      createStructure(atoms, diagonalMatrix([edge, edge, edge]), PERIODIC),
      graphSettingsOf(description),
    );
  });
  const values = initialValues(networkOf(description).weights, random);
  const engine = engineFor(ops, description, 'mse');
  return () =>
    engine.gradient(values, { graphs, labels: graphs.map(() => [1]), labelCounts: [crystals], seed: 0 });
}

async function measureRate(ops: Operations): Promise<number> {
  const [crystals, steps] = [64, 3];
  const step = trainingStep(ops, {}, crystals, 10);
  // The first steps compile shaders or optimise code.
  for (let warmUp = 0; warmUp < 2; warmUp++) await step();
  const start = performance.now();
  for (let timed = 0; timed < steps; timed++) await step();
  return (1000 * crystals * steps) / (performance.now() - start);
}

/** Opens a device and checks a gradient against the CPU's. Throws the reason if the device cannot be used. */
export async function selfTest(name: DeviceName): Promise<SelfTestResult> {
  const tinyGradient = async (ops: Operations): Promise<Float32Array> =>
    (await trainingStep(ops, { width: 16, layers: 1 }, 1, 2)()).gradient;
  const { ops, description, gpus } = await openDevice(name);
  const found = await tinyGradient(ops);
  const rate = name === 'cpu' || gpus > 0 ? await measureRate(ops) : null;
  const expected = await tinyGradient((await openDevice('cpu')).ops);
  if (!expected.every((value, index) => Math.abs(value - found[index]) <= 1e-3 * (1 + Math.abs(value)))) {
    throw new UserError(`${description} computes a wrong gradient in the self-test`);
  }
  return { description, gpus, rate };
}
