import { renameSync, statSync } from 'node:fs';
import { errorCode } from '../base/errors.ts';

/** A virus scanner may hold a large new file for about this long. */
const PATIENCE_MS = 60_000;

const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];

function mayPass(error: unknown, to: string): boolean {
  return (
    process.platform === 'win32' &&
    IN_USE.includes(errorCode(error) ?? '') &&
    // A folder in the way gives the same code, and stays.
    statSync(to, { throwIfNoEntry: false })?.isDirectory() !== true
  );
}

/** Windows refuses to rename while any program has either file open, so this waits for that to end. */
export function renamePatiently(from: string, to: string): void {
  const startedAt = performance.now();
  for (let waitMs = 5; ; waitMs = Math.min(2 * waitMs, 200)) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!mayPass(error, to) || performance.now() - startedAt > PATIENCE_MS) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
  }
}
