// Puts an installed app's "latticework" command where a terminal finds it.
import { chmodSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { copyAppInto } from './app-copy.ts';
import { writeFileAtomically } from './atomic-write.ts';
import { appFolder, dataFolder } from './installation.ts';

/** Returns its path. Neither folder needs an administrator, and Windows has its one on the PATH. */
export async function installCommand(): Promise<string> {
  // An AppImage's files are gone when it ends.
  const folder = process.env.APPIMAGE === undefined ? appFolder : await copyAppInto(dataFolder());
  const launcher = join(folder, 'bin', 'latticework');
  const [path, script] =
    process.platform === 'win32'
      ? [
          join(dirname(dataFolder()), 'Microsoft', 'WindowsApps', 'latticework.cmd'),
          `@chcp 65001 >nul\r\n@"${launcher.replaceAll('%', '%%')}.cmd" %*\r\n`,
        ]
      : [
          join(homedir(), '.local', 'bin', 'latticework'),
          `#!/bin/sh\nexec '${launcher.replaceAll("'", String.raw`'\''`)}' "$@"\n`,
        ];
  writeFileAtomically(path, Buffer.from(script));
  chmodSync(path, 0o755);
  return path;
}
