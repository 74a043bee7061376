import { describe, expect, it } from 'vitest';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { readLabelTable } from '../../src-main/formats/table/read-label-table.ts';
import { matchTable } from '../../src-main/jobs/import/label-matching.ts';

const read = (text) => readLabelTable(Buffer.from(text));

/** Each structure's labels by name, and what was said of the table. */
function matched(text, ids = ['mp-1', 'mp-2', 'mp-3']) {
  const names = ids.map((id, entry) => ({ entry, name: id, givenName: id, source: `cifs/${id}.cif` }));
  const { pairs, summary, table } = matchTable(names, 'labels.csv', read(text));
  const labels = ids.map((_, entry) => {
    const values = pairs.find((pair) => pair.entry === entry)?.row.values ?? [];
    return Object.fromEntries(values.map((value, column) => [summary.columns[column].name, value]));
  });
  return { labels, said: [...table.errors, ...table.warnings, ...summary.unmatched.first] };
}

function columnOf(cells, heading = 'x', delimiter = '\t') {
  const lines = [['id', heading], ...cells.map((cell, row) => [`s${row}`, cell])];
  const { columns, rows, warnings } = read(lines.map((line) => line.join(delimiter)).join('\n'));
  return { values: rows.map(({ values }) => values[0]), unit: columns[0].unit, warnings };
}

const BODY = 'mp-1,1.5\nmp-2,2.5\nmp-3,3\n';
const GAPS = { labels: [{ gap: 1.5 }, { gap: 2.5 }, { gap: 3 }], said: [] };

describe('the ids are the column that names the structures', () => {
  it.each([
    ['an index of pandas', ',structure,gap\n0,mp-1,1.5\n1,mp-2,2.5\n2,mp-3,3\n'],
    ['an index that was read back', 'Unnamed: 0,what,gap\n5,mp-1,1.5\n2,mp-2,2.5\n9,mp-3,3\n'],
    ['the ids as the index', `,gap\n${BODY}`],
    ['an empty first column', ',,\n,what,gap\n,mp-1,1.5\n,mp-2,2.5\n,mp-3,3\n'],
    ['a title beside the table', 'Results,,\n,what,gap\n,mp-1,1.5\n,mp-2,2.5\n,mp-3,3\n'],
    [
      'the ids last, and a value twice',
      'gap,path\n1.5,cifs/mp-1.cif\n2.5,cifs/mp-2.cif\n3,cifs/mp-3.cif\n3,cifs/mp-3.cif',
    ],
    ['the header of NumPy', '# made on Monday\n# id gap\nmp-1 1.5\nmp-2 2.5\n# checked twice\nmp-3 3\n'],
    ['a comment with a unit', '# what  gap (eV)\nmp-1 1.5\nmp-2 2.5\nmp-3 3\n'],
    ['a comment in blanks above commas', `# what gap\n${BODY}`],
    ['the row names of R', '"what" "gap"\n"1" "mp-1" 1.5\n"2" "mp-2" 2.5\n"3" "mp-3" 3\n'],
  ])('with %s', (_, text) => expect(matched(text)).toEqual(GAPS));

  it('though another is headed "id"', () => {
    expect(matched('id,cell,gap\n7,mp-1,1.5\n7,mp-2,2.5\n', ['mp-1', 'mp-2'])).toEqual({
      labels: [
        { id: 7, gap: 1.5 },
        { id: 7, gap: 2.5 },
      ],
      said: [],
    });
  });

  it('and not an index or a label that has the same numbers by chance', () => {
    expect(matched(',what,gap\n0,1,1.5\n1,2,2.5\n2,3,3\n', ['1', '2', '3'])).toEqual(GAPS);
    expect(matched(',structure,gap\n0,2,3\n1,0,1.5\n2,1,2.5\n', ['0', '1', '2'])).toEqual(GAPS);
    expect(matched('id,n\n3,1\n1,2\n9,3\n', ['1', '2', '3']).labels).toEqual([{ n: 2 }, {}, { n: 1 }]);
  });
});

describe('the header is found', () => {
  it.each([
    'Name,batch seven\nDate,March\n\nid,gap\n',
    'Name,batch seven\nDate,March\nwhat,gap\n',
    'Name,batch seven\nCutoff,520\n\nstructure,gap\n',
    'Cutoff,520\nSmearing,0.05\n\nwhat,gap\n',
    'Code,VASP\n\nwhat,gap\n',
    'Operator:,Ann\nwhat,gap\n',
    '# two words\nwhat,gap\n',
  ])('below %j', (head) => {
    expect(matched(head + BODY)).toEqual(GAPS);
    expect(read(head + BODY).columns).toMatchObject([{ name: 'gap' }]);
  });

  it.each(['CO2 uptake at 0.15 bar', '0.15 bar', 'Cp 298.15', '300 K'])('with the heading %j', (heading) => {
    for (const first of ['structure', 'what'])
      expect(matched(`${first},${heading}\n${BODY}`).labels[0]).toEqual({ [heading]: 1.5 });
  });

  it('above text, and not in it', () => {
    const ids = ['water', 'salt', 'ice'];
    const rows = 'water,molecule\nsalt,crystal\nice,crystal\n';
    expect(matched(`what,kind\n${rows}`, ids).labels[0]).toEqual({ kind: 'molecule' });
    expect(matched(rows, ids).labels[0]).toEqual({ target: 'molecule' });
    expect(matched('what,gap\n\nwater,wide\nsalt,5\nice,7\n', ids).labels[1]).toEqual({ gap: 5 });
  });

  it('and closing totals are passed over', () => {
    expect(matched(`id,gap\n${BODY}Total,7\nMean:,2.33\nMax,3\n`)).toEqual(GAPS);
  });
});

