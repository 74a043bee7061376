import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const LAUNCHER = join(import.meta.dirname, '..', '..', 'bin', 'latticework.js');

export interface Running<Line> {
  readonly child: ChildProcessWithoutNullStreams;
  /** The first line that passes the test. */
  lineWhere(test: (line: Line) => boolean): Promise<Line>;
  readonly ended: Promise<{ code: number | null; lines: Line[]; errors: string }>;
}

/** Runs a program that prints JSON Lines, in a process group of its own. */
export function startJsonLines<Line>(program: string, args: readonly string[]): Running<Line> {
  const child = spawn(program, args, { detached: true, env: { ...process.env, FORCE_COLOR: undefined } });
  const lines: Line[] = [];
  let errors = '';
  const output = createInterface(child.stdout).on('line', (line) => lines.push(JSON.parse(line) as Line));
  child.stderr.on('data', (text: Buffer) => (errors += text.toString()));
  const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, lines, errors }));
  const lineWhere = async (test: (line: Line) => boolean): Promise<Line> => {
    for (;;) {
      const found = lines.find(test);
      if (found !== undefined) return found;
      if (!Array.isArray(await Promise.race([once(output, 'line'), ended])))
        throw new Error(`It ended first: ${errors}`);
    }
  };
  return { child, lineWhere, ended };
}

/** The built command line, as a user runs it. */
export function startCli<Line>(workspace: string, ...args: (string | number)[]): Running<Line> {
  return startJsonLines(process.execPath, [
    LAUNCHER,
    '--workspace',
    workspace,
    '--json',
    ...args.map(String),
  ]);
}

export async function linesOf<Line>({ ended }: Running<Line>): Promise<Line[]> {
  const { code, lines, errors } = await ended;
  if (code !== 0) throw new Error(`Exit code ${String(code)}: ${errors}`);
  return lines;
}

export function cli<Line>(workspace: string, ...args: (string | number)[]): Promise<Line[]> {
  return linesOf(startCli(workspace, ...args));
}
