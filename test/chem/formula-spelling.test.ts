import { expect, it } from 'vitest';
import { compoundFormula, formulaOf, parseFormula, reducedFormula } from '../../src-main/chem/composition.ts';
import { supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { crystalOf } from '../support/structures.ts';

it.each([
  ['organic compounds', 'C12H22O11 CH4N2O C2H5NO2 C6H5Cl C24H12O13Zn4 C2H3NaO2 C2H4CaO6'],
  ['perovskites', 'PbTiO3 BiFeO3 BaTiO3 LaAlO3 AgNbO3 CsPbI3 KMgF3 Sr2FeMoO6 Cs2AgBiBr6 PbZr0.5Ti0.5O3'],
  ['spinels', 'MgAl2O4 ZnFe2O4 NiCr2O4 CoFe2O4 MnCo2O4 FeCr2O4 LiMn2O4 CuCr2S4 Mg2SiO4 Zn2TiO4 Fe2TiO4'],
  ['cuprates and manganites', 'YBa2Cu3O7 La2CuO4 Bi2Sr2CaCu2O8 HgBa2CuO4 La0.7Sr0.3MnO3 Ba2YNbO6'],
  ['other oxides', 'LiCoO2 Li7La3Zr2O12 BiVO4 FeTiO3 CuFeO2 ZnWO4 Y3Al5O12 NaAlSi3O8 P2O5 KO2 BaO2'],
  ['salts', 'LiFePO4 CaCO3 Ca3(PO4)2 Ba(NO3)2 KClO4 NaNO2 Na2S2O3 NaHCO3 KH2PO4 Ca5(PO4)3F Na2B4O7'],
  ['mixed anions', 'BiOCl LaOF La2O2S TaON Li6PS5Cl Li3OCl POCl3'],
  ['hydroxides and hydrates', 'NaOH Mg(OH)2 FeOOH Cu2(OH)3Cl Ca5(PO4)3OH CaSO4(H2O)2 MgCl2(H2O)6'],
  ['ammonium salts', 'NH4Cl (NH4)2SO4 NH4NO3 NH4H2PO4 NH4MgF3'],
  ['hydrides and acids', 'NH3 H2O HF H2S SiH4 LiBH4 LiNH2 MgH2 H2SO4 H3BO3 HNO3 HClO4'],
  ['pairs of atoms', 'Li2O2 Na2O2 H2O2 O2 N2 H2 Cl2 Hg2Cl2 N2H4 B2H6 Na2C2O4'],
  ['alloys and semiconductors', 'Ni3Al Cu3Au PbTe MoSi2 WTe2 GaAs SiC Si3N4 Cu2ZnSnS4 Bi2Te3 XeF2 Fe S'],
])('writes %s as chemists do', (_, list) => {
  const formulas = list.split(' ');
  const fromKey = (formula) => compoundFormula(parseFormula(reducedFormula(parseFormula(formula))));
  expect(formulas.map(fromKey)).toEqual(formulas);
});

it('never changes the amounts', () => {
  for (let code = 1; code < 4 ** 7; code += 3) {
    const amounts = [20, 1, 6, 7, 8, 16, 17].map((number, place) => [
      number,
      [0, 1, 4, 6][(code >> (2 * place)) & 3],
    ]);
    const composition = new Map(amounts.filter(([, amount]) => amount > 0));
    expect(reducedFormula(parseFormula(compoundFormula(composition)))).toBe(reducedFormula(composition));
  }
});

it('writes an organic crystal as its molecule, and a chain as its repeat', () => {
  const alongX = (length, places) =>
    supercell(
      crystalOf(
        diagonalMatrix([length, 5, 5]),
        [1, 6, 6, 1],
        places.map(([x, y]) => [x / length, y / 5, 0]),
      ),
      diagonalMatrix([1, 3, 1]),
    );
  const acetylene = alongX(
    7,
    [-1.66, -0.6, 0.6, 1.66].map((x) => [x, 0]),
  );
  const polyacetylene = alongX(2.46, [
    [0, -1.09],
    [0, 0],
    [1.23, 0.66],
    [1.23, 1.75],
  ]);
  expect([formulaOf(acetylene), formulaOf(polyacetylene)]).toEqual(['C2H2', 'CH']);
  expect(formulaOf({ ...acetylene, pbc: [false, false, false] })).toBe('C6H6');
});
