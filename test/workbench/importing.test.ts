import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { Workbench } from '../../src-main/workbench/workbench.ts';
import { folderWith, frameOf, rockSaltCif, tarGzOf, zipOf } from '../support/files.ts';
import { hasShared, NO_SHARED, sharedPath } from '../support/shared.ts';
import { isThorough } from '../support/thorough.ts';
import { importInto, labelsById, openWorkbench } from '../support/workbench.ts';

const FILES = {
  'set/a.cif': rockSaltCif(),
  'set/deeper/b.CIF.gz': gzipSync(rockSaltCif({ cation: 'K', a: 6.29 })),
  'set/c.xyz': frameOf(''),
  'set/id_prop.csv': 'a,-2.1\nb.cif,-2.2\nC,-2.3\n',
  'set/.DS_Store': '\0',
  '__MACOSX/set/._a.cif': '\0',
};

async function importFiles(files, request = {}, workbench = openWorkbench()) {
  return { workbench, report: await importInto(workbench, { paths: [folderWith(files)], ...request }) };
}

it.each([
  ['a folder', async () => FILES],
  ['a zip', async () => ({ 'set.zip': zipOf(FILES) })],
  ['a tar.gz', async () => ({ 'set.tar.gz': await tarGzOf(FILES) })],
  ['a zip in a tar.gz', async () => ({ 'set.tgz': await tarGzOf({ 'inner.zip': zipOf(FILES) }) })],
])('imports %s with its id_prop.csv', async (_, make) => {
  const { workbench, report } = await importFiles(await make());
  expect(report).toMatchObject({ imported: 3, labelled: 3, failed: [], warnings: [] });
  expect(labelsById(workbench)).toEqual({ a: { target: -2.1 }, b: { target: -2.2 }, c: { target: -2.3 } });
});

it('names each bad file and imports the others', async () => {
  const flipped = zipOf({ 'x.cif': rockSaltCif() }, { level: 0 });
  flipped[80] ^= 1;
  const { report } = await importFiles({
    'bad.cif': rockSaltCif().replace('0.5 0.5 0.5', '0.5 ? 0.5'),
    'cut.tar.gz': (await tarGzOf(FILES)).subarray(0, 200),
    'cut.xyz.gz': gzipSync(frameOf('')).subarray(0, 30),
    'cut.zip': zipOf(FILES).subarray(0, 200),
    'flipped.zip': flipped,
    'good.xyz': frameOf(''),
    'notes.txt': 'hello',
  });
  expect(report.failed.map(({ file, reason }) => `${file.replace(/.*folder-\w+\//, '')}: ${reason}`)).toEqual(
    expect.arrayContaining(
      [
        /^bad.cif: line 15: /,
        /^cut.tar.gz: .*cut short/,
        /^cut.xyz.gz: .*cut short/,
        /^cut.zip: .*cut short/,
        /^flipped.zip\/x.cif: .*checksum/,
      ].map((pattern) => expect.stringMatching(pattern)),
    ),
  );
  expect(report.imported).toBeGreaterThanOrEqual(1);
  expect(report.warnings).toEqual([expect.stringMatching(/Skipped 1 file .*notes.txt/)]);
});

it('makes no dataset of nothing, and stops before it starts if the labels are missing', async () => {
  const workbench = openWorkbench();
  expect(await importInto(workbench, { paths: ['nowhere.cif'] })).toMatchObject({
    dataset: null,
    failed: [{ file: 'nowhere.cif' }],
  });
  await expect(importFiles(FILES, { labels: 'nowhere.csv' }, workbench)).rejects.toThrow(
    /labels nowhere.csv: no such file/,
  );
  expect(workbench.browsing.datasets()).toEqual([]);
});

it('writes nothing outside the workspace for a path that climbs, and ends a circle of links', async () => {
  const folder = folderWith({ 'in/a.zip': zipOf({ '../../escaped.cif': rockSaltCif() }) });
  symlinkSync(join(folder, 'in'), join(folder, 'in', 'loop'));
  expect((await importInto(openWorkbench(), { paths: [join(folder, 'in')] })).imported).toBe(1);
  expect(readdirSync(folder)).toEqual(['in']);
});

it('duplicates nothing on a second import, and survives a restart', async () => {
  const { workbench } = await importFiles(FILES);
  const before = workbench.browsing.entry(1);
  expect((await importFiles(FILES, {}, workbench)).report).toMatchObject({ imported: 0, alreadyPresent: 3 });
  await workbench.close();
  expect(openWorkbench(workbench.folder).browsing.entry(1)).toEqual(before);
});

it('keeps two structures with one id, each with the label from its own folder', async () => {
  const { workbench, report } = await importFiles({
    'x/1.cif': rockSaltCif(),
    'x/id_prop.csv': '1,0.5',
    'y/1.cif': rockSaltCif({ a: 6 }),
    'y/id_prop.csv': '1,0.7',
  });
  expect(Object.values(labelsById(workbench))).toEqual([{ target: 0.5 }, { target: 0.7 }]);
  expect(report.warnings).toEqual([expect.stringContaining('got a suffix')]);
});

