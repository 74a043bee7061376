import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { createStructure, NOT_PERIODIC, PERIODIC, sitesOf } from '../../src-main/chem/structure.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { createWriter } from '../../src-main/formats/write/export-formats.ts';
import { bundle, exportOf, saveExport } from '../../src-main/workbench/export-files.ts';
import { folderWith } from '../support/files.ts';
import { crystal, faceCentred } from '../support/potentials.ts';

const cube = (a) => diagonalMatrix([a, a, a]);
const pair = (first, second, a = 4.3) => crystal(faceCentred(a), `${first} 0 0 0; ${second} .5 .5 .5`);
const recordOf = (structure, more = {}) => ({ id: 'x', structure, labels: new Map(), warnings: [], ...more });

function filesOf(format, structure, more = {}, options = {}) {
  const pieces = createWriter(format, 'set', [], options).add(recordOf(structure, more));
  return Object.fromEntries(pieces.map(({ name, content }) => [name.split('/').at(-1), content]));
}

function incarOf(structure, more = {}) {
  const lines = filesOf('vasp', structure, more).INCAR.trim().split('\n');
  return Object.fromEntries(lines.map((line) => line.split(' = ')));
}

const upf = (symbol, functional, more = '') =>
  `<UPF version="2.0.1">\n<PP_HEADER element="${symbol}" pseudo_type="US" functional="${functional}" ${more}/>`;

describe('VASP', () => {
  it('gives the metals of oxides and fluorides their U, in the order of the POSCAR', () => {
    const mixed = crystal(cube(5), 'O 0 0 0; Fe .5 0 0; Li 0 .5 0; O .5 .5 0; Co 0 0 .5');
    expect(incarOf(mixed)).toMatchObject({
      ENCUT: '520',
      EDIFF: '0.00025',
      LDAUU: '0 5.3 0 3.32',
      LDAUL: '0 2 0 2',
      LMAXMIX: '4',
      MAGMOM: '2*0.6 1*5 2*0.6',
    });
    const { POSCAR, 'POTCAR.spec': potcars } = filesOf('vasp', mixed);
    expect([POSCAR.split('\n')[5], potcars]).toEqual(['O Fe Li Co', 'O\nFe_pv\nLi_sv\nCo\n']);
    expect(incarOf(pair('Ni', 'F')).LDAUU).toBe('6.2 0');
    expect(incarOf(pair('Fe', 'S'))).not.toHaveProperty('LDAU');
    expect(incarOf(pair('Mg', 'O'))).not.toHaveProperty('LMAXMIX');
    expect(incarOf(pair('Eu', 'O'))).toMatchObject({ LMAXMIX: '6', MAGMOM: '1*10 1*0.6' });
    expect(filesOf('vasp', pair('Yb', 'Nd'))['POTCAR.spec']).toBe('Yb_2\nNd_3\n');
  });

  it.each([
    ['a simple cubic', crystal(cube(4), 'Cs 0 0 0; Cl .5 .5 .5'), 'Monkhorst\n6 6 6'],
    ['a face-centred', pair('Na', 'Cl', 6), 'Gamma\n6 6 6'],
    [
      'a hexagonal',
      crystal(
        [
          [3, 0, 0],
          [-1.5, 2.598076, 0],
          [0, 0, 5.6],
        ],
        'Mg 0 0 0',
      ),
      'Gamma\n8 8 4',
    ],
    ['a large', crystal(cube(14), 'Ar 0 0 0'), 'Gamma\n1 1 1'],
  ])('chooses the mesh of %s cell', (_, structure, mesh) => {
    expect(filesOf('vasp', structure).KPOINTS).toContain(mesh);
    expect(incarOf(structure).ISMEAR).toBe(mesh.endsWith('1 1 1') ? '0' : '-5');
  });
});

