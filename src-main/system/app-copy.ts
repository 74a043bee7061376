// An installed app may lie where only this computer sees it, or, as an AppImage, only while it runs.
import { existsSync, readFileSync } from 'node:fs';
import { cp, mkdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { describeError, UserError } from '../base/errors.ts';
import { appFolder, builtPaths, productVersion } from './installation.ts';
import { renamePatiently } from './rename.ts';

/** Returns the copy's folder, which is inside `parent`. Each build is copied once, and appears only when it is whole. */
export async function copyAppInto(parent: string): Promise<string> {
  const build = readFileSync(builtPaths.stamp, 'utf8').slice(0, 8);
  const copy = join(parent, ['latticework', productVersion(), build, process.arch].join('-'));
  if (existsSync(copy)) return copy;
  const draft = `${copy}.${String(process.pid)}.tmp`;
  try {
    // A read-only folder would give a copy that cannot be filled or removed, so folders are made anew.
    await cp(appFolder, draft, {
      recursive: true,
      filter: async (from, to) => {
        if ((await stat(from)).isDirectory()) await mkdir(to, { recursive: true });
        return true;
      },
    });
    renamePatiently(draft, copy);
  } catch (error) {
    // Another process may have finished first.
    if (!existsSync(copy))
      throw new UserError(`Cannot copy Latticework to ${parent}: ${describeError(error)}.`);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return copy;
}
