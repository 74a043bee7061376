import { existsSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, expect, it } from 'vitest';
import { restoreBackup } from '../../src-main/store/backup.ts';
import { migrate, MIGRATIONS } from '../../src-main/store/migrations.ts';
import { Workbench } from '../../src-main/workbench/workbench.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith, tarGzOf } from '../support/files.ts';
import { importInto, labelsById, openWorkbench, QUICK, trainOne } from '../support/workbench.ts';

const backup = join(folderWith(), 'backup.tar.gz');
let original;

async function contentOf(workbench) {
  const { targets } = await workbench.predicting.predictEntry(7, 1);
  return { labels: labelsById(workbench), run: workbench.results.run(1), targets };
}

async function restored() {
  const folder = join(folderWith(), 'restored');
  await restoreBackup(backup, folder);
  return folder;
}

function spoil(path, share) {
  const bytes = readFileSync(path);
  writeFileSync(
    path,
    bytes.fill(0x55, Math.floor(share * bytes.length), Math.floor(share * bytes.length) + 40),
  );
}

beforeAll(async () => {
  const workbench = new Workbench(folderWith());
  await importInto(workbench, { sample: 'alloys', limit: 40 });
  await trainOne(workbench, { epochs: 1 });
  original = await contentOf(workbench);
  workbench.training.start({ ...QUICK, epochs: 2 });
  expect(await workbench.upkeep.backUp(backup)).toMatchObject({ structures: 40, runs: 2, lost: 0 });
  await workbench.close();
});

it('restores a backup that was taken during a job, and that job can be resumed', async () => {
  const workbench = openWorkbench(await restored());
  expect(await contentOf(workbench)).toEqual(original);
  expect(workbench.upkeep.check()).toEqual([]);
  await workbench.jobs.ended(workbench.training.resume(2).job);
  expect(workbench.results.run(2).status).toBe('finished');
});

it('overwrites nothing, and leaves nothing of a bad backup', async () => {
  await expect(restoreBackup(backup, folderWith({ 'notes.txt': 'mine' }))).rejects.toThrow(/not empty/);
  expect(() => openWorkbench().upkeep.backUp(backup)).toThrow(/exists already/);
  const whole = readFileSync(backup);
  const files = folderWith({
    cut: whole.subarray(0, whole.length - 100),
    text: 'hello',
    foreign: await tarGzOf({ '../escaped': 'x' }),
  });
  for (const [name, reason] of Object.entries({
    cut: /cut short/,
    text: /not a Latticework/,
    foreign: /not a Latticework/,
    absent: /no such file/,
  }))
    await expect(restoreBackup(join(files, name), join(files, 'new'))).rejects.toThrow(reason);
  expect(['new', 'escaped'].filter((name) => existsSync(join(files, name)))).toEqual([]);
});

it('finds each kind of damage, and repairs it', async () => {
  const folder = await restored();
  spoil(join(folder, 'structures', 'values.pack'), 0.5);
  rmSync(join(folder, 'runs', '1', 'model.safetensors'));
  writeFileSync(join(folder, 'runs', '1', 'checkpoint.safetensors'), 'half');
  writeFileSync(join(folder, 'old.123.tmp'), '');
  utimesSync(join(folder, 'old.123.tmp'), 0, 0);
  const workbench = openWorkbench(folder);
  expect(workbench.upkeep.check().map(({ problem }) => problem)).toEqual(
    [
      /structures? of "set" cannot be read/,
      /checkpoint of run 1/,
      /Cannot use the model/,
      /1 scratch file/,
    ].map((text) => expect.stringMatching(text)),
  );
  workbench.upkeep.check(true);
  expect(workbench.upkeep.check()).toEqual([]);
  await importInto(workbench, { sample: 'alloys', limit: 40 });
  expect(labelsById(workbench)).toEqual(original.labels);
});

it('rebuilds a destroyed index from the structures themselves', async () => {
  const folder = await restored();
  spoil(join(folder, 'structures', 'data.mdb'), 0);
  expect(await startCli(folder, 'list').ended).toMatchObject({
    code: 1,
    errors: expect.stringMatching(/check --repair/),
  });
  expect((await cli(folder, 'check', '--repair')).at(-1)).toEqual({ whole: true, repaired: 1 });
  expect(await contentOf(openWorkbench(folder))).toEqual(original);
});

it('migrates all steps or none, keeps the old catalogue, and refuses a newer one', async () => {
  const folder = await restored();
  const db = new Sqlite(join(folder, 'catalogue.sqlite'));
  const step = "ALTER TABLE datasets ADD COLUMN colour TEXT DEFAULT 'red'";
  expect(() => migrate(db, [...MIGRATIONS, step, 'nonsense'])).toThrow(/syntax/);
  expect(db.pragma('user_version', { simple: true })).toBe(MIGRATIONS.length);
  migrate(db, [...MIGRATIONS, step]);
  expect(db.prepare('SELECT name, colour FROM datasets').all()).toEqual([{ name: 'set', colour: 'red' }]);
  db.close();
  expect(existsSync(join(folder, `catalogue.sqlite.version-${MIGRATIONS.length}`))).toBe(true);
  expect(() => new Workbench(folder)).toThrow(/a newer Latticework wrote it/);
});
