import { join } from 'node:path';
import { mean } from '../../src-main/base/statistics.ts';
import { siteCount } from '../../src-main/chem/structure.ts';
import { perturb, supercell } from '../../src-main/chem/transforms.ts';
import { Random } from '../../src-main/base/random.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { buildGraph } from '../../src-main/graph/build-graph.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { sharedPath } from '../support/shared.ts';
import { type Bench, CRYSTALS, ENERGY } from './harness.ts';

/** Examples over total time, across equal epochs. */
function overall<Line>(epochs: readonly Line[], rate: (line: Line) => number): number {
  return 1 / mean(epochs.map((line) => 1 / rate(line)));
}

export async function cgcnnAgainstPeer(bench: Bench): Promise<void> {
  const [crystals, epochs] = [3000, 3];
  const dataset = await bench.dataset(CRYSTALS, crystals);
  const flags = ['--arch', 'cgcnn', '--device', 'cpu'];
  const ours = await bench.train(dataset, ENERGY, ...flags, '--epochs', epochs);
  const peer = await bench.peer(sharedPath('peers', 'pyg_cgcnn.py'), '--limit', crystals, '--epochs', epochs);
  const unreduced = await bench.train(dataset, ENERGY, ...flags, '--epochs', epochs, '--no-reduce');
  const peerRate = overall(peer, (line) => line.train_per_s);
  bench.ratio(
    'training rate',
    overall(ours.epochs, (line) => line.trainPerSecond),
    peerRate,
    { least: 12 },
  );
  bench.ratio(
    'prediction rate',
    overall(ours.epochs, (line) => line.predictPerSecond),
    overall(peer, (line) => line.predict_per_s),
    { least: 8 },
  );
  bench.ratio(
    'training rate without reduction',
    overall(unreduced.epochs, (line) => line.trainPerSecond),
    peerRate,
    { least: 4 },
  );
  bench.ratio('best validation MAE', ours.val.mae, Math.min(...peer.map((line) => line.val_mae)), {
    most: 1.1,
  });
}

/** The second epoch counts, on both sides: the first warms up. */
export async function modelsAgainstPeers(bench: Bench): Promise<void> {
  const crystals = 500;
  const dataset = await bench.dataset(CRYSTALS, crystals);
  for (const arch of ['schnet', 'gatv2', 'gin', 'lattice', 'gcn']) {
    const ours = await bench.train(dataset, ENERGY, '--arch', arch, '--device', 'cpu', '--epochs', 2);
    const peer = await bench.peer(
      join(import.meta.dirname, '..', 'peers', 'pyg_models.py'),
      '--arch',
      arch,
      '--limit',
      crystals,
      '--epochs',
      2,
    );
    bench.ratio(`${arch} training rate`, ours.epochs[1].trainPerSecond, peer[1].train_per_s, { least: 2 });
  }
}

/** Shaken, so that nothing reduces away. */
export function graphScaling(bench: Bench): void {
  const [{ structure: salt }] = textbookCrystals();
  const microsecondsPerAtom = (repeats: number): number => {
    const structure = perturb(
      supercell(salt, diagonalMatrix([repeats, repeats, repeats])),
      new Random(0),
      0.1,
    );
    const times = [0, 1, 2].map(() => {
      const start = performance.now();
      buildGraph(structure, { cutoff: 5, reduce: true });
      return performance.now() - start;
    });
    return (1000 * Math.min(...times)) / siteCount(structure);
  };
  bench.ratio('µs per atom, at 64,000 atoms against 1,000', microsecondsPerAtom(20), microsecondsPerAtom(5), {
    most: 2,
  });
}
