import { expect, it } from 'vitest';
import { readLabelTable } from '../../src-main/formats/table/read-label-table.ts';

const CLEAN = 'id,energy (eV/atom),phase\na-1,-1.5,α\na-2,,β\na-3,1234.25,α\n';

const read = (content) => readLabelTable(Buffer.from(content));

function contentOf(content) {
  const { columns, rows, errors } = read(content);
  return {
    columns: columns.map(({ name, unit }) => [name, unit]),
    rows: rows.map(({ id, values }) => [id, ...values]),
    errors,
  };
}

it('reads names, units, numbers, text and gaps', () => {
  expect(contentOf(CLEAN)).toEqual({
    columns: [
      ['energy', 'eV/atom'],
      ['phase', null],
    ],
    rows: [
      ['a-1', -1.5, 'α'],
      ['a-2', undefined, 'β'],
      ['a-3', 1234.25, 'α'],
    ],
    errors: [],
  });
});

it.each([
  [
    'semicolons and decimal commas',
    CLEAN.replaceAll(',', ';').replace('-1.5', '-1,5').replace('1234.25', '1.234,25'),
  ],
  [
    'tabs, in UTF-16',
    Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
  ],
  ['a title and empty rows', `Results of May,,\n\n${CLEAN.replace('\na-2', '\n,,\na-2')},,\n`],
  ['a declared delimiter', `sep=|\n${CLEAN.replaceAll(',', '|')}`],
  [
    'quotes, blanks and grouped digits',
    CLEAN.replace('1234.25', '"1,234.25"').replace('a-1,', '"a-1", ').replace(',,', ',N/A,'),
  ],
  ['an index column, as pandas writes it', CLEAN.replace(/^id/, ',ID').replace(/^a-(\d)/gm, '$1,a-$1')],
  ['units in a row of their own', CLEAN.replace(' (eV/atom),phase\n', ',phase\n,[eV/atom],\n')],
  ['full-width signs', CLEAN.replace('-1.5', '－１．５').replace('(eV/atom)', '（eV/atom）')],
  ['a negative in brackets', CLEAN.replace('-1.5', '(1.5)')],
  ['the header repeated', CLEAN.replace('a-3', 'id,energy (eV/atom),phase\na-3')],
])('reads the same with %s', (_, content) => {
  expect(contentOf(content)).toEqual(contentOf(CLEAN));
});

it.each(['7,0.5\n8,1\n', '7 0.5\n 8   1\n', 'My data\n7;0,5\n8;1', '7,0.5,\n8,1,\n'])(
  'reads %j, which has no header',
  (content) => {
    expect(contentOf(content)).toEqual({
      columns: [['target', null]],
      rows: [
        ['7', 0.5],
        ['8', 1],
      ],
      errors: [],
    });
  },
);

it('finds a header whose id column has an unusual name', () => {
  expect(contentOf('compound,gap\nNaCl,5\n').columns).toEqual([['gap', null]]);
});

it('leaves out a bad row, and names its line', () => {
  const { rows, errors } = read('id,e\na,1.5\nb,2,5\n,3\na,4\nc,5\n');
  expect(rows.map(({ id }) => id)).toEqual(['a', 'c']);
  expect(errors.map(({ line }) => line)).toEqual([3, 4, 5]);
});

it.each(['#DIV/0!', 'inf', 'about 1.5'])('does not take a first row with %s for a header', (cell) => {
  expect(read(`a,${cell}\nb,2\nc,3\n`)).toMatchObject({
    columns: [{ name: 'target' }],
    warnings: [expect.stringContaining('line 1')],
  });
});

it('says when it had to guess the encoding', () => {
  expect(read(Buffer.from('id,note\na,café', 'latin1'))).toMatchObject({
    rows: [{ values: ['café'] }],
    warnings: [expect.stringContaining('not UTF-8')],
  });
});

it('does not take sodium, or a class called none, for a missing value', () => {
  expect(contentOf('id,ion,order,e\na,Na,none,NA\n').rows).toEqual([['a', 'Na', 'none', undefined]]);
});

it('warns of text among numbers', () => {
  expect(read('id,e\na,1\nb,2\nc,3 eV\n').warnings[0]).toMatch(/"3 eV" on line 4/);
});

it.each([
  ['id\te\na\t1,234\n', /line 2: the comma in "1,234"/],
  ['a,1,5\nb,-0,25\n', /line 2: commas seem to mark both/],
  ['id,e,e\na,1,2\n', /two columns are named "e"/],
  ['id,e\n"a,1\nb,2\n', /line 2: a quotation mark/],
  ['a\nb\n', /needs a column of ids and one of values/],
])('refuses %j instead of guessing', (content, reason) => {
  expect(() => read(content)).toThrow(reason);
});

it('keeps UTF-8 that has one stray byte', () => {
  const { rows } = read(Buffer.concat([Buffer.from('id,note\na,Nôël Çà\nb,'), Buffer.from([0xe9])]));
  expect(rows[0].values).toEqual(['Nôël Çà']);
});
