import { describe, expect, it } from 'vitest';
import { readPhaseTable } from '../../src-main/formats/table/read-phase-table.ts';
import { Hull } from '../../src-main/stability/hull.ts';

const read = (text, flags) => readPhaseTable(Buffer.from(text), flags);

describe('rock salt lies at −2.11 eV/atom', () => {
  it.each([
    'formula,formation_energy,formation_energy_per_atom\nNaCl,-4.22,-2.11',
    'formula,Ef (eV),Ef (eV/atom)\nNaCl,-4.22,-2.11',
    'formula,e_form_per_cell,formationEnergyPerAtom\nNaCl,-16.88,-2.11',
    'formula,formation_energy_meV_per_atom\nNaCl,-2110',
    'formula,Ef / meV/atom\nNaCl,-2110',
    'formula,Ef (meV atom⁻¹)\nNaCl,-2110',
    'formula,"Ef (eV/atom, PBE)"\nNaCl,-2.11',
    'formula,formation_energy_peratom\nNaCl,-2.11',
    'formula,Ef\n,meV/atom\nNaCl,-2110',
    'formula,Ef\nNaCl,-2110 meV/atom',
    'formula,Ef_per_atom\nNaCl,-2.11(3)',
    'formula,formation_energy_per_formula_unit\nNaCl,-4.22',
    'formula,Ef [eV/f.u.]\nNaCl,-4.22',
    'formula,nsites,Ef (eV/cell)\nNaCl,8,-16.88',
    'formula,formation_enthalpy (kJ/mol)\nNaCl,-407.17',
    'formula,ΔfH° / kJ mol⁻¹\nNaCl,-407.17',
    'formula,dHf_kcal_per_mol\nNaCl,-97.316',
    'formula,Hf (kJ/mol-atom)\nNaCl,-203.584',
    'formula,Ef (Ry/atom)\nNaCl,-0.155082',
    'Formula;Formation energy (eV/atom)\nNaCl;-2,110',
    '# formula Ef (eV/atom)\nNaCl -2.11',
    'U,5.3\nCompound,salts\n\nformula,Ef (eV/atom)\nNaCl,-2.11',
    'sample,phase,what,Ef (eV/atom)\nS1,halite,NaCl,-2.11',
    'id,formula,Ef (eV/atom)\na,NaCl,-2.11\nTotal,,-2.11',
    'formula,Ef (eV/atom)\nNaCl,-2.11\nAverage,-2.11\nMin,-2.11',
  ])('in %j', (text) => {
    expect(read(text)).toEqual({
      phases: [expect.objectContaining({ formula: 'NaCl', energy: expect.closeTo(-2.11, 4) })],
      errors: [],
      warnings: [],
    });
  });
});

const PER_FORMULA = 'formula,formation_energy\nLi2O,-6.2\nLi2O2,-6.6\nLiO2,-2.9\n';

it.each([
  [PER_FORMULA, /line 3: -6.6 eV\/atom for Li2O2 is not plausible.*state the unit in the heading/],
  ['formula,formation_enthalpy\nNaCl,-411\n', /-411 eV\/atom for NaCl is not plausible/],
  ['formula,formation_energy_per_atom\nNaCl,-2110\nNa,0\nKCl,-2250\n', /not plausible/],
  ['formula,Ef (kJ/g)\nNaCl,-3\n', /no unit of a formation energy/],
  ['formula,Ef (eV/cell)\nNaCl,-4.22\n', /per cell, and no column/],
])('refuses %j, and says how to settle it', (text, reason) => expect(() => read(text)).toThrow(reason));

it('takes the column and the unit from flags, which only their command is told of', () => {
  const { phases, warnings } = read(PER_FORMULA, { unit: 'eV/formula' });
  expect(new Hull(phases).place(phases[2]).energyAboveHull).toBeCloseTo(0.1333, 4);
  expect(warnings).toEqual([]);
  const flags = { column: 'h', unit: 'kJ/mol' };
  expect(read('formula,g,h\nNaCl,-384,-411\n', flags).phases[0].energy).toBeCloseTo(-2.13, 3);
  expect(() => read(PER_FORMULA, { madeWith: 'flags' })).toThrow(/--energy-unit/);
  expect(() => read(PER_FORMULA)).not.toThrow(/--energy-unit/);
});

it('says what it had to assume', () => {
  expect(read('formula,formation_energy\nNaCl,-4.22\n').warnings).toEqual([
    expect.stringMatching(/"formation_energy" does not say .* taken as eV\/atom/),
  ]);
  expect(read('formula,mp_e_form_per_atom,oqmd_e_form_per_atom\nNaCl,-2.1,-2\n').warnings).toEqual([
    expect.stringContaining('not from "oqmd_e_form_per_atom"'),
  ]);
});

it('leaves out a lone outlier, and keeps total energies beside their elements', () => {
  const { phases, errors } = read('formula,e_form_per_atom\nNaCl,-2.11\nKCl,-225\nMgO,-3.05\n');
  expect([phases.length, errors.map(({ line }) => line)]).toEqual([2, [3]]);
  const totals = read('formula,energy_per_atom\nFe,-8.4\nO2,-4.9\nFeO,-8.1\n', { column: 'energy_per_atom' });
  expect([totals.phases.length, totals.errors]).toEqual([3, []]);
});

it('reads formulas with their marks, and a hydrate however it is spelt', () => {
  const formulas = ['KBr(s)', 'γ-Al2O3', 'K@C60', 'CuSO4.5H2O', 'CuSO4·5H2O', 'CuSO4(H2O)5'];
  const { phases, errors } = read(
    ['formula,Ef_per_atom', ...formulas.map((formula) => `${formula},-1`)].join('\n'),
  );
  const hydrate = { 1: 10, 8: 9, 16: 1, 29: 1 };
  expect(errors).toEqual([]);
  expect(phases.map(({ composition }) => Object.fromEntries(composition))).toEqual([
    { 19: 1, 35: 1 },
    { 13: 2, 8: 3 },
    { 19: 1, 6: 60 },
    hydrate,
    hydrate,
    hydrate,
  ]);
});
