import { expect, it } from 'vitest';
import {
  amountsBySymbol,
  compositionOf,
  parseFormula,
  reducedFormula,
} from '../../src-main/chem/composition.ts';
import { minDistance } from '../../src-main/chem/neighbors.ts';
import { modelAlloys, relaxedAlloy } from '../../src-main/samples/alloys.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { findSpaceGroup } from '../../src-main/symmetry/analysis.ts';
import { textbook } from '../support/structures.ts';

it('builds each textbook crystal with the formula in its name', () => {
  for (const { id, structure } of textbookCrystals()) {
    expect(reducedFormula(compositionOf(structure)), id).toBe(reducedFormula(parseFormula(id.split('-')[0])));
  }
});

it.each([
  ['C-diamond', 227, 1.545],
  ['C-graphite', 194, 1.423],
  ['TiO2-rutile', 136, 1.948],
  ['ZnO-wurtzite', 186, 1.974],
  ['MgAl2O4-spinel', 227, 1.924],
  ['FeS2-pyrite', 205, 2.158],
  ['MoS2-molybdenite', 194, 2.417],
  ['LiCoO2-layered-oxide', 166, 1.924],
])('gives %s its space group and shortest bond', (id, group, bond) => {
  expect(findSpaceGroup(textbook(id)).number).toBe(group);
  expect(minDistance(textbook(id))).toBeCloseTo(bond, 2);
});

// The measured lattice constants and cohesive energies, to which the potential was fitted.
it.each([
  ['Ni', 3.52, 4.44],
  ['Cu', 3.61, 3.5],
  ['Ag', 4.09, 2.96],
  ['Pt', 3.92, 5.86],
  ['Au', 4.08, 3.78],
  ['Al', 4.05, 3.34],
])('reproduces %s with the Sutton–Chen potential', (metal, edge, cohesion) => {
  const { structure, energy } = relaxedAlloy([metal]);
  expect(Math.abs(structure.lattice[0][0] / edge - 1)).toBeLessThan(0.005);
  expect(Math.abs(-energy / cohesion - 1)).toBeLessThan(0.015);
});

it('makes the same 600 alloys every time, each of two or three metals', () => {
  const alloys = [...modelAlloys()];
  expect(alloys).toHaveLength(600);
  expect(
    new Set(alloys.map(({ structure }) => Object.keys(amountsBySymbol(compositionOf(structure))).length)),
  ).toEqual(new Set([2, 3]));
  expect([...modelAlloys().take(20)]).toEqual(alloys.slice(0, 20));
});
