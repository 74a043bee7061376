import { formatNumber } from '../../src-main/base/text.ts';
import { cli } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';
import type { Bench, Scored, Trained } from './harness.ts';

function against(
  bench: Bench,
  name: string,
  run: Trained,
  metric: keyof Scored,
  rival: keyof Trained['baselines'],
): void {
  const rivals = Object.entries(run.baselines).map(
    ([own, scores]) => `${own} ${formatNumber(scores[metric])}`,
  );
  bench.report(name, run.test[metric], {
    most: run.baselines[rival][metric],
    detail: `${rivals.join(', ')}; ${(60 * run.minutes).toFixed(0)} s`,
  });
}

export async function signalAccuracy(bench: Bench): Promise<void> {
  const pox = await bench.dataset(sharedPath('data', 'chickenpox', 'chickenpox.json'));
  against(bench, 'chickenpox, dcrnn, MSE', await bench.train(pox, 'chickenpox', '--lags', 4), 'mse', 'mean');

  const loop = await bench.dataset(sharedPath('data', 'los-loop'));
  for (const arch of ['dcrnn', 'tgcn', 'gcn-lstm'])
    against(
      bench,
      `Los-loop, ${arch}, RMSE`,
      await bench.train(
        loop,
        'los_speed',
        '--arch',
        arch,
        '--horizon',
        3,
        '--epochs',
        5,
        '--steps-per-day',
        288,
      ),
      'rmse',
      'lastValue',
    );
  against(
    bench,
    'Los-loop filled, RMSE',
    await bench.train(loop, 'los_speed', '--mode', 'fill', '--epochs', 5, '--batch-size', 4),
    'rmse',
    'interpolation',
  );

  const run = await bench.dataset(sharedPath('data', 'md-li6ps5cl', 'XDATCAR.gz'));
  const lines = await cli<{ lag: number; msd: Record<string, number> }>(
    bench.workspace,
    'trajectory',
    'msd',
    '--dataset',
    run,
  );
  for (const { lag, msd } of [lines[10], lines[50]])
    bench.ratio(`MSD after ${lag} frames (Å²), Li against P`, msd.Li, msd.P, { least: 10 });
  await cli(
    bench.workspace,
    'trajectory',
    'signal',
    '--dataset',
    run,
    '--into',
    'lithium',
    '--element',
    'Li',
    '--quantity',
    'coordination',
    '--changing',
  );
  against(
    bench,
    'lithium’s coordination, RMSE',
    await bench.train('lithium', 'coordination', '--horizon', 3, '--epochs', 5),
    'rmse',
    'lastValue',
  );
}

export async function networkAccuracy(bench: Bench): Promise<void> {
  const cora = await bench.dataset(sharedPath('data', 'cora'));
  for (const arch of ['gcn', 'gat', 'graphsage', 'graph-mlp'])
    await bench.overSeeds(
      `Cora, ${arch}, accuracy`,
      'accuracy',
      ['gcn', 'gat'].includes(arch) ? { least: 0.8 } : {},
      cora,
      'label',
      '--arch',
      arch,
    );
  await bench.overSeeds(
    'Bitcoin Alpha signs, ROC-AUC',
    'rocAuc',
    { least: 0.8 },
    await bench.dataset(sharedPath('data', 'bitcoin-alpha')),
    'sign',
    '--epochs',
    40,
  );
}
