import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

/** Runs a command line of our own in the project's folder, and ends this script if it fails. */
export function runOrExit(command: string, output: 'inherit' | 2 = 'inherit'): void {
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', output, 'inherit'] });
  if (status !== 0) process.exit(status ?? 1);
}
