import { execFile, execFileSync } from 'node:child_process';
import { promisify } from 'node:util';
import { sum } from '../../src-main/base/statistics.ts';
import { formatNumber } from '../../src-main/base/text.ts';
import { cli, linesOf, startCli, startJsonLines } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';

export const CRYSTALS = sharedPath('data', 'mp-crystals', 'crystals.extxyz.gz');
export const ENERGY = 'formation_energy_per_atom';

interface Scored {
  readonly mae: number;
}

export interface EpochLine {
  readonly trainPerSecond: number;
  readonly predictPerSecond: number;
  readonly memoryMb: number;
  readonly val: Scored;
}

interface ResultLine {
  readonly val: Scored;
  readonly test: Scored;
  readonly baselines: { readonly composition: Scored };
}

export interface Trained extends ResultLine {
  readonly epochs: readonly EpochLine[];
  /** Of the whole command, from start to exit. */
  readonly minutes: number;
  /** The largest sum of the resident memory of all its processes, sampled every two seconds. */
  readonly peakMb: number;
}

export interface PeerLine {
  readonly epoch?: number;
  readonly train_per_s: number;
  readonly predict_per_s: number;
  readonly val_mae: number;
}

async function residentMb(group: number | undefined): Promise<number> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pgid=,rss=']);
  const rows = stdout.split('\n').map((row) => row.trim().split(/\s+/).map(Number));
  return sum(rows.filter(([owner]) => owner === group).map(([, kilobytes]) => kilobytes)) / 1024;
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
    if (!this.imported.has(name)) await cli(this.workspace, 'import', file, '--dataset', name, ...(limit ? ['--limit', limit] : []));
    this.imported.add(name);
    return name;
  }

  async train(dataset: string, target: string, ...flags: (string | number)[]): Promise<Trained> {
    const start = performance.now();
    const running = startCli<EpochLine & ResultLine>(this.workspace, 'train', '--dataset', dataset, '--target', target, ...flags);
    let peakMb = 0;
    const sampler = setInterval(() => void residentMb(running.child.pid).then((now) => (peakMb = Math.max(peakMb, now))), 2000);
    try {
      const lines = await linesOf(running);
      return { ...lines[lines.length - 1], epochs: lines.slice(0, -1), minutes: (performance.now() - start) / 60_000, peakMb };
    } finally {
      clearInterval(sampler);
    }
  }

  /** The lines of the peer's epochs. */
  async peer(script: string, ...args: (string | number)[]): Promise<PeerLine[]> {
    const python = execFileSync('bash', [sharedPath('peers', 'setup.sh')], { encoding: 'utf8' }).trim();
    const lines = await linesOf(startJsonLines<PeerLine>(python, [script, CRYSTALS, ...args.map(String)]));
    return lines.filter(({ epoch }) => epoch !== undefined);
  }

  report(name: string, value: number, { least, most, detail }: { least?: number; most?: number; detail?: string } = {}): void {
    const isMet = value >= (least ?? -Infinity) && value <= (most ?? Infinity);
    const bound = least === undefined ? most !== undefined && `at most ${formatNumber(most)}` : `at least ${formatNumber(least)}`;
    this.misses += Number(!isMet);
    console.log([`  ${name}: ${formatNumber(value)}`, detail && `(${detail})`, bound && `[${bound}: ${isMet ? 'met' : 'MISSED'}]`].filter(Boolean).join('  '));
  }

  ratio(name: string, ours: number, theirs: number, bounds: { least?: number; most?: number } = {}): void {
    this.report(name, ours / theirs, { ...bounds, detail: `${formatNumber(ours)} against ${formatNumber(theirs)}` });
  }
}
