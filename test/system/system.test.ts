import fs, { readdirSync, readFileSync, statSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { restoreBackup } from '../../src-main/store/backup.ts';
import { writeFileAtomically } from '../../src-main/system/atomic-write.ts';
import { Log } from '../../src-main/system/log.ts';
import { outlivingParent } from '../../src-main/system/processes.ts';
import { saveExport } from '../../src-main/workbench/export-files.ts';
import { folderWith } from '../support/files.ts';
import { workbenchWithAlloys } from '../support/workbench.ts';

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

/** As on Windows beside a virus scanner: each file's first renames are refused. */
function refuseRenames(platform) {
  const [rename, refusals] = [fs.renameSync, new Map()];
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    const code = ['EPERM', 'EBUSY', 'EACCES'][refusals.get(from) ?? 0];
    refusals.set(from, (refusals.get(from) ?? 0) + 1);
    if (code !== undefined) throw Object.assign(new Error(code), { code });
    rename(from, to);
  });
  syncBuiltinESMExports();
  return refusals;
}

it('files, backups and exports wait for a rename that Windows refuses for a while', async () => {
  const [workbench, folder] = [await workbenchWithAlloys(2), folderWith({ model: 'old' })];
  const refusals = refuseRenames('win32');
  writeFileAtomically(join(folder, 'model'), Buffer.from('new'));
  await workbench.upkeep.backUp(join(folder, 'backup.tar.gz'));
  await restoreBackup(join(folder, 'backup.tar.gz'), join(folder, 'restored'));
  await saveExport(
    workbench.exporting.open({ dataset: 'set', format: 'extxyz' }),
    join(folder, 'set.extxyz'),
  );
  expect([
    readFileSync(join(folder, 'model'), 'utf8'),
    readdirSync(folder).sort(),
    [...refusals.values()],
  ]).toEqual(['new', ['backup.tar.gz', 'model', 'restored', 'set.extxyz'], [4, 4, 4, 4]]);
});

it('elsewhere a refused rename fails at once, and the old file stays', () => {
  const path = join(folderWith({ model: 'old' }), 'model');
  refuseRenames('linux');
  expect(() => writeFileAtomically(path, Buffer.from('new'))).toThrow('EPERM');
  expect(readFileSync(path, 'utf8')).toBe('old');
});

it('on Windows a job is not tied to its parent’s life, and opens no console', () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  expect(outlivingParent()).toEqual({ detached: true, windowsHide: true });
});

it('the log keeps the latest lines in two files of a megabyte at most', () => {
  const folder = folderWith();
  const log = new Log(folder);
  for (const length of [3e6, ...Array(50).fill(1e5)]) log.write('x'.repeat(length));
  log.write('the last');
  expect(readdirSync(folder).map((name) => statSync(join(folder, name)).size <= 1e6)).toEqual([true, true]);
  expect(readFileSync(log.path, 'utf8')).toMatch(/the last\n$/);
});
