import { describe, expect, it } from 'vitest';
import { walkBytes } from '../../src-main/formats/containers/walk-inputs.ts';
import { graphRole, readGraphFiles } from '../../src-main/formats/graphs/read-graph-files.ts';
import { workbookOf } from '../support/workbooks.ts';

/** As an import does it, which holds back only the files that have a role. */
function read(texts) {
  const files = Object.entries(texts).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));
  expect(files.map(graphRole)).not.toContain(undefined);
  return readGraphFiles(files, 'set')[0];
}

function edgesOf({ structure: { names, sources, targets, weights } }) {
  return Array.from(sources, (from, edge) => `${names[from]} ${names[targets[edge]]} ${weights[edge]}`);
}

describe('a table of edges', () => {
  it.each([
    ['edges.csv', 'atom1,atom2\na,b\nb,c\n'],
    ['bonds.csv', 'protein_a,protein_b\na,b\nb,c\n'],
    ['tree.csv', ',parent,child\n0,a,b\n1,b,c\n'],
    ['edges.csv', 'who,whom,weight\na,b,1\nb,c,1\n'],
    ['edges.csv', 'a,b\nb,c\n'],
    ['path.edgelist', 'a b {}\nb c {}\n'],
    ['path.txt', "# a path\na,b,{'colour': 'red'}\nb,c,{}\n"],
  ])('in %s has two of them: %j', (name, text) => {
    const record = read({ [name]: text });
    expect([edgesOf(record), record.warnings]).toEqual([['a b 1', 'b c 1'], []]);
  });

  it('keeps a first row that is like the others, and asks about one that stands apart', () => {
    expect(edgesOf(read({ 'edges.csv': 'atom1,atom2\natom3,atom4\n' }))).toHaveLength(2);
    expect(edgesOf(read({ 'edges.csv': 'who,whom\n1,2\n2,3\n' }))).toHaveLength(2);
    expect(read({ 'edges.csv': 'who,whom\na,b\nb,c\n' }).warnings).toEqual([
      expect.stringContaining('if it is a header'),
    ]);
  });

  it.each([
    'source,target,score\na,b,0.5\nb,c,-2\nc,a,1\n',
    'id,from,to,note,bond order,year\n1,a,b,x,0.5,2001\n2,b,c,y,-2,2002\n3,c,a,z,1,2003\n',
    "a b {'weight': 0.5, 'kind': 'x y'}\nb c {'weight': np.float64(-2.0)}\nc a {}\n",
    '# source target weight\na b 0.5\nb c -2\nc a 1\n',
  ])('has weights in %j', (text) => {
    expect(edgesOf(read({ 'links.txt': text }))).toEqual(['a b 0.5', 'b c -2', 'c a 1']);
  });

  it('does not choose among several columns of numbers', () => {
    const record = read({ 'edges.csv': 'source,target,p,q\na,b,2,3\n' });
    expect([edgesOf(record), record.warnings]).toEqual([['a b 1'], [expect.stringContaining('"p", "q"')]]);
  });

  it.each([
    [['Undirected', 'Undirected'], false, ['a b 1', 'b c 2']],
    [['Directed', 'Undirected'], true, ['a b 1', 'c b 2', 'b c 2']],
  ])('follows Gephi’s types %j', ([first, second], directed, edges) => {
    const record = read({ 'g.csv': `Source,Target,Type,Id,Weight\na,b,${first},0,1\nc,b,${second},1,2\n` });
    expect([record.structure.directed, edgesOf(record), record.warnings]).toEqual([directed, edges, []]);
  });

  it.each([
    {
      'Read me': [
        ['Author', 'Ann'],
        ['Year', 2016],
      ],
    },
    { Sheet2: [['Exported from a program'], ['on a Monday']] },
  ])('is read beside the sheet %j', async (notes) => {
    const workbook = workbookOf({
      ...notes,
      Data: [
        ['source', 'target'],
        ['a', 'b'],
      ],
    });
    const sheets = await Array.fromAsync(walkBytes('links.xlsx', workbook));
    expect(edgesOf(read(Object.fromEntries(sheets.map(({ name, bytes }) => [name, bytes]))))).toEqual([
      'a b 1',
    ]);
  });

  it('is read beside a read-me', () => {
    expect(edgesOf(read({ 'edges.csv': 'source,target\na,b\n', 'about.txt': 'Links\nours\n' }))).toEqual([
      'a b 1',
    ]);
  });
});

