import { existsSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll, extractFile } from '@electron/asar';
import { build, DIR_TARGET, Platform } from 'electron-builder';
import { expect, it } from 'vitest';
import config from '../../electron-builder.config.ts';
import { ROOT } from '../../scripts/commands.ts';
import { folderWith } from '../support/files.ts';
import { expectMainJob } from '../support/main-job.ts';
import { isThorough } from '../support/thorough.ts';

it.runIf(isThorough && process.platform === 'linux')(
  'electron-builder accepts the configuration, and its layout runs the main job',
  { timeout: 600_000 },
  async () => {
    // An empty file stands for Electron, so its fuses cannot be set. Everything else is electron-builder's own work.
    const [electronDist, output] = [folderWith({ electron: '', version: '' }), folderWith()];
    const { validateConfiguration } = await import('app-builder-lib/out/util/config/config.js');
    await validateConfiguration(config, { isEnabled: false });
    await build({
      projectDir: ROOT,
      targets: Platform.LINUX.createTarget(DIR_TARGET),
      config: {
        ...config,
        electronDist,
        electronFuses: null,
        directories: { ...config.directories, output },
      },
    });
    const [folder] = ['linux-unpacked', 'linux-arm64-unpacked']
      .map((name) => join(output, name, 'resources'))
      .filter(existsSync);
    const archive = join(folder, 'app.asar');
    const { main } = JSON.parse(extractFile(archive, 'package.json'));
    for (const name of [main, 'out/preload/preload.cjs', 'out/renderer/index.html'])
      expect(extractFile(archive, name).equals(readFileSync(join(ROOT, name)))).toBe(true);
    expect(
      ['node', 'electron', 'vite'].filter((name) =>
        existsSync(join(`${archive}.unpacked`, 'node_modules', name)),
      ),
    ).toEqual([]);

    // Electron shows the archive as a folder; plain Node needs it to be one. The workers must come from beside it.
    renameSync(archive, join(folder, 'packed.asar'));
    symlinkSync(`${archive}.unpacked`, join(folder, 'packed.asar.unpacked'));
    extractAll(join(folder, 'packed.asar'), archive);
    for (const name of [
      'kernels.wasm',
      'main/job-process.js',
      'main/replica-thread.js',
      'main/prediction-process.js',
      '../resources',
    ])
      rmSync(join(archive, 'out', name), { recursive: true });
    await expectMainJob(process.execPath, join(archive, 'out', 'main', 'cli.js'));
  },
);
