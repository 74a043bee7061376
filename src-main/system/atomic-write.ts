import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { renamePatiently } from './rename.ts';

/** After a crash the path holds the old content or the new, never a part. */
export function writeFileAtomically(path: string, bytes: Uint8Array): void {
  const draft = `${path}.${String(process.pid)}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, bytes, { flush: true });
    renamePatiently(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
