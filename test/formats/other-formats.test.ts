// What the specifications allow and the real files do not show.
import { describe, expect, it } from 'vitest';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { measure } from '../../src-main/chem/measurement.ts';
import { siteCount, volume } from '../../src-main/chem/structure.ts';
import { vectorAt } from '../../src-main/chem/vector.ts';
import { readAll, readOne, sitesOf } from '../support/structures.ts';

function pointsOf({ structure }) {
  return sitesOf(structure).map((site) => vectorAt(structure.positions, site));
}

function near(values) {
  return values.map((value) => (Array.isArray(value) ? near(value) : expect.closeTo(value, 3)));
}

describe('a POSCAR', () => {
  const poscar = ({
    title = 'x',
    scale = '2',
    names = 'Cs Cl\n',
    mode = 'Direct',
    at = '0.5 0.5 0.5',
    tail = '',
  }) => `${title}\n${scale}\n2 0 0\n0 2 0\n0 0 2\n${names}1 1\n${mode}\n0 0 0${tail}\n${at}${tail}\n`;

  it.each([
    { scale: '-64' },
    { scale: '2 2 2', mode: 'Cartesian', at: '1 1 1' },
    { mode: 'Selective dynamics\nkartesisch', at: '1 1 1', tail: ' T F T' },
    { names: 'Cs_sv/1a2b Cl\n', at: '5.D-1 .5 0.5E0 ! a comment' },
    { title: 'Cs Cl', names: '' },
    { title: '', at: '0.5 0.5 0.5\n\n0.1 0 0\n0 0.1 0' },
  ])('may be written as %j', (spelling) => {
    const record = readOne('no-name', poscar(spelling));
    expect([formulaOf(record.structure), volume(record.structure)]).toEqual(['CsCl', expect.closeTo(64)]);
    expect(pointsOf(record)[1]).toEqual(near([2, 2, 2]));
  });

  it('as a trajectory may change its cell', () => {
    const frames = ['2', '3'].map((scale, step) =>
      poscar({ scale, mode: `Direct configuration= ${step + 1}` }),
    );
    expect(readAll('XDATCAR', frames.join('')).map(({ structure }) => volume(structure))).toEqual(
      near([64, 216]),
    );
  });

  it.each([
    [{ names: '' }, 'names no elements'],
    [{ at: '0.5 0.5 0.5\n0.1 0.1 0.1' }, 'line 11: there are more positions'],
    [{ names: 'Cs Qq\n' }, 'line 6: "Qq" does not name an element'],
  ])('is refused as %j', (spelling, reason) => {
    expect(readAll('POSCAR', poscar(spelling))[0].reason).toContain(reason);
  });
});

describe('hydrogen peroxide', () => {
  const Z_MATRIX = 'H\nO 1 oh\nO 2 1.47 1 100.\nH 3 oh 2 100. 1 -twist';

  it.each([
    ['a.gjf', `%chk=a\n#p hf\n\nperoxide\n\n0 1\n${Z_MATRIX}\n\noh=0.96\ntwist 115.\n`],
    ['a.com', `# hf\n\nperoxide\n\n0,1\nH1\nO1,H1,0.96\nO2,O1,1.47,H1,100.\nH2,O2,0.96,O1,100.,H1,-115.\n`],
    ['a.in', `$rem\nmethod hf\n$end\n$molecule\n0 1\n${Z_MATRIX}\n\noh = 0.96\ntwist = 115.\n$end\n`],
  ])('comes from the Z-matrix of %s, with the sign of its twist', (name, text) => {
    const { distances, angles, dihedrals } = measure(pointsOf(readOne(name, text)));
    expect([distances, angles, dihedrals]).toEqual(near([[0.96, 1.47, 0.96], [100, 100], [-115]]));
  });
});

