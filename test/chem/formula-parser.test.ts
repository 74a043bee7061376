import { expect, it } from 'vitest';
import { amountsBySymbol, parseFormula } from '../../src-main/chem/composition.ts';

const GYPSUM = { Ca: 1, S: 1, O: 6, H: 4 };
const PLASTER = { Ca: 1, S: 1, O: 4.5, H: 1 };
const HEMATITE = { Fe: 2, O: 3 };

it.each([
  ...['.2H2O', '·2H2O', '(H2O)2', ' • 2 H₂O', '*2H2O', ' 2H2O', '.2(H2O)', '.2H2O(s)', '.H2O.H2O'].map(
    (water) => [`CaSO4${water}`, GYPSUM],
  ),
  ...['.0.5H2O', '·0.5H2O', '·½H2O', '.1/2H2O', '·0,5H2O'].map((water) => [`CaSO4${water}`, PLASTER]),
  ['Na2CO3.10H2O', { Na: 2, C: 1, O: 13, H: 20 }],
  ['NaCl.2H2O', { Na: 1, Cl: 1, H: 4, O: 2 }],
  ['Na0.3CoO2.1.3H2O', { Na: 0.3, Co: 1, O: 3.3, H: 2.6 }],
  ['K4[Fe(CN)6].3H2O', { K: 4, Fe: 1, C: 6, N: 6, H: 6, O: 3 }],
  ['Al2O3.2SiO2.2H2O', { Al: 2, Si: 2, O: 9, H: 4 }],
  ['3CaO·Al2O3', { Ca: 3, Al: 2, O: 6 }],
  ['Li0.5CoO2', { Li: 0.5, Co: 1, O: 2 }],
  ['Li1.2Mn0.8O2', { Li: 1.2, Mn: 0.8, O: 2 }],
  ['Na2.5VO2', { Na: 2.5, V: 1, O: 2 }],
  ['YBa2Cu3O6.5', { Y: 1, Ba: 2, Cu: 3, O: 6.5 }],
  ['K0.5H2O', { K: 0.5, H: 2, O: 1 }],
  ['C2.5 H2 O', { C: 2.5, H: 2, O: 1 }],
  ...[
    'α-Fe2O3',
    'alpha-Fe2O3',
    'γ′–Fe₂O₃',
    'Fe2O3(s)',
    'Fe2O3 (cr, hematite)',
    'Fe2O3 (Hematite)',
    'Fe$_{2}$O$_3$',
    'Fe<sub>2</sub>O<sub>3</sub>',
    'Fe(III)2O3',
    '{FeO}2O',
    'Fe2. O3.',
  ].map((text) => [text, HEMATITE]),
  ['2H-MoS2', { Mo: 1, S: 2 }],
  ['h-BN', { B: 1, N: 1 }],
  ['Li@C60', { Li: 1, C: 60 }],
  ['H₂¹⁸O', { H: 2, O: 1 }],
  ['Ni(CO)', { Ni: 1, C: 1, O: 1 }],
])('reads %s', (text, amounts) => {
  expect(amountsBySymbol(parseFormula(text))).toEqual(amounts);
});

it.each([
  'Fe2O3·xH2O',
  'TiO2-x',
  'SrTiO3-δ',
  '(Mg,Fe)2SiO4',
  'Li*O2',
  'Li-O',
  'Li2O_2',
  'SO4 2',
  'Fe3+',
  'NaCl·',
  'NaCl·1/0H2O',
  '(s)',
  'Total',
])('sees no definite formula in %s', (text) => {
  expect(parseFormula(text)).toBeUndefined();
});
