import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it, vi } from 'vitest';
import { withWorkbench } from '../../src-main/cli/session.ts';
import { folderWith } from '../support/files.ts';

/** Resolves to the folder that the command worked in. */
async function run(workspace, name, ...flags) {
  const program = new Command().option('--workspace <dir>');
  const command = program
    .command(name)
    .option('--preview')
    .action(() => undefined);
  await program.parseAsync([...(workspace ? ['--workspace', workspace] : []), name, ...flags], {
    from: 'user',
  });
  return withWorkbench(command, ({ folder }) => folder);
}

it.each(['list', 'runs', 'export', 'train', 'screen'])(
  '%s makes no workspace of a mistyped name',
  async (name) => {
    const parent = folderWith({ 'notes.txt': '' });
    await expect(run(join(parent, 'typo'), name)).rejects.toThrow(
      /no workspace in .*typo: there is no such folder/,
    );
    await expect(run(parent, name)).rejects.toThrow(/it has no catalogue/);
    expect(readdirSync(parent)).toEqual(['notes.txt']);
  },
);

it('leaves nothing behind for a command that needs no workspace', async () => {
  const named = join(folderWith(), 'new');
  const used = [await run(named, 'download'), await run(named, 'import', '--preview')];
  expect([named, ...used].filter(existsSync)).toEqual([]);
});

it('makes the workspace for an import, and the default one on a first run', async () => {
  const [named, usual] = ['new', 'usual'].map((name) => join(folderWith(), name));
  expect([await run(named, 'import'), await run(named, 'list')]).toEqual([named, named]);
  vi.stubEnv('LATTICEWORK_WORKSPACE', usual);
  expect(await run(undefined, 'list').finally(() => vi.unstubAllEnvs())).toBe(usual);
});
