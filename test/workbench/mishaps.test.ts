import { execFile } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { walkBytes } from '../../src-main/formats/containers/walk-inputs.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith, frameOf, zipOf } from '../support/files.ts';
import { ENERGY, importInto, openWorkbench, workbenchWithAlloys } from '../support/workbench.ts';

const COUNT = 4000;

function manyFrames(first = 'Cs') {
  const frames = Array.from({ length: COUNT }, (_, index) =>
    frameOf(`id=${first}${index} gap=${index}`, { first, a: 4 + index / 100 }),
  );
  return join(folderWith({ 'many.xyz': frames.join('') }), 'many.xyz');
}

async function workspaceWithEarlierWork() {
  const workbench = openWorkbench();
  await importInto(workbench, { sample: 'textbook', dataset: 'earlier' });
  await workbench.close();
  return workbench.folder;
}

function withFilesUpTo(kilobytes, folder, ...args) {
  const command = [process.execPath, 'bin/latticework.js', '--workspace', folder, ...args];
  return promisify(execFile)('/bin/bash', ['-c', `ulimit -f ${kilobytes}; exec "$@"`, '-', ...command]);
}

/** Every entry has its structure and its label, and importing again completes the set. */
async function expectWhole(folder, path) {
  const workbench = openWorkbench(folder);
  const { imported, alreadyPresent } = await importInto(workbench, { paths: [path] });
  expect(imported + alreadyPresent).toBe(COUNT);
  expect(imported).toBeGreaterThan(0);
  const entries = ['earlier', 'set'].flatMap((dataset) => [...workbench.browsing.everyEntry(dataset)]);
  expect(entries).toHaveLength(textbookCrystals().length + COUNT);
  expect(entries.filter(({ labels }) => Object.fromEntries(labels).gap >= 0)).toHaveLength(COUNT);
  expect(entries.every(({ entry }) => workbench.browsing.entry(entry).structure.positions.length > 0)).toBe(
    true,
  );
}

it.skipIf(process.platform === 'win32')('loses nothing to a kill in mid-import', async () => {
  const [folder, path] = [await workspaceWithEarlierWork(), manyFrames()];
  const pack = join(folder, 'structures', 'values.pack');
  const before = statSync(pack).size;
  const { child, ended } = startCli(folder, 'import', path, '--dataset', 'set');
  await vi.waitUntil(() => statSync(pack).size > before, { timeout: 60_000, interval: 2 });
  process.kill(-child.pid, 'SIGKILL');
  await ended;
  await expectWhole(folder, path);
});

it.skipIf(!existsSync('/bin/bash'))(
  'loses nothing when files can grow no further, and says why it stopped @slow',
  async () => {
    const [folder, path] = [await workspaceWithEarlierWork(), manyFrames()];
    const limited = withFilesUpTo(700, folder, 'import', path, '--dataset', 'set');
    await expect(limited).rejects.toMatchObject({ stderr: expect.stringMatching(/disk/) });
    await expectWhole(folder, path);
  },
);

// The first limit stops the checkpoint, and the second the catalogue, which then cannot even record the failure.
it.skipIf(!existsSync('/bin/bash')).each([100, 400])(
  'stops training in one sentence when files end at %i kB, and can resume @slow',
  async (kilobytes) => {
    const workbench = await workbenchWithAlloys(12);
    await workbench.close();
    const flags = `--dataset set --target ${ENERGY} --epochs 60 --width 16 --layers 1 --workers 1 --device cpu`;
    const { stderr } = await withFilesUpTo(kilobytes, workbench.folder, 'train', ...flags.split(' ')).catch(
      (error) => error,
    );
    expect(stderr).toMatch(/^Run 1: .*\n(?: {2}\S.*\n)*The disk [^.]*\. To go on: latticework resume 1\n$/);
    expect((await cli(workbench.folder, 'resume')).at(-1)).toMatchObject({ run: 1, status: 'finished' });
  },
);

it('takes two imports at once from two programs @slow', async () => {
  const folder = await workspaceWithEarlierWork();
  const reports = await Promise.all(
    ['Cs', 'Rb'].map((first) => cli(folder, 'import', manyFrames(first), '--dataset', first)),
  );
  expect(reports.flat()).toMatchObject([{ imported: COUNT }, { imported: COUNT }]);
});

it.each([
  [
    'bomb.xyz.gz',
    () => Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(2 ** 20)))),
    'unpacks to more than 200 times',
  ],
  [
    'deep.zip',
    () => [1, 2, 3, 4, 5].reduce((inner) => zipOf({ 'inner.zip': inner }), zipOf({ 'a.xyz': frameOf('') })),
    'deep',
  ],
])('refuses %s', async (name, bytesOf, reason) => {
  expect(await Array.fromAsync(walkBytes(name, bytesOf()))).toMatchObject([
    { error: { message: expect.stringContaining(reason) } },
  ]);
});