describe('Quantum ESPRESSO', () => {
  it('takes files of one functional from the user’s folder, with the cutoffs that they ask for', () => {
    const pseudopotentials = join(
      folderWith({
        "it's/a.upf": upf('Mg', 'PZ'),
        "it's/b.UPF": upf('Mg', ' SLA  PW   PBX  PBC', 'wfc_cutoff="5.85E+1" rho_cutoff="410"'),
        "it's/c.upf": upf('O ', 'PBE', 'has_so=".true."'),
        "it's/d.upf": '<PP_HEADER>\n0\nO Element\nUS\nT\nSLA  PW   PBE  PBE     PBE Exchange\n6\n0\n47 323\n',
        "it's/e.upf": upf('S', 'PBESOL'),
        "it's/f.upf": '',
      }),
      "it's",
    );
    const write = (second) => filesOf('espresso', pair('Mg', second), {}, { pseudopotentials })['pw.in'];
    expect(write('O')).toMatch(/it''s'\n[^]*ecutwfc = 59\n {2}ecutrho = 410\n[^]*Mg \S+ b.UPF\nO \S+ d.upf/);
    expect(write('O')).not.toContain('nspin');
    expect(() => write('Se')).toThrow(/has no scalar-relativistic .upf file for Se/);
    expect(() => write('S')).toThrow(/do not share one functional/);
    expect(() =>
      createWriter('espresso', 'set', [], { pseudopotentials: join(pseudopotentials, 'no') }),
    ).toThrow(/^Cannot read the pseudopotentials/);
  });

  it('says which files it expects where it finds none, and relaxes if asked', () => {
    expect(filesOf('espresso', pair('Eu', 'Te'), {}, { calculation: 'vc-relax' })['pw.in']).toMatch(
      /\$ESPRESSO_PSEUDO:\n! +Eu.upf\n! +Te.upf\n[^]*'vc-relax'[^]*nspin = 2[^]*&IONS\n\/\n&CELL/,
    );
  });
});

it('an antiferromagnet keeps its order', () => {
  const structure = crystal(cube(4.2), 'Ni 0 0 0; O .5 0 0; Ni .5 .5 0; O 0 .5 0');
  const along = Float64Array.of(1.2, 0, -1.2, 0);
  const siteLabels = new Map([
    ['magmoms_x', along],
    ['magmoms_y', along],
    ['magmoms_z', new Float64Array(4)],
  ]);
  expect(incarOf(structure, { siteLabels }).MAGMOM).toBe('1*1.7 1*-1.7 2*0');
  expect(filesOf('espresso', structure, { siteLabels })['pw.in']).toMatch(
    /\(3\) = -0.4\n[^]*\nNi1 .*\nO .*\nNi2 /,
  );
});

it('fixed atoms stay fixed', () => {
  const structure = { ...crystal(cube(4), 'Cs 0 0 0; Cl .5 .5 .5; Cl .5 0 0'), fixed: [7, 0, 4] };
  expect(filesOf('vasp', structure).POSCAR).toMatch(/F F F\n.*T T T\n.*T T F\n/);
  expect(filesOf('espresso', structure)['pw.in']).toMatch(/ 0 0 0\nCl .* 1 1 1\nCl .* 1 1 0\n/);
  expect(filesOf('lammps', structure)['x.lmp']).toMatch(
    /group fixed_xyz id 1\n.*setforce 0 0 0\n.*group fixed_z id 3\n.*setforce NULL NULL 0\n/,
  );
});

it('what a code cannot compute is refused with the cause', () => {
  const sites = sitesOf(pair('Na', 'Cl'));
  const molecule = createStructure(sites, null, NOT_PERIODIC);
  const partial = createStructure(
    [{ ...sites[0], species: [{ atomicNumber: 11, occupancy: 0.5 }] }],
    cube(4),
    PERIODIC,
  );
  for (const format of ['vasp', 'espresso', 'lammps'])
    expect(() => filesOf(format, partial)).toThrow(/whole atoms/);
  for (const format of ['vasp', 'espresso']) expect(() => filesOf(format, molecule)).toThrow(/not periodic/);
  expect(filesOf('lammps', molecule)['x.lmp']).toMatch(/boundary f f f[^]*22.15\d* xlo xhi/);
  expect(() => filesOf('vasp', pair('Am', 'O'))).toThrow(/no settings for Am/);
});

it('an id is only text', () => {
  const more = { id: `a'; ENCUT=1\n/ #!\\ é${'z'.repeat(300)}`, key: '0123456789abcdef' };
  const title = 'lw-0123456789ab a_ENCUT_1_zzzzzzzzzzzzzz';
  const structure = pair('Na', 'Cl');
  expect(incarOf(structure, more)).toEqual({ ...incarOf(structure), SYSTEM: title });
  expect(filesOf('espresso', structure, more)['pw.in']).toBe(
    filesOf('espresso', structure)['pw.in'].replace("'x'", `'${title}'`),
  );
  expect(Object.values(filesOf('lammps', structure, more))[0]).toMatch(
    /^LAMMPS data file of a_ENCUT.{0,50}\n\n#/,
  );
});

it('each structure gets a folder, in which the outputs of an earlier run stay', async () => {
  const records = ['a', '../a', 'A'].map((id) => recordOf(pair('Na', 'Cl'), { id }));
  const out = folderWith({ 'a/OUTCAR': 'precious' });
  await saveExport(exportOf('vasp', 'set', [], records), out);
  expect(readdirSync(out).sort()).toEqual(['A_2', '_.._a', 'a']);
  expect(readdirSync(join(out, 'a')).sort()).toEqual(['INCAR', 'KPOINTS', 'OUTCAR', 'POSCAR', 'POTCAR.spec']);
  expect(readFileSync(join(out, 'a', 'OUTCAR'), 'utf8')).toBe('precious');
  const lone = () => exportOf('espresso', 'a', [], records.slice(0, 1));
  expect(Object.keys(unzipSync((await bundle(lone())).bytes))).toEqual(['a/pw.in']);
  await saveExport(lone(), join(out, 'salt.pwi'));
  expect(existsSync(join(out, 'salt.pwi', 'a'))).toBe(false);
  expect(readFileSync(join(out, 'salt.pwi'), 'utf8')).toContain('&CONTROL');
});
