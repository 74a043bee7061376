import { join } from 'node:path';
import { pack } from 'msgpackr';
import { expect, it } from 'vitest';
import { walkBytes } from '../../src-main/formats/containers/walk-inputs.ts';
import { readLabelTable } from '../../src-main/formats/table/read-label-table.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { readOne } from '../support/structures.ts';
import { importInto, labelsById, openWorkbench } from '../support/workbench.ts';
import { workbookOf } from '../support/workbooks.ts';

const RECORDS = [
  { id: 'a1', gap: 1.234 },
  { id: 'a2', gap: -2 },
];

it.each([
  ['a.xlsx', workbookOf({ Data: [['Our results'], [], ['ID', 'gap'], ['a1', 1.234], ['a2', -2]] })],
  ['a.xlsx', workbookOf({ Data: [[], [null, 'what', 'gap'], [null, 'a1', 1.234], [null, 'a2', -2]] })],
  ['a.json', JSON.stringify(RECORDS)],
  ['a.jsonl', RECORDS.map((record) => JSON.stringify(record)).join('\n')],
  ['a.json', '{"a1": {"gap": 1.234}, "a2": {"gap": -2}}'],
  ['a.json', '{"id": {"0": "a1", "1": "a2"}, "gap": {"0": 1.234, "1": -2}}'],
  ['a.json', '{"columns": ["gap"], "index": ["a1", "a2"], "data": [[1.234], [-2]]}'],
  ['a.json', Buffer.from('\ufeff{"id": ["a1", "a2"], "gap": [1.234, -2]}', 'utf16le')],
  ['a.msgpack', pack(RECORDS)],
])('reads the same labels from %s (case %#)', async (name, content) => {
  const [{ bytes }] = await Array.fromAsync(walkBytes(name, Buffer.from(content)));
  const { columns, rows } = readLabelTable(bytes);
  expect(rows.map(({ id, values }) => ({ id, [columns[0].name]: values[0] }))).toEqual(RECORDS);
});

it('previews the matching without importing, and points out one crystal under two ids', async () => {
  const workbench = openWorkbench();
  const paths = [
    folderWith({
      'a.cif': rockSaltCif(),
      'b.cif': rockSaltCif({ a: 6 }),
      'twin.cif': rockSaltCif({ cation: 'Cl', anion: 'Na' }),
      'labels.csv': 'id,gap (eV)\nA.CIF,1\nb,2\nghost,3\n',
    }),
  ];
  const matching = {
    imported: 3,
    tables: [{ matched: 2, unmatched: { first: ['ghost'] }, columns: [{ name: 'gap', unit: 'eV' }] }],
    unlabelled: { first: ['twin'] },
  };
  expect(await importInto(workbench, { paths, preview: true })).toMatchObject(matching);
  expect(workbench.browsing.datasets()).toEqual([]);
  const report = await importInto(workbench, { paths });
  expect(report).toMatchObject(matching);
  expect(report.warnings.filter((warning) => /the same as/.test(warning))).toEqual([
    expect.stringMatching(/twin/),
  ]);
});

it.each([
  [',', 0, 1000],
  [';', 0, 0],
  ['\t', 1, 0],
])(
  'finds the CIFs of a table by %j in column %i, with %i lines of comment',
  (delimiter, column, comments) => {
    const cif = `"${'# a comment; of some length, in words\n'.repeat(comments)}${rockSaltCif()}"`;
    const rows = [['id', 'gap'].toSpliced(1 - column, 0, 'cif'), ['a', 1].toSpliced(1 - column, 0, cif)];
    const { id, labels } = readOne('set.csv', rows.map((cells) => cells.join(delimiter)).join('\n'));
    expect([id, ...labels]).toEqual(['a', ['gap', 1]]);
  },
);

it.skipIf(!hasShared)('imports a table with a CIF in a column', async () => {
  const workbench = openWorkbench();
  const report = await importInto(workbench, {
    paths: [join(sharedPath('data', 'perov-5'), 'val.csv.gz')],
    limit: 200,
  });
  expect(report).toMatchObject({ imported: 200, failed: [] });
  for (const labels of Object.values(labelsById(workbench))) expect(labels.heat_all).toBeTypeOf('number');
});

it('reports the rows of a table as it reads beside its structures', async () => {
  const folder = folderWith({
    'a1.cif': rockSaltCif(),
    'labels.csv': 'batch,what,gap\nx,a1,1.5\n,a2,2\nx,a3,3\n',
  });
  const workbench = openWorkbench();
  const report = await importInto(workbench, { paths: [folder] });
  expect(report.failed).toEqual([]);
  expect(labelsById(workbench, 'set')).toEqual({ a1: { batch: 'x', gap: 1.5 } });
});
