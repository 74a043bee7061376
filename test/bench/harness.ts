import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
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

/** The largest sums over all of a command's processes, sampled twice a second. */
interface Memory {
  /** Resident. */
  peakMb: number;
  /** Resident, without the pages of mapped files, which the system takes back when it needs them. */
  ownMb: number;
}

export interface Trained extends ResultLine, Memory {
  readonly epochs: readonly EpochLine[];
  /** Of the whole command, from start to exit. */
  readonly minutes: number;
}

export interface PeerLine {
  readonly epoch?: number;
  readonly train_per_s: number;
  readonly predict_per_s: number;
  readonly val_mae: number;
}

/** The process and all below it. Linux only, as the peers are. */
function memoryOf(pid: string): Memory[] {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    const megabytes = (field: string): number =>
      Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return [{ peakMb: megabytes('VmRSS'), ownMb: megabytes('RssAnon') }, ...children.flatMap(memoryOf)];
  } catch {
    return [];
  }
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

  async train(dataset: string, target: string, ...flags: (string | number)[]): Promise<Trained> {
    const start = performance.now();
    const running = startCli<EpochLine & ResultLine>(
      this.workspace,
      'train',
      '--dataset',
      dataset,
      '--target',
      target,
      ...flags,
    );
    const peak: Memory = { peakMb: 0, ownMb: 0 };
    const sampler = setInterval(() => {
      const processes = memoryOf(String(running.child.pid));
      for (const kind of ['peakMb', 'ownMb'] as const)
        peak[kind] = Math.max(peak[kind], sum(processes.map((memory) => memory[kind])));
    }, 500);
    try {
      const lines = await linesOf(running);
      return {
        ...lines[lines.length - 1],
        epochs: lines.slice(0, -1),
        minutes: (performance.now() - start) / 60_000,
        ...peak,
      };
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

  ratio(name: string, ours: number, theirs: number, bounds: { least?: number; most?: number } = {}): void {
    this.report(name, ours / theirs, {
      ...bounds,
      detail: `${formatNumber(ours)} against ${formatNumber(theirs)}`,
    });
  }
}