it('adds a later table, saying what did not match and what it replaced', async () => {
  const { workbench } = await importFiles({ 'a.xyz': frameOf('id=007 gap=1') + frameOf('id=b gap=2') });
  const labels = join(
    folderWith({ 'labels.txt': 'name;gap (eV);note\n7;1,5;<b>x</b>\nzz;3;y\n' }),
    'labels.txt',
  );
  const { warnings } = await importInto(workbench, { labels });
  expect(warnings).toEqual([
    expect.stringContaining('1 row matched no structure: "zz"'),
    expect.stringContaining('1 label had another value'),
  ]);
  expect(labelsById(workbench)).toEqual({ '007': { gap: 1.5, note: '<b>x</b>' }, b: { gap: 2 } });
  const { report } = await importFiles({ 'more.csv': 'id,gap (meV)\nb,2000\n' }, {}, workbench);
  expect(report.failed[0].reason).toBe('"gap" is in meV here, but in eV in the dataset');
});

it('still finds the table after the limit is reached', async () => {
  const { workbench, report } = await importFiles({ 'set.zip': zipOf(FILES) }, { limit: 1 });
  expect([labelsById(workbench), report.warnings]).toEqual([{ a: { target: -2.1 } }, []]);
});

describe('browsing', () => {
  it('searches by id, formula, elements and system, with the text as text', async () => {
    const workbench = openWorkbench();
    await importInto(workbench, { sample: 'textbook' });
    const found = (search) => [...workbench.browsing.everyEntry('set', search)].map(({ formula }) => formula);
    expect(['O4Ti2', 'Ti O', 'O-Ti', 'WURTZ', 'C', '%', "' OR 1=1 --"].map(found)).toEqual([
      ['TiO2'],
      ['SrTiO3', 'TiO2'],
      ['TiO2'],
      ['ZnO', 'GaN'],
      ['SiC', 'C', 'C'],
      [],
      [],
    ]);
  });

  it('sorts by a label with the unlabelled last, and counts it in round bins', async () => {
    const frames = ['id=a e=10', 'id=b', 'id=c e=-2', 'id=d e=9'].map((comment) => frameOf(comment));
    const { browsing } = (await importFiles({ 'a.xyz': frames.join('') })).workbench;
    const order = (descending) =>
      browsing
        .page(1, { sort: 1, descending, offset: 0, limit: 9 })
        .entries.map(({ id }) => id)
        .join('');
    expect([order(false), order(true)]).toEqual(['cdab', 'adcb']);
    expect(browsing.histogram(1, 1)).toMatchObject({
      start: -2,
      width: 1,
      median: 9,
      counts: [1, ...new Array(10).fill(0), 1, 1],
    });
  });
});

it('refuses a workspace from a newer version', async () => {
  const workbench = openWorkbench();
  await workbench.close();
  const db = new Sqlite(join(workbench.folder, 'catalogue.sqlite'));
  db.pragma('user_version = 999');
  db.close();
  expect(() => new Workbench(workbench.folder)).toThrow(/newer Latticework/);
});

it.for([...(isThorough ? [['crystals.extxyz.gz', 33_063]] : []), ['cifs-2000.zip', 2000]])(
  'imports all of %s with its labels',
  async ([file, count], { skip }) => {
    skip(!hasShared, NO_SHARED);
    const workbench = openWorkbench();
    expect(await importInto(workbench, { paths: [sharedPath('data', 'mp-crystals', file)] })).toMatchObject({
      imported: count,
      failed: [],
    });
    const counts = Object.fromEntries(
      workbench.browsing.datasets()[0].labels.map((label) => [label.name, label.count]),
    );
    expect(counts).toMatchObject({
      formation_energy_per_atom: count,
      energy_above_hull: count,
      band_gap: count,
      split: count,
    });
    const [entry] = workbench.browsing.everyEntry('set', 'mp-19344');
    expect([entry.formula, entry.sites, new Map(entry.labels).get('formation_energy_per_atom')]).toEqual([
      'NiCr2O4',
      14,
      -1.992818,
    ]);
  },
);

it('keeps the order, the failures and the labels of many files, which a second thread parses', async () => {
  const ids = Array.from({ length: 500 }, (_, index) => `c${String(index).padStart(3, '0')}`);
  const files = Object.fromEntries(ids.map((id, index) => [`${id}.cif`, rockSaltCif({ a: 5 + index / 50 })]));
  const others = {
    'c350.cif': 'data_broken',
    'c400.csv': 'id,gap\nc499,2\n',
    'c450.cif': `${'# padding\n'.repeat(9000)}${rockSaltCif()}`,
  };
  const workbench = openWorkbench();
  const { failed } = await importInto(workbench, { paths: [folderWith({ ...files, ...others })] });
  expect(failed).toMatchObject([{ file: expect.stringContaining('c350.cif') }]);
  expect(Object.keys(labelsById(workbench))).toEqual(ids.toSpliced(350, 1));
  expect(labelsById(workbench).c499).toEqual({ gap: 2 });
});
