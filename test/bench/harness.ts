import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { mean, sum } from '../../src-main/base/statistics.ts';
import { formatNumber } from '../../src-main/base/text.ts';
import { cli, linesOf, startCli, startJsonLines } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';

export const CRYSTALS = sharedPath('data', 'mp-crystals', 'crystals.extxyz.gz');
export const FRAMEWORKS = sharedPath('data', 'qmof', 'qmof-5000.extxyz.gz');
export const ENERGY = 'formation_energy_per_atom';

export type Scored = Readonly<Record<'mae' | 'mse' | 'rmse' | 'accuracy' | 'rocAuc', number>>;

export interface EpochLine {
  readonly trainPerSecond: number;
  readonly predictPerSecond: number;
  readonly memoryMb: number;
  readonly val: Scored;
}

interface ResultLine {
  readonly val: Scored;
  readonly test: Scored;
  readonly baselines: Readonly<
    Record<'composition' | 'mean' | 'lastValue' | 'historicalMean' | 'interpolation', Scored>
  >;
  /** Over all targets, if there are several. */
  readonly overall?: ResultLine;
}

export interface Trained extends ResultLine {
  /** The largest resident memory of all the command's processes together, sampled twice a second. */
  readonly peakMb: number;
  readonly epochs: readonly EpochLine[];
  /** Of the whole command, from start to exit. */
  readonly minutes: number;
}

interface Measured<Line> {
  readonly lines: Line[];
  readonly seconds: number;
  readonly peakMb: number;
}

export interface PeerLine {
  readonly epoch?: number;
  readonly train_per_s: number;
  readonly predict_per_s: number;
  readonly val_mae: number;
}

/** Of the process and all below it. Linux only, as the peers are. */
export function residentMb(pid: string): number {
  try {
    const kilobytes = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return kilobytes / 1024 + sum(children.map(residentMb));
  } catch {
    return 0;
  }
}

export function peerPython(): string {
  return (
    process.env.LATTICEWORK_PEER_PYTHON ??
    execFileSync('bash', [sharedPath('peers', 'setup.sh')], { encoding: 'utf8' }).trim()
  );
}

export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Runs the built command line and the peers, one thing at a time, and prints each figure beside its target. */
export class Bench {
  readonly workspace: string;
  misses = 0;
  private readonly imported = new Set<string>();

  constructor(workspace: string) {
    this.workspace = workspace;
  }

  async dataset(file: string, limit?: number): Promise<string> {
    const name = `${file.slice(-40)} ${limit ?? 'all'}`;
    if (!this.imported.has(name))
      await cli(this.workspace, 'import', file, '--dataset', name, ...(limit ? ['--limit', limit] : []));
    this.imported.add(name);
    return name;
  }

  /** One command, from start to exit. */
  async measure<Line>(...args: (string | number)[]): Promise<Measured<Line>> {
    const [start, running] = [performance.now(), startCli<Line>(this.workspace, ...args)];
    let peakMb = 0;
    const sampler = setInterval(
      () => (peakMb = Math.max(peakMb, residentMb(String(running.child.pid)))),
      500,
    );
    try {
      return { lines: await linesOf(running), seconds: (performance.now() - start) / 1000, peakMb };
    } finally {
      clearInterval(sampler);
    }
  }

  async train(dataset: string, target: string, ...flags: (string | number)[]): Promise<Trained> {
    const { lines, seconds, peakMb } = await this.measure<EpochLine & ResultLine>(
      'train',
      '--dataset',
      dataset,
      '--target',
      target,
      ...flags,
    );
    return { ...lines[lines.length - 1], epochs: lines.slice(0, -1), minutes: seconds / 60, peakMb };
  }

  /** The lines of the peer's epochs. */
  async peer(script: string, ...args: (string | number)[]): Promise<PeerLine[]> {
    const lines = await linesOf(
      startJsonLines<PeerLine>(peerPython(), [script, CRYSTALS, ...args.map(String)]),
    );
    return lines.filter(({ epoch }) => epoch !== undefined);
  }

  report(
    name: string,
    value: number,
    { least, most, detail }: { least?: number; most?: number; detail?: string } = {},
  ): void {
    const isMet = value >= (least ?? -Infinity) && value <= (most ?? Infinity);
    const bound =
      least === undefined
        ? most !== undefined && `at most ${formatNumber(most)}`
        : `at least ${formatNumber(least)}`;
    this.misses += Number(!isMet);
    console.log(
      [
        `  ${name}: ${formatNumber(value)}`,
        detail && `(${detail})`,
        bound && `[${bound}: ${isMet ? 'met' : 'MISSED'}]`,
      ]
        .filter(Boolean)
        .join('  '),
    );
  }

  /** Three runs that differ in their seed and their split's. Reports the mean of a test metric. */
  async overSeeds(
    name: string,
    metric: keyof Scored,
    bounds: { least?: number; most?: number },
    ...args: Parameters<Bench['train']>
  ): Promise<void> {
    const runs: Trained[] = [];
    for (const seed of [0, 1, 2])
      runs.push(await this.train(...args, '--seed', seed, '--split-seed', seed, '--device', 'cpu'));
    const values = runs.map((run) => (run.overall ?? run).test[metric]);
    const longest = Math.max(...runs.map(({ minutes }) => minutes));
    this.report(name, mean(values), {
      ...bounds,
      detail: `${values.map(formatNumber).join(', ')}; at most ${(60 * longest).toFixed(0)} s`,
    });
  }

  ratio(name: string, ours: number, theirs: number, bounds: { least?: number; most?: number } = {}): void {
    this.report(name, ours / theirs, {
      ...bounds,
      detail: `${formatNumber(ours)} against ${formatNumber(theirs)}`,
    });
  }
}
