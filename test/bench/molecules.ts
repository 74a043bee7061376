import { join } from 'node:path';
import { mean } from '../../src-main/base/statistics.ts';
import { linesOf, startJsonLines } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';
import { type Bench, type PeerLine, peerPython } from './harness.ts';
import { writeMoleculeGraphs } from './molecule-graphs.ts';

const moleculeNet = (name: string): string => sharedPath('data', 'moleculenet', `${name}.csv`);
const SOLUBILITY = 'measured log solubility in mols per litre';

export async function moleculeAccuracy(bench: Bench): Promise<void> {
  const of = (name: string): Promise<string> => bench.dataset(moleculeNet(name));
  await bench.overSeeds('ESOL RMSE', 'rmse', { most: 0.7 }, await of('delaney-processed'), SOLUBILITY);
  await bench.overSeeds('FreeSolv RMSE', 'rmse', { most: 1.3 }, await of('SAMPL'), 'expt', '--epochs', 100);
  await bench.overSeeds(
    'Tox21 ROC-AUC',
    'rocAuc',
    { least: 0.8 },
    await of('tox21'),
    'all',
    '--arch',
    'gine',
    '--epochs',
    20,
  );
  await bench.overSeeds(
    'BBBP ROC-AUC',
    'rocAuc',
    { least: 0.68 },
    await of('BBBP'),
    'BBBP',
    '--split',
    'scaffold',
    '--epochs',
    15,
  );
}

export async function mutagFolds(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(sharedPath('data', 'tu', 'MUTAG.zip'));
  for (const arch of ['gin', 'topotune'])
    await bench.overSeeds(
      `${arch}, ten-fold accuracy`,
      'accuracy',
      { least: 0.82 },
      dataset,
      'class',
      '--arch',
      arch,
      '--folds',
      10,
      '--workers',
      1,
    );
}

/** All with GINE on FreeSolv, changing one thing at a time. */
export async function augmentationsAndLiftings(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(moleculeNet('SAMPL'));
  const topotune = ['--arch', 'topotune', '--backbone', 'gine'];
  const variants = {
    plain: ['--arch', 'gine'],
    ...Object.fromEntries(
      ['mask-atoms', 'delete-bonds', 'remove-motif'].map((name) => [
        name,
        ['--arch', 'gine', '--augment', name],
      ]),
    ),
    'topotune on atoms and bonds': [...topotune, '--longest-cycle', '3'],
    'topotune with rings': topotune,
  };
  for (const [name, flags] of Object.entries(variants))
    await bench.overSeeds(`${name}, RMSE`, 'rmse', {}, dataset, 'expt', ...flags, '--workers', 1);
}

/** The peer gets our own graphs and the same sizes, and both use AdamW. The first epoch warms up. */
export async function moleculesAgainstPeers(bench: Bench): Promise<void> {
  const file = moleculeNet('Lipophilicity');
  const [dataset, graphs] = [await bench.dataset(file), join(bench.workspace, 'graphs.json')];
  await writeMoleculeGraphs(file, 'exp', graphs);
  for (const arch of ['attentivefp', 'deepgcn', 'gine', 'gcn', 'topotune']) {
    const ours = await bench.train(
      dataset,
      'exp',
      '--arch',
      arch,
      '--device',
      'cpu',
      '--optimizer',
      'adamw',
      '--epochs',
      12,
    );
    const peer = await linesOf(
      startJsonLines<PeerLine>(peerPython(), [
        join(import.meta.dirname, '..', 'peers', 'pyg_molecules.py'),
        graphs,
        arch,
        '12',
      ]),
    );
    const rates = [ours.epochs.map((line) => line.trainPerSecond), peer.map((line) => line.train_per_s)].map(
      (all) => mean(all.slice(1)),
    );
    bench.ratio(`${arch} training rate`, rates[0], rates[1], { least: 1 });
  }
}
