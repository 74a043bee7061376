import { expect, it } from 'vitest';
import { unpackFeatures } from '../../src-main/subjects/subjects.ts';
import { readGraphFiles } from '../../src-main/formats/graphs/read-graph-files.ts';

const read = (files, as) =>
  readGraphFiles(
    Object.entries(files).map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
    'set',
    as,
  );
const edgesOf = ({ sources, targets, weights }) =>
  Array.from(sources, (from, edge) => [from, targets[edge], weights[edge]]);

const SPELLINGS = {
  plain: (text) => text,
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'tabs, a mark and Windows line ends': (text) =>
    `\ufeff${text.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`,
  'a fence, and a separator at each line’s end': (text) =>
    `\`\`\`csv\n${text.replaceAll('\n', ',\n')}\`\`\`\n`,
  'UTF-16 under a title': (text) => Buffer.from(`\ufeffFurnace 2\n\n${text}`, 'utf16le'),
};

it.each(Object.keys(SPELLINGS))('reads a signal and a network in %s', (name) => {
  const spell = SPELLINGS[name];
  const [{ structure: signal }] = read({
    'heat (K).csv': spell(
      'Time,top,middle,bottom\n2026-01-05 00:00,1.5,2,3\n2026-01-05 06:00,4,,6.25\n2026-01-05 12:00,7,8,9\n2026-01-06 00:00,1,1,1\n',
    ),
    'adjacency.csv': spell(',bottom,middle,top\nbottom,0,0.5,0\nmiddle,0.5,0,1\ntop,0,1,0\n'),
  });
  expect(signal).toMatchObject({
    quantity: 'heat',
    unit: 'K',
    names: ['top', 'middle', 'bottom'],
    hasDistances: false,
    clock: { step: 21_600_000 },
  });
  expect([...signal.values]).toEqual([1.5, 2, 3, 4, NaN, 6.25, 7, 8, 9, NaN, NaN, NaN, 1, 1, 1]);
  expect(edgesOf(signal.graphs[0])).toEqual([
    [2, 1, 0.5],
    [1, 2, 0.5],
    [1, 0, 1],
    [0, 1, 1],
  ]);

  const [{ structure: network, warnings }] = read({
    'steps.csv': spell('Source,Target,Weight\nCO,CO2,1.5\nCO2,C,-2\n'),
    'species.csv': spell('Node,mass,Class\nCO2,44.5,gas\nCO,28,\n'),
  });
  expect(network).toMatchObject({
    names: ['CO2', 'CO', 'C'],
    directed: true,
    nodeLabels: [['Class', ['gas', null, null]]],
  });
  expect([edgesOf(network), unpackFeatures(network, 3), warnings.length]).toEqual([
    [
      [1, 0, 1.5],
      [0, 2, -2],
    ],
    [[[1, 44.5]], [[1, 28]], []],
    1,
  ]);
});

it.each([
  ['13.01.2026 18:00', '14.01.2026 00:00', '14.01.2026 12:00'],
  ['1/13/2026 6:00 PM', '1/14/2026 12:00 AM', '1/14/2026 12:00 PM'],
  ['2026/01/13 18:00', '2026/01/14', '2026/01/14 12:00'],
  ['13 Jan 2026 18:00', '14 Jan 2026 00:00', '14 Jan 2026 12:00'],
  ['46035.75', '46036', '46036.5'],
])('reads dates such as %s in any column, among units, remarks and totals', (...dates) => {
  const rows = dates.map((date, row) => `${date},${row + 1}.5,fine`);
  for (const text of [
    ['Log,,Oven', 'date,top,note', ',K,', ...rows, 'Total,7.5,'].join('\n'),
    ['top (K),date', ...dates.map((date, row) => `${row + 1}.5,${date}`)].join('\n'),
  ]) {
    const [{ structure }] = read({ 'heat.csv': text });
    expect(structure).toMatchObject({
      names: ['top'],
      unit: 'K',
      clock: { start: Date.UTC(2026, 0, 13, 18), step: 21_600_000 },
    });
    expect([...structure.values]).toEqual([1.5, 2.5, NaN, 3.5]);
  }
});

