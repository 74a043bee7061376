// Large outputs of VASP, made by repeating the ionic steps of real ones.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { isFailure } from '../../src-main/formats/read-structures.ts';
import { ASE_PYTHON, NO_ASE } from '../support/ase.ts';
import { linesOf, startJsonLines } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';
import type { Bench } from './harness.ts';

interface Output {
  /** As ASE calls it. */
  readonly format: 'vasp-xml' | 'vasp-out';
  readonly head: string;
  readonly steps: string;
  readonly tail: string;
}

interface Reading {
  /** Of the processor, over all threads. */
  readonly seconds: number;
  readonly frames: number;
  readonly energy: number;
}

const [TIMED_BYTES, HUGE_BYTES] = [100e6, 2 ** 30];

function sharedText(...path: string[]): string {
  const bytes = readFileSync(sharedPath('calculations', ...path));
  return String(path.join().endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

function cut(format: Output['format'], text: string, start: number, end: number): Output {
  return { format, head: text.slice(0, start), steps: text.slice(start, end), tail: text.slice(end) };
}

function vasprun(name: string, edit = (text: string): string => text): Output {
  const text = edit(sharedText('vasprun', name));
  return cut('vasp-xml', text, text.indexOf(' <calculation>'), text.indexOf(' <structure name="finalpos"'));
}

function outcar(name: string): Output {
  const text = sharedText('outcar', name);
  const start = text.lastIndexOf('\n', text.indexOf(' Iteration '));
  return cut('vasp-out', text, start, text.indexOf('\n', text.lastIndexOf('LOOP+')));
}

function withoutBands(text: string): string {
  return text.replace(/ *<(dos|eigenvalues)>.*?<\/\1>\n/gs, '');
}

/** As if each step had a density of states for each of 64 atoms. */
function withPartialDos(text: string): string {
  return text.replace(
    /<total>(.*?)<\/total>/gs,
    (total, rows: string) => `${total}<partial>${rows.repeat(64)}</partial>`,
  );
}

function outputs(): Record<string, Output> {
  return {
    'vasprun.xml, dynamics of 64 atoms': vasprun('vasprun.md.xml.gz', withoutBands),
    'vasprun.xml, dynamics of 291 atoms with bands': vasprun('vasprun_9.xml'),
    'vasprun.xml, one atom with bands': vasprun('relaxation.xml.gz'),
    'vasprun.xml, partial densities of states': vasprun('vasprun.md.xml.gz', withPartialDos),
    'OUTCAR, dynamics of 6 atoms': outcar('OUTCAR.h2o.md'),
    'OUTCAR, one atom with bands': outcar('OUTCAR.relaxation'),
  };
}

function write(folder: string, { format, head, steps, tail }: Output, bytes: number): string {
  const path = join(folder, format === 'vasp-xml' ? 'vasprun.xml' : 'OUTCAR');
  writeFileSync(path, head);
  for (let size = 0; size < bytes; size += steps.length) appendFileSync(path, steps);
  appendFileSync(path, tail);
  return path;
}

async function readOurselves(path: string): Promise<Reading> {
  const start = process.cpuUsage();
  let [frames, energy] = [0, NaN];
  for await (const frame of readFiles([path])) {
    if (isFailure(frame)) throw new Error(frame.reason);
    [frames, energy] = [frames + 1, Number(frame.labels.get('energy'))];
  }
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, frames, energy };
}

export async function speedAgainstAse(bench: Bench, bytes = TIMED_BYTES): Promise<void> {
  if (ASE_PYTHON === undefined) throw new Error(`There is no peer: ${NO_ASE}.`);
  const script = join(import.meta.dirname, '..', 'peers', 'read_calculation.py');
  for (const [name, output] of Object.entries(outputs())) {
    const path = write(bench.workspace, output, bytes);
    const ours = await readOurselves(path);
    const [theirs] = await linesOf(startJsonLines<Reading>(ASE_PYTHON, [script, path, output.format]));
    if (ours.frames !== theirs.frames || !(Math.abs(ours.energy - theirs.energy) < 1e-6))
      throw new Error(`${name}: we read ${JSON.stringify(ours)}, and ASE ${JSON.stringify(theirs)}.`);
    const rate = ({ seconds }: Reading): number => bytes / 1e6 / seconds;
    bench.ratio(`${name}: MB a second, against ASE`, rate(ours), rate(theirs), { least: 3 });
    rmSync(path);
  }
}

export async function memoryForHugeOutputs(bench: Bench): Promise<void> {
  for (const output of [vasprun('vasprun.md.xml.gz', withoutBands), outcar('OUTCAR.h2o.md')]) {
    const path = write(bench.workspace, output, HUGE_BYTES);
    for (const [command, ...flags] of [['inspect'], ['import', '--dataset', output.format]]) {
      const { peakMb, seconds } = await bench.measure(command, path, ...flags);
      bench.report(`peak memory to ${command} 1 GB of ${output.format} (MB)`, peakMb, {
        most: 500,
        detail: `${seconds.toFixed(0)} s`,
      });
    }
    rmSync(path);
  }
}

export async function readingCalculations(bench: Bench): Promise<void> {
  await speedAgainstAse(bench);
  await memoryForHugeOutputs(bench);
}
