import { copyFileSync, cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/commands.ts';
import { folderWith } from '../support/files.ts';
import { expectMainJob, run } from '../support/main-job.ts';
import { isThorough } from '../support/thorough.ts';

async function install(source) {
  const folder = folderWith({ 'package.json': '{ "type": "module" }' });
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  await expectMainJob([join(folder, 'node_modules', '.bin', 'latticework')]);
  return folder;
}

describe.runIf(isThorough)(
  'installed outside the checkout, on the machine’s own Node',
  { timeout: 600_000 },
  () => {
    it('works from npm pack, and its library runs the example and has its types', async () => {
      const packed = folderWith();
      await run(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', packed);
      const folder = await install(join(packed, readdirSync(packed)[0]));

      const example = join(folder, 'node_modules', 'latticework', 'examples', 'gated-layer.ts');
      copyFileSync(example, join(folder, 'example.ts'));
      const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules', '@types')];
      await run(
        folder,
        join(ROOT, 'node_modules', '.bin', 'tsc'),
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        ...types,
        'example.ts',
      );
      const command = [join(folder, 'node_modules', '.bin', 'latticework'), '--workspace', 'w'];
      await run(folder, ...command, 'import', '--sample', 'alloys', '--limit', '60', '--dataset', 'set');
      await run(folder, ...command, 'export', '--dataset', 'set', '--out', 'set.extxyz');
      const result = JSON.parse(
        await run(
          folder,
          'node',
          'example.js',
          'set.extxyz',
          'formation_energy_per_atom',
          'gated.safetensors',
        ),
      );
      expect(result.test.mae).toBeLessThan(0.1);
    });

    it('works from a git URL', async () => {
      const repository = folderWith();
      for (const name of (await run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard'))
        .trim()
        .split('\n'))
        cpSync(join(ROOT, name), join(repository, name));
      const git = (...args) =>
        run(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@localhost', ...args);
      for (const step of [['init'], ['add', '.'], ['commit', '--message', 'All']]) await git(...step);
      expect(
        readdirSync(join(await install(`git+file://${repository}`), 'node_modules', 'latticework')),
      ).not.toContain('src-main');
    });
  },
);