it('reads bohr, frozen atoms and a periodic axis in Gaussian input, and announces a ghost', () => {
  const record = readOne(
    'a.gjf',
    '# hf units=au\n\nchain\n\n-1 2\nC -1 0. 0. 0.\n8 0 2. 0. 0.\nBq 1. 1. 1.\nTv 5. 0. 0.\n\n',
  );
  expect(pointsOf(record)).toEqual(
    near([
      [0, 0, 0],
      [1.05835, 0, 0],
    ]),
  );
  expect(record).toMatchObject({
    structure: { pbc: [true, false, false] },
    warnings: ['Left out 1 dummy or ghost atom.'],
  });
  expect(record.labels.get('charge')).toBe(-1);
});

it('reads V3000 with a continued line, and V2000 whose columns touch, with their data', () => {
  const modern =
    'one\n  x 3D\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN CTAB\nM  V30 BEGIN ATOM\nM  V30 1 Cl 0 0 -\nM  V30 1.5 0\nM  V30 END ATOM\nM  END\n> <gap>\n2.5\n\n$$$$\n';
  const old =
    'two\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n-1000.0000-2000.0000    3.0000 D   0  0\nM  END\n$$$$\n';
  const records = readAll('both.sdf', modern + old);
  expect(
    records.map((record) => [record.id, formulaOf(record.structure), ...pointsOf(record), ...record.labels]),
  ).toEqual([
    ['one', 'Cl', [0, 0, 1.5], ['gap', 2.5]],
    ['two', 'H', [-1000, -2000, 3]],
  ]);
});

describe('a PDB file', () => {
  const atom = (name, residue, x) =>
    `HETATM    1 ${name} ${residue} A   1    ${[x, 1, 2].map((value) => value.toFixed(3).padStart(8)).join('')}  1.00  0.00\n`;

  it('tells an alpha carbon from calcium, and has a structure for each model', () => {
    const model = `MODEL\n${atom(' CA ', 'GLY', 0)}${atom('CA  ', ' CA', 3)}${atom('HG11', 'VAL', 6)}ENDMDL\n`;
    expect(readAll('a.pdb', model + model).map(({ structure }) => formulaOf(structure))).toEqual([
      'CHCa',
      'CHCa',
    ]);
  });

  it('fills its cell by its space group, unless the cell is a placeholder', () => {
    const read = (edge, group) =>
      readOne(
        'a.pdb',
        `CRYST1${edge.padStart(9).repeat(3)}  90.00  90.00  90.00 ${group}\n${atom(' O  ', 'HOH', 3)}`,
      ).structure;
    expect(siteCount(read('10.000', 'P 21 21 21'))).toBe(4);
    expect(read('1.000', 'P 1').lattice).toBeNull();
  });
});

it('adds a pymatgen entry’s correction to its energy, and keeps a shared site', () => {
  const species = [
    { element: 'Fe', occu: 0.5, oxidation_state: 2 },
    { element: 'Ni', occu: 0.5 },
  ];
  const structure = {
    lattice: {
      matrix: [
        [3, 0, 0],
        [0, 3, 0],
        [0, 0, 3],
      ],
    },
    sites: [{ species, abc: [0, 0, 0] }],
  };
  const record = readOne(
    'a.json',
    JSON.stringify([{ entry_id: 'x', energy: -7, correction: -1, structure }]),
  );
  expect([record.id, formulaOf(record.structure), record.labels.get('energy')]).toEqual([
    'x',
    'Fe0.5Ni0.5',
    -8,
  ]);
});

it.each([
  ['data.pkl', 'anything', /pickle.*ase\.io\.write/],
  ['data', Buffer.from([0x80, 4, 0x95]), /pickle/],
  ['data.lmdb', 'anything', /LMDB.*ase\.io\.write/],
  ['deep.json', `${'['.repeat(100)}${']'.repeat(100)}`, /nested more than 64/],
  ['POSCAR', 'x\n1\n1 0 0\n0 1 0\n0 0 1\nH\n999999999\nDirect\n', /more than 5,000,000 atoms/],
  ['huge.xyz', '999999999\n\nH 0 0 0\n', /atoms/],
])('refuses %s with a way out or the limit', (name, content, reason) => {
  expect(readAll(name, content)).toMatchObject([{ reason: expect.stringMatching(reason) }]);
});
