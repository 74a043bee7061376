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
import { importInto, openWorkbench } from '../support/workbench.ts';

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
  'loses nothing when files can grow no further, and says why it stopped',
  async () => {
    const [folder, path] = [await workspaceWithEarlierWork(), manyFrames()];
    const command = [
      process.execPath,
      'bin/latticework.js',
      '--workspace',
      folder,
      'import',
      path,
      '--dataset',
      'set',
    ];
    const limited = promisify(execFile)('/bin/bash', ['-c', 'ulimit -f 700; exec "$@"', '-', ...command]);
    await expect(limited).rejects.toMatchObject({ stderr: expect.stringMatching(/disk/) });
    await expectWhole(folder, path);
  },
);

it('takes two imports at once from two programs', async () => {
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