describe('a column', () => {
  it.each([
    [['1.5 eV', '2.5eV', '300 meV', '0', ''], [1.5, 2.5, 0.3, 0, undefined], 'eV'],
    [['1.5 ± 0.1', '2+/-1', '5.640(2)', '1.2(3)e-3'], [1.5, 2, 5.64, 0.0012], null],
    [['5.640(2) Å', '(4.1 ± 0.2) Å', '3 Å ± 1 Å'], [5.64, 4.1, 3], 'Å'],
    [['15%', '2.5 %'], [15, 2.5], '%'],
    [['1,5 g/cm³', '2,25 g/cm³'], [1.5, 2.25], 'g/cm³'],
    [['-411 kJ mol-1'], [-411], 'kJ mol-1'],
    [['2.5', '(111)', '(1.5)'], [2.5, -111, -1.5], null],
    [['TRUE', 'False', 'true', 'yes', '0'], ['true', 'false', 'true', 'true', 'false'], null],
    [['Metal', 'metal', 'metal', 'Co', 'CO'], ['metal', 'metal', 'metal', 'Co', 'CO'], null],
  ])('of %j gives %j', (cells, values, unit) => {
    expect(columnOf(cells)).toEqual({ values, unit, warnings: [] });
  });

  it.each([
    [['(111)', '(100)', '(0001)', '(1 1 0)', '(1-10)']],
    [['(6,5)', '(10,10)']],
    [['4mm', '6mm', '3m', '2/m']],
    [['2H', '3R', '1T', '2D', '2s']],
    [['True', 'False']],
    [['Y', 'N', 'F']],
  ])('of %j stays as it is', (cells) => expect(columnOf(cells).values).toEqual(cells));

  it('takes its heading’s unit, and says which cells do not agree', () => {
    expect(columnOf(['1', '500 meV', '2 GPa'], 'gap (eV)')).toEqual({
      values: [1, 0.5, '2 GPa'],
      unit: 'eV',
      warnings: [expect.stringContaining('"2 GPa" on line 4')],
    });
    expect(columnOf(['15%', '20%', '0.3']).warnings).toEqual([expect.stringContaining('without a unit')]);
  });

  it.each([
    ['formation_energy_meV_per_atom', 'meV/atom'],
    ['Ef / meV/atom', 'meV/atom'],
    ['dH_kJ_mol', 'kJ/mol'],
    ['Tc(K)', 'K'],
    ['a / Å', 'Å'],
    ['E(PBE)', null],
    ['dos_at_1_eV', null],
    ['energy_per_atom', null],
  ])('headed %j is in %s', (heading, unit) => expect(columnOf(['1'], heading).unit).toBe(unit));

  it('has decimal commas between semicolons, unless points contradict that', () => {
    expect(columnOf(['-2,110', '-3,054'], 'Ef', ';').values).toEqual([-2.11, -3.054]);
    expect(columnOf(['-2,110 eV'], 'Ef', ';').values).toEqual([-2.11]);
    expect(columnOf(['1.234', '2.500'], 'Ef', ';').values).toEqual([1.234, 2.5]);
    expect(() => read('id;a;b\nx;1,234;0.5\n')).toThrow(/may mark decimals or thousands/);
  });
});

describe('SMILES are found by their cells', () => {
  const recordsOf = (text) => [...readStructures('set.csv', Buffer.from(text))];

  it.each([
    ['Drug_ID,Drug,Y\nethanol,CCO,1.1\nbenzene,c1ccccc1,-1.64\n', 'Y'],
    ['id,rdkit_smiles,y\nethanol,CCO,1.1\nbenzene,c1ccccc1,-1.64\n', 'y'],
    ['Solubilities\n\nname;logS;X\nethanol;1,1;CCO\nbenzene;-1,64;c1ccccc1\nMean;-0,27;\n', 'logS'],
    ['CCO,ethanol,1.1\nc1ccccc1,benzene,-1.64\n', 'target'],
  ])('in %j', (text, label) => {
    expect(recordsOf(text).map(({ id, labels }) => [id, Object.fromEntries(labels)])).toEqual([
      ['ethanol', { smiles: 'CCO', [label]: 1.1 }],
      ['benzene', { smiles: 'c1ccccc1', [label]: -1.64 }],
    ]);
  });

  it('in a lone column, and beside a row that is wrong', () => {
    expect(recordsOf('Drug\nCCO\nCC=O\n')).toHaveLength(2);
    const records = recordsOf('Drug,y\nC(C,1\nCCO,2\nCC=O,3\n');
    expect(records.map(({ line, labels }) => line ?? labels.get('y'))).toEqual([2, 2, 3]);
  });

  it.each([
    'id,formula,gap\na,CO,1\nb,BN,2\nc,NO,3\n',
    'id,lattice,gap\na,BCC,1\nb,FCC,2\nc,FCC,3\n',
    'id,centring,gap\na,P,1\nb,I,2\nc,F,3\n',
    'id,linker,gap\na,OC(=O)C(=O)O,1\nb,c1ccncc1,2\n',
    'refcode,info.smiles,gap\na,OC(=O)C(=O)O,1\nb,c1ccncc1,2\n',
  ])('but %j is a table of labels', (text) => expect(recordsOf(text)[0].reason).toContain('table of labels'));
});
