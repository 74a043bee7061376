import { cli } from '../support/cli.ts';
import { type Bench, CRYSTALS, ENERGY, FRAMEWORKS, type Trained } from './harness.ts';

function summary({ epochs, minutes, val, peakMb }: Trained): string {
  return `validation ${val.mae.toFixed(4)}, ${epochs.length} epochs, ${minutes.toFixed(1)} min, ${peakMb.toFixed(0)} MB`;
}

export async function defaultOnCrystals(bench: Bench): Promise<void> {
  const run = await bench.train(await bench.dataset(CRYSTALS), ENERGY, '--minutes', 20);
  bench.report('formation energy, test MAE (eV/atom)', run.test.mae, { most: 0.045, detail: summary(run) });
  bench.report('the same of composition only', run.baselines.composition.mae);
}

export async function defaultOnFrameworkGaps(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(FRAMEWORKS);
  const gap = await bench.train(dataset, 'band_gap', '--minutes', 20);
  bench.report('band gap, test MAE (eV)', gap.test.mae, { most: 0.4, detail: summary(gap) });
}

export async function defaultOnFrameworkHulls(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(FRAMEWORKS);
  const hull = await bench.train(dataset, 'energy_above_hull', '--minutes', 8);
  bench.report('hull energy, test MAE (eV/atom)', hull.test.mae, { detail: summary(hull) });
  bench.ratio('the same against composition only', hull.test.mae, hull.baselines.composition.mae, {
    most: 0.75,
  });
}

export async function defaultOnSample(bench: Bench): Promise<void> {
  await cli(bench.workspace, 'import', '--sample', 'alloys', '--dataset', 'alloys');
  const run = await bench.train('alloys', ENERGY);
  bench.report('seconds to train', 60 * run.minutes, { most: 60 });
  bench.ratio('test MAE against composition only', run.test.mae, run.baselines.composition.mae);
}
