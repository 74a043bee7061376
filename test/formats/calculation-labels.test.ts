import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fromVoigt } from '../../src-main/chem/calculation.ts';
import { dot, dotRows, vectorAt } from '../../src-main/chem/vector.ts';
import { computedFrame, computedValuesOf } from '../../src-main/formats/calculation-labels.ts';
import { createWriter } from '../../src-main/formats/write/export-formats.ts';
import { folderWith } from '../support/files.ts';
import { ASE_PYTHON, NO_ASE } from '../support/ase.ts';
import { readOne } from '../support/structures.ts';

const FORCES = [0.1, -0.2, 0.3, -0.1, 0.2, -0.3];
const STRESS = [0.01, 0.02, 0.03, 0.004, 0.005, 0.006];
const MATRIX = fromVoigt(STRESS).flat();
const VOLUME = 64;

/** A cell that is not in the orientation that a CIF implies. */
function frame(keys, column = 'forces', factor = 1) {
  const rows = ['Cs 0 0 0', 'Cl 2 2 2'].map(
    (atom, site) =>
      `${atom} ${vectorAt(FORCES, site)
        .map((part) => part / factor)
        .join(' ')}`,
  );
  return `2\nLattice="0 4 0 0 1 4 4 0 0" Properties=species:S:1:pos:R:3:${column}:R:3 ${keys}\n${rows.join('\n')}\n`;
}

const near = (numbers) => numbers.map((number) => expect.closeTo(number, 8));

function expectCalculation(record) {
  const { energy, forces, stress } = computedValuesOf(record);
  expect({ energy, forces: [...forces], stress }).toEqual({
    energy: expect.closeTo(-6.5, 8),
    forces: near(FORCES),
    stress: near(STRESS),
  });
}

const PLAIN = frame(`energy=-6.5 stress="${MATRIX.join(' ')}"`);
const MACE = frame(`energy=-1 REF_energy=-6.5 REF_stress="${STRESS.join(' ')}"`, 'REF_forces');
const virial = MATRIX.map((part) => -part * VOLUME).join(' ');

it.each([
  ['ASE', PLAIN],
  ['MACE', MACE],
  ['MACE with virials', frame(`REF_energy=-6.5 REF_virials="${virial}"`, 'REF_forces')],
  ['GAP', frame(`dft_energy=-6.5 dft_virial="${virial}"`, 'dft_force')],
  ['GPUMD', frame(`Energy=-6.5 Virial="${virial}"`, 'force')],
  ['nested lists', frame(`energy=-6.5 stress=${JSON.stringify(fromVoigt(STRESS))}`)],
  [
    'stated units',
    frame(
      `energy=${-6.5 / 27.211386245988} energy_unit=Hartree forces_unit=Ha/Bohr stress_unit=GPa stress="${STRESS.map((part) => part * 160.21766208).join(' ')}"`,
      'forces',
      51.422067476,
    ),
  ],
])('reads extended XYZ as %s writes it', (_, text) => {
  const record = readOne('a.extxyz', text);
  expectCalculation(record);
  expect(
    [...record.labels].filter(([name, value]) => typeof value === 'string' && !name.endsWith('unit')),
  ).toEqual([]);
});

it('does not take a stress in kilobars for its own', () => {
  const record = readOne('a.extxyz', frame(`stress="${STRESS.join(' ')}" stress_unit=kB`));
  expect(computedValuesOf(record).stress).toBeUndefined();
  expect(record.labels.get('stress_in_kB_yy')).toBe(0.02);
  expect(record.warnings).toEqual([expect.stringContaining('size or sign')]);
});

it('understands the stress that release 0.1.0 stored as text', () => {
  const record = readOne('a.extxyz', frame('energy=-6.5'));
  expectCalculation({ ...record, labels: new Map([...record.labels, ['stress', MATRIX.join(' ')]]) });
});

it('gives back the method that a reader found', () => {
  const method = {
    code: 'VASP',
    functional: 'PBE',
    cutoff: 520,
    pseudopotentials: ['PAW_PBE Fe_pv 06Sep2000', 'PAW_PBE O 08Apr2002'],
    hubbardU: { Fe: 5.3 },
    spinPolarized: true,
    kMesh: [4, 4, 2],
  };
  const { structure } = readOne('a.extxyz', PLAIN);
  expect(computedValuesOf(computedFrame(structure, { method, converged: false }))).toMatchObject({
    method,
    converged: false,
  });
  expect(
    computedValuesOf(computedFrame(structure, { method: { code: 'VASP', hubbardU: {} } })).method.hubbardU,
  ).toEqual({});
});

function exported(format, text) {
  const writer = createWriter(format, 'set', []);
  const [{ name, content }] = [...writer.add(readOne('a.extxyz', text)), ...(writer.finish?.() ?? [])];
  return [name, content];
}

describe.each([
  ['ASE', PLAIN],
  ['MACE', MACE],
])('a calculation under the names of %s', (_, text) => {
  it.each(['extxyz', 'ase-db', 'json'])('comes back from %s', (format) => {
    expectCalculation(readOne(...exported(format, text)));
  });

  it('turns with the cell in a CIF', () => {
    // What does not depend on the axes: the force along each cell vector, and the stress between each pair.
    const inCell = (record) => {
      const [{ lattice }, { forces, stress }] = [record.structure, computedValuesOf(record)];
      return lattice.flatMap((row) => [
        dot(row, vectorAt(forces, 0)),
        ...dotRows(lattice, dotRows(fromVoigt(stress), row)),
      ]);
    };
    expect(inCell(readOne(...exported('cif', text)))).toEqual(near(inCell(readOne('a.extxyz', text))));
  });
});

it('writes an energy in hartree as eV, which is what readers of extended XYZ expect', () => {
  const record = { ...readOne('a.extxyz', frame('energy=-1')), units: new Map([['energy', 'hartree']]) };
  expect(createWriter('extxyz', 'set', []).add(record)[0].content).toContain('energy=-27.2113');
});

it('keeps letters of any script in the name of an exported file, and the id inside it', () => {
  const [name, content] = exported('cif', frame('id="α-CsCl 高压"'));
  expect(name).toBe('α-CsCl_高压.cif');
  expect(content).toContain('α-CsCl 高压');
});

describe.skipIf(ASE_PYTHON === undefined)(`with ASE itself (skipped if ${NO_ASE})`, () => {
  it('agrees on databases and extended XYZ, in both directions', () => {
    const folder = folderWith(
      Object.fromEntries(['extxyz', 'ase-db'].map((format) => exported(format, PLAIN))),
    );
    const script = `
import json, ase.db, ase.io
rows = [ase.io.read(name) for name in ('set.extxyz', 'set.db')]
print(json.dumps([[a.get_potential_energy(), *a.get_forces().flat, *a.get_stress()] for a in rows]))
a = rows[1]
ase.db.connect('calculator.db').write(a)
ase.db.connect('calculator.json').write(a)
ase.db.connect('data.db').write(a.copy(), REF_energy=-6.5, data={'REF_forces': a.get_forces(), 'REF_stress': a.get_stress(voigt=False)})
`;
    writeFileSync(join(folder, 'both.py'), script);
    const numbers = near([-6.5, ...FORCES, ...STRESS]);
    expect(JSON.parse(execFileSync(ASE_PYTHON, ['both.py'], { cwd: folder, encoding: 'utf8' }))).toEqual([
      numbers,
      numbers,
    ]);
    for (const name of ['calculator.db', 'calculator.json', 'data.db'])
      expectCalculation(readOne(name, readFileSync(join(folder, name))));
  });
});
