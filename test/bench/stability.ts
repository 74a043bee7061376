import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src-main/base/random.ts';
import { cli } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';
import { type Bench, ENERGY, FRAMEWORKS, secondsFor } from './harness.ts';

/** Four to six elements from a few, so that every candidate has thousands of rivals. */
function crowdedTable(count: number, random: Random): string[] {
  const symbols = ['Li', 'Na', 'Fe', 'Co', 'Ni', 'P', 'S', 'O'];
  return Array.from({ length: count }, () => {
    const chosen = random.shuffled(symbols).slice(0, random.pick([2, 3, 4, 5, 6]));
    const formula = chosen.map((symbol) => symbol + String(random.pick([1, 2, 3, 4, 5, 7]))).join('');
    return `${formula},${(-random.between(0.5, 1) * Math.log(chosen.length)).toFixed(5)}`;
  });
}

/** The whole command: starting, reading both tables, and printing every row. */
export async function hullSpeed(bench: Bench): Promise<void> {
  const [header, ...rows] = readFileSync(sharedPath('data', 'mp-crystals', 'labels.csv'), 'utf8')
    .trim()
    .split('\n');
  const random = new Random(1);
  const cases = {
    'real phases': [header, rows.slice(0, 30_000), rows.slice(-10_000)],
    'phases of one system of eight elements': [
      `formula,${ENERGY}`,
      crowdedTable(30_000, random),
      crowdedTable(10_000, random),
    ],
  } as const;
  const [known, candidates] = ['known.csv', 'candidates.csv'].map((name) => join(bench.workspace, name));
  for (const [name, [heading, phases, newcomers]] of Object.entries(cases)) {
    writeFileSync(known, [heading, ...phases].join('\n'));
    writeFileSync(candidates, [heading, ...newcomers].join('\n'));
    const seconds = await secondsFor(() => cli(bench.workspace, 'hull', candidates, '--reference', known));
    bench.report(`seconds for 10,000 candidates against 30,000 ${name}`, seconds, { most: 10 });
  }
}

export async function fineTuning(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(sharedPath('data', 'perov-5', 'val.csv.gz'), 300);
  const fresh = await bench.train(dataset, 'heat_all');
  const tuned = await bench.train(dataset, 'heat_all', '--from', 'bundled');
  bench.ratio('validation MAE, fine-tuned against from nothing', tuned.val.mae, fresh.val.mae);
  bench.ratio('test MAE', tuned.test.mae, fresh.test.mae, { most: 1 });
}

export async function atomicCharges(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(FRAMEWORKS, 1000);
  const run = await bench.train(dataset, 'ddec_charge', '--epochs', 12);
  bench.ratio('test MAE (e) against each element’s mean', run.test.mae, run.baselines.composition.mae);
}