describe('a signal', () => {
  const wide = (heading, times) =>
    [`${heading},a,b`, ...times.map((time, row) => `${time},${2 * row + 1},${2 * row + 2}`)].join('\n');
  const signalOf = (text) => read({ 'v.csv': text, 'edges.csv': 'source,target\na,b\n' });
  const HOUR = 3_600_000;

  it.each(
    [
      ...['time_s', 'Time / ps', 't_fs', 'elapsed', 'Frame', 'Minuten'].map((heading) => [
        wide(heading, [0, 10, 20]),
      ]),
      [wide('Datum', ['01.03.2024', '02.03.2024', '03.03.2024']), 24 * HOUR],
      [wide('date,time', ['2024-03-01,23:00', '2024-03-02,00:00', '2024-03-02,01:00']), HOUR],
      [wide('Date,Hour', ['2024-03-01,23', '2024-03-02,0', '2024-03-02,1']), HOUR],
      [wide('year,month,day', ['2024,2,28', '2024,2,29', '2024,3,1']), 24 * HOUR],
      [
        wide('time', ['2024-10-27T02:00:00+02:00', '2024-10-27T02:00:00+01:00', '2024-10-27T02:00:00Z']),
        HOUR,
      ],
      [wide('time', ['2024-03-10 01:00-0500', '2024-03-10 03:00-0400', '2024-03-10 04:00-0400']), HOUR],
      ['date,a,b\n2024-03-15,5,6\n2024-03-14,3,4\n2024-03-13,1,2\n', 24 * HOUR],
      ['date,a,b\n2024-03-14,3,4\n2024-03-15,5,6\n2024-03-13,1,2\n', 24 * HOUR],
      ['time,a,b\n2,5,6\n1,3,4\n0,1,2\n'],
      [',time,a,b\n0,0,1,2\n1,5,3,4\n2,10,5,6\n'],
      ['# t a b\n0 1 2\n1 3 4\n2 5 6\n'],
      ['time,sensor,value\n0,a,1\n0,b,2\n1,a,3\n1,b,4\n2,b,6\n2,a,5\n'],
      [
        'node,date,T (K)\na,2024-03-01,1\na,2024-03-02,3\na,2024-03-03,5\nb,2024-03-01,2\nb,2024-03-02,4\nb,2024-03-03,6\n',
        24 * HOUR,
      ],
      ['where,time,level\na,10,3\na,0,1\na,20,5\nb,0,2\nb,10,4\nb,20,6\n'],
    ].map(([text, step]) => ({ text, step })),
  )('has two nodes and three steps in $text', ({ text, step }) => {
    const { names, values, clock } = signalOf(text).structure;
    expect([names, [...values], clock?.step]).toEqual([['a', 'b'], [1, 2, 3, 4, 5, 6], step]);
  });

  it('keeps a first node whose name is like a time’s', () => {
    const { structure } = read({
      'v.csv': 'Th,Tc\n3,1\n5,1\n4,2\n6,1\n',
      'edges.csv': 'source,target\nTh,Tc\n',
    });
    expect(structure.names).toEqual(['Th', 'Tc']);
  });

  it('in long form has numbered nodes, gaps and a unit', () => {
    const { structure } = read({ 'v.csv': 'time,sensor_id,T (K)\n0,7,1\n0,9,2\n1,9,4\n2,7,5\n2,9,6\n' });
    expect(structure).toMatchObject({ names: ['7', '9'], unit: 'K' });
    expect([...structure.values]).toEqual([1, 2, NaN, 4, 5, 6]);
  });

  it.each([
    ['time,sensor,value\n0,a,1\n0,b,2\n1,a,3\n1,a,4\n', /line 5: "a" has two values at "1"/],
    ['time,sensor,T,p\n0,a,1,1\n0,b,2,1\n1,a,3,1\n1,b,4,1\n', /of "T", "p", call one "value"/],
  ])('is refused in %j', (text, reason) => expect(() => signalOf(text)).toThrow(reason));

  it('says when its times are uneven', () => {
    expect(signalOf(wide('time', [0, 1, 5])).warnings).toEqual([
      expect.stringContaining('not evenly spaced'),
    ]);
  });
});
