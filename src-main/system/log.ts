import { appendFileSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { renamePatiently } from './rename.ts';

const MOST_BYTES = 1_000_000;

/** The latest messages and the ones before them, in two files of at most `MOST_BYTES` each. Losing them is no reason to fail. */
export class Log {
  readonly path: string;
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
    this.path = join(folder, 'latticework.log');
  }

  write(text: string): void {
    const entry = Buffer.from(`${new Date().toISOString()} ${text.trimEnd()}\n`).subarray(-MOST_BYTES);
    try {
      mkdirSync(this.folder, { recursive: true });
      if ((statSync(this.path, { throwIfNoEntry: false })?.size ?? 0) + entry.length > MOST_BYTES)
        renamePatiently(this.path, join(this.folder, 'latticework.old.log'));
      appendFileSync(this.path, entry);
    } catch {
      // There is nowhere left to say so.
    }
  }
}