it('takes the even reading of dates that may be either, and a table with ids for labels', () => {
  const [{ structure }] = read({ 'v.csv': 'date,a\n01/02/2026,1\n01/03/2026,2\n01/04/2026,3\n' });
  expect(structure.clock).toEqual({ start: Date.UTC(2026, 0, 2), step: 86_400_000 });
  expect(read({ 'v.csv': 'material_id,date,gap\n1,2026-01-01,1\n2,2026-01-02,2\n' })).toBeUndefined();
});

it('finds the nodes’ names in any column, and a weight with a unit', () => {
  const [{ structure, warnings }] = read({
    'edges.csv': 'source,target,weight (eV)\na,b,2.5\n',
    'kinds.csv': 'label,mass,node\nx,,a\nx,2,b\n',
  });
  expect([structure.names, edgesOf(structure), warnings]).toEqual([
    ['a', 'b'],
    [[0, 1, 2.5]],
    ['1 feature is empty, and taken as 0.'],
  ]);
});

it('tells distances from weights, and numbered sensors from values', () => {
  const [{ structure }] = read({ 'a.csv': '701,702\n1.5,2\n3,4\n5,6\n7,8\n', 'b.csv': '0,12\n12,0\n' });
  expect(structure).toMatchObject({ names: ['701', '702'], hasDistances: true, values: { length: 8 } });
  expect(
    read({ 'a.csv': '0.5,2\n3,4\n5,6\n7,8\n', 'edges.csv': 'from,to,cost\n0,1,5\n' })[0].structure,
  ).toMatchObject({ names: ['0', '1'], hasDistances: true, values: { length: 8 } });
  expect(read({ 'edges.txt': '# a comment\n1 2\n2 1\n2 3\n3 2\n' })[0].structure).toMatchObject({
    directed: false,
    weights: { length: 2 },
  });
  expect(read({ 'id_prop.csv': '1,0.5\n2,0.25\n' })).toBeUndefined();
});

const TU = {
  'X_A.txt': '1, 2\n2, 1\n3, 4\n4, 3\n4, 5\n',
  'X_graph_indicator.txt': '1\n1\n2\n2\n2\n',
  'X_graph_labels.txt': '-1\n1\n',
  'X_node_labels.txt': '7\n0\n0\n7\n7\n',
};

it('reads the TU format', () => {
  expect(
    read(TU).map(({ id, structure, labels }) => [
      id,
      labels.get('class'),
      edgesOf(structure),
      [...structure.featureNumber],
    ]),
  ).toEqual([
    ['X-1', '-1', [[0, 1, 1]], [2, 1]],
    [
      'X-2',
      '1',
      [
        [0, 1, 1],
        [1, 2, 1],
      ],
      [1, 2, 2],
    ],
  ]);
});

it.each([
  [{ ...TU, 'X_A.txt': '1, 2\n2, 3\n' }, /line 2: the edge does not join two nodes of one graph/],
  [{ ...TU, 'X_graph_labels.txt': '1\n' }, /should have 2 lines, but has 1/],
  [{ 'X_A.txt': '1, 2\n' }, /needs both/],
  [
    { 'edges.csv': 'source,target\na,b\n', 'nodes.csv': 'node,mass\na,1\nb,#DIV/0!\nc,2\n' },
    /line 3: .* is not a number/,
  ],
  [{ 'edges.csv': 'source,target,weight\na,b,heavy\n' }, /line 2: "heavy" is not a number/],
  [
    { 'edges.csv': 'source,target\na,b\n', 'nodes.csv': 'node,label\na,1\na,2\n' },
    /line 3: the node "a" is listed twice/,
  ],
  [
    { 'v.csv': 'a,b,c\n1,2,3\n4,5,6\n7,8,9\n1,2,3\n1,2,3\n', 'adj.csv': '1,0\n0,1\n' },
    /matrix has 2 columns, but the signal has 3/,
  ],
  [{ 'v.csv': 'date,a\n2026-01-02,1\n2026-01-02,2\n' }, /line 3: its time is that of line 2/],
  [{ 'v.json': '{"edges": [[0, 5]], "FX": [[1, 2], [3, 4]]}' }, /beyond the 2/],
])('names the fault in %j', (files, reason) => expect(() => read(files)).toThrow(reason));
