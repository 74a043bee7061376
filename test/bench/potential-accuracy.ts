// Potentials trained with the default settings on published sets of frames.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { mean } from '../../src-main/base/statistics.ts';
import { formatNumber } from '../../src-main/base/text.ts';
import { computedValuesOf } from '../../src-main/formats/calculation-labels.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { isFailure } from '../../src-main/formats/read-structures.ts';
import { ASE_PYTHON } from '../support/ase.ts';
import { cli, linesOf, startJsonLines } from '../support/cli.ts';
import { potentialPath, sharedPath } from '../support/shared.ts';
import type { Bench } from './harness.ts';

type ForceErrors = Readonly<Record<'forceMae' | 'forceRmse', number>>;

interface Result {
  readonly run: number;
  readonly test: ForceErrors;
  readonly baselines: { readonly untuned?: ForceErrors };
}

const MINUTES = 4;

function detailOf({ forceRmse }: ForceErrors, seconds?: number): string {
  return `RMSE ${formatNumber(forceRmse)}${seconds === undefined ? '' : `, ${seconds.toFixed(0)} s`}`;
}

async function train(
  bench: Bench,
  dataset: string,
  ...flags: string[]
): Promise<Result & { seconds: number }> {
  const { lines, seconds } = await bench.measure<Result>(
    ...['train', '--dataset', dataset, '--target', 'potential', '--minutes', MINUTES, ...flags],
  );
  return { ...lines[lines.length - 1], seconds };
}

export async function elementalPotentials(bench: Bench): Promise<void> {
  const frames = gunzipSync(readFileSync(sharedPath('data', 'forces', 'mlearn.extxyz.gz')))
    .toString()
    .split(/^(?=\d+\s*\n)/m);
  for (const symbol of ['Si', 'Ge', 'Li', 'Mo']) {
    const file = join(bench.workspace, `${symbol}.extxyz`);
    writeFileSync(file, frames.filter((frame) => frame.includes(`element=${symbol} `)).join(''));
    const dataset = await bench.dataset(file);
    const [tuned, fresh] = [
      await train(bench, dataset, '--from', potentialPath()),
      await train(bench, dataset),
    ];
    const { untuned = tuned.test } = tuned.baselines;
    const most = (share: number): number | undefined =>
      ['Si', 'Ge'].includes(symbol) ? share * untuned.forceMae : undefined;
    bench.report(`${symbol}: force MAE untuned (eV/Å)`, untuned.forceMae, { detail: detailOf(untuned) });
    bench.report(`${symbol}: fine-tuned`, tuned.test.forceMae, {
      most: most(0.75),
      detail: detailOf(tuned.test, tuned.seconds),
    });
    bench.report(`${symbol}: from nothing`, fresh.test.forceMae, {
      most: most(1),
      detail: detailOf(fresh.test, fresh.seconds),
    });
    const script = join(import.meta.dirname, '..', 'peers', 'zuo_snap.py');
    const peers = startJsonLines<ForceErrors & { name: string }>(ASE_PYTHON ?? 'python3', [
      script,
      symbol,
      file,
    ]);
    for (const peer of await linesOf(peers))
      bench.report(`${symbol}: ${peer.name} of Zuo et al.`, peer.forceMae, { detail: detailOf(peer) });
  }
}

async function forceErrors(bench: Bench, file: string, run: number): Promise<ForceErrors> {
  const lines = await cli<{ forces: number[][] }>(bench.workspace, 'compute', file, '--potential', run);
  const actual = (await Array.fromAsync(readFiles([file]))).flatMap((record) =>
    isFailure(record) ? [] : [...(computedValuesOf(record).forces ?? [])],
  );
  const errors = lines.flatMap(({ forces }) => forces.flat()).map((force, at) => force - actual[at]);
  return {
    forceMae: mean(errors.map(Math.abs)),
    forceRmse: Math.sqrt(mean(errors.map((error) => error ** 2))),
  };
}

export async function acetylacetone(bench: Bench): Promise<void> {
  const fileOf = (name: string): string => sharedPath('data', 'forces', `acac-${name}.extxyz.gz`);
  const dataset = await bench.dataset(fileOf('train-300K'));
  for (const [name, flags] of Object.entries({
    'from nothing': [],
    'fine-tuned': ['--from', potentialPath()],
  })) {
    const { run, seconds } = await train(bench, dataset, '--test-share', '0.02', ...flags);
    for (const temperature of ['300K', '600K']) {
      const errors = await forceErrors(bench, fileOf(`test-${temperature}`), run);
      bench.report(`${name}, force MAE at ${temperature} (eV/Å)`, errors.forceMae, {
        detail: detailOf(errors, seconds),
      });
    }
  }
}
