// Fetches what the installer of @tensorflow/tfjs-node-gpu would, but through the user's proxy and into a folder of theirs.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { UserError } from '../base/errors.ts';
import type { ShareListener } from '../formats/records.ts';
import { renamePatiently } from '../system/rename.ts';
import { download } from './download.ts';
import { addressOf } from './published.ts';

const STORAGE = 'https://storage.googleapis.com';

/** Google lists no hashes for them. The binding finds the library by this layout. `end` is its share of the progress. */
const ARCHIVES = [
  {
    from: 'tf-builds/pre-built-binary/napi-v8/4.22.0',
    file: 'GPU-linux-4.22.0.tar.gz',
    into: 'lib',
    holds: 'napi-v8/tfjs_binding.node',
    end: 0.01,
  },
  {
    from: 'tensorflow/libtensorflow',
    file: 'libtensorflow-gpu-linux-x86_64-2.9.1.tar.gz',
    into: 'deps',
    holds: 'lib/libtensorflow.so.2',
    end: 1,
  },
];

/** For Linux on x64. `folder` appears only when it is whole. */
export async function fetchTensorFlow(
  folder: string,
  signal: AbortSignal,
  onShare: ShareListener,
): Promise<void> {
  if (existsSync(folder)) return;
  const draft = `${folder}.${String(process.pid)}.tmp`;
  try {
    let start = 0;
    for (const { from, file, into, holds, end } of ARCHIVES) {
      const [archive, target] = [join(draft, file), join(draft, into)];
      mkdirSync(target, { recursive: true });
      await download(
        addressOf({ url: `${STORAGE}/${from}/${file}`, file }),
        archive,
        signal,
        (share) => {
          onShare(start + share * (end - start));
        },
        { resume: true },
      );
      await promisify(execFile)('tar', ['--no-same-owner', '-xzf', file, '-C', into], {
        cwd: draft,
        signal,
      }).catch((error: unknown) => {
        const said = (error as { stderr?: string }).stderr?.trim().split('\n')[0];
        throw new UserError(`${file} cannot be unpacked (${said ?? 'tar is missing'}).`);
      });
      if (!existsSync(join(target, holds))) throw new UserError(`${file} does not hold ${holds}.`);
      rmSync(archive);
      start = end;
    }
    renamePatiently(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
