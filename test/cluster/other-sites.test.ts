import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { folderWith } from '../support/files.ts';
import { trainAll, workbenchWithAlloys } from '../support/workbench.ts';

afterEach(() => vi.unstubAllEnvs());

it.skipIf(process.platform === 'win32')(
  'a run finishes in a hidden partition, despite the user’s squeue settings, a cancelling pre-emption and late files @slow',
  async () => {
    const [site, programs] = [folderWith(), folderWith()];
    const command = `exec "${process.execPath}" "${join(import.meta.dirname, 'stand-in-slurm.ts')}" "${site}"`;
    for (const name of ['sbatch', 'squeue'])
      writeFileSync(join(programs, name), `#!/bin/sh\n${command} ${name} "$@"\n`, { mode: 0o755 });
    vi.stubEnv('PATH', `${programs}:${process.env.PATH}`);
    vi.stubEnv('SQUEUE_PARTITION', 'another');
    const runs = await trainAll(await workbenchWithAlloys(20), { epochs: 1, cluster: { cpus: 1 } });
    expect([runs, readdirSync(site).sort()]).toMatchObject([
      [{ status: 'finished', hasModel: true }],
      ['1', '2', 'cache'],
    ]);
  },
);
