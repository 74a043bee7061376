import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { findBonds } from '../../src-main/chem/bonds.ts';
import { amountsBySymbol, parseFormula, reducedFormula } from '../../src-main/chem/composition.ts';
import { atomicNumberOf, element, placeInTable } from '../../src-main/chem/elements.ts';
import { cellParameters, latticeFromParameters } from '../../src-main/chem/lattice.ts';
import { countNeighbors } from '../../src-main/chem/neighbors.ts';
import { siteCount, speciesAt, volume } from '../../src-main/chem/structure.ts';
import {
  nearlyCubicMatrix,
  perturb,
  rotate,
  supercell,
  translateSites,
} from '../../src-main/chem/transforms.ts';
import { diagonalMatrix, norm, subtract, vectorAt } from '../../src-main/chem/vector.ts';
import { expectClose } from '../support/numbers.ts';
import { crystalOf, randomCrystal, sitesOf, textbook } from '../support/structures.ts';

describe('formulas', () => {
  it.each([
    ['O8 Cr4 Ni2', 'Cr2NiO4'],
    ['Ca (O H)2', 'CaH2O2'],
    ['K4[Fe(CN)6]', 'K4FeC6N6'],
    ['Fe.5 Ni0.5 O', 'Fe0.5Ni0.5O'],
  ])('reads %s as %s', (text, formula) => {
    expect(reducedFormula(parseFormula(text))).toBe(formula);
  });

  it.each(['', 'mp-149', 'Xx2', 'Ca(OH', 'H2O)', '2H'])('sees no formula in "%s"', (text) => {
    expect(parseFormula(text)).toBeUndefined();
  });

  it('counts deuterium as hydrogen', () => {
    expect(amountsBySymbol(parseFormula('D2O'))).toEqual({ H: 2, O: 1 });
  });
});

it.each([
  ['H', 1, 1, 0],
  ['He', 1, 18, 0],
  ['B', 2, 13, 0],
  ['Sc', 4, 3, 0],
  ['La', 6, 3, 0],
  ['Lu', 6, 3, 14],
  ['Hf', 6, 4, 0],
  ['U', 7, 3, 3],
])('places %s in the periodic table', (symbol, period, group, fPlace) => {
  expect(placeInTable(atomicNumberOf(symbol))).toEqual({ period, group, fPlace });
});

it('builds a cell from its parameters, and none from impossible ones', () => {
  const { lengths, angles } = cellParameters(
    latticeFromParameters({ lengths: [3, 4, 5], angles: [80, 95, 110] }),
  );
  expectClose([...lengths, ...angles], [3, 4, 5, 80, 95, 110], 1e-12);
  expect(latticeFromParameters({ lengths: [3, 4, 5], angles: [30, 30, 120] })).toBeUndefined();
});

it.each([
  ['NaCl-rock-salt', { 'Na-Cl': 6, 'Cl-Na': 6 }],
  ['TiO2-rutile', { 'Ti-O': 6, 'O-Ti': 3 }],
  ['SrTiO3-perovskite', { 'Sr-O': 12, 'Ti-O': 6, 'O-Sr': 4, 'O-Ti': 2 }],
  ['Si-diamond', { 'Si-Si': 4 }],
  ['C-graphite', { 'C-C': 3 }],
  ['Cu-fcc', { 'Cu-Cu': 12 }],
  ['FeS2-pyrite', { 'Fe-S': 6, 'S-Fe': 3, 'S-S': 1 }],
])('gives %s its textbook coordination', (id, expected) => {
  const structure = textbook(id);
  const symbol = (site) => element(speciesAt(structure, site)[0].atomicNumber).symbol;
  const kinds = [...Map.groupBy(findBonds(structure), ({ from, to }) => `${symbol(from)}-${symbol(to)}`)];
  const perAtom = kinds.map(([kind, bonds]) => [
    kind,
    bonds.length / new Set(bonds.map(({ from }) => from)).size,
  ]);
  expect(Object.fromEntries(perAtom)).toEqual(expected);
});

describe('transforms', () => {
  const structure = randomCrystal(new Random(5), 5);
  const shifts = (moved) =>
    sitesOf(structure).map((site) =>
      norm(subtract(vectorAt(moved.positions, site), vectorAt(structure.positions, site))),
    );

  it('perturbs by exactly the distance, or between the two given', () => {
    expectClose(shifts(perturb(structure, new Random(0), 0.2)), new Array(5).fill(0.2), 1e-12);
    expect(
      shifts(perturb(structure, new Random(0), 0.2, 0.1)).every((shift) => shift > 0.1 && shift < 0.2),
    ).toBe(true);
  });

  it('translates only the chosen sites', () => {
    expectClose(
      shifts(translateSites(structure, new Set([1]), [0.5, 0, 0], 'fractional')),
      [0, norm(structure.lattice[0]) / 2, 0, 0, 0],
      1e-12,
    );
  });

  it('turns the cell with the atoms', () => {
    const turned = rotate(crystalOf(diagonalMatrix([2, 3, 4]), [1], [[0.5, 0, 0]]), [0, 0, 2], 90);
    expectClose([...turned.lattice[0], ...turned.positions], [0, 2, 0, 0, 1, 0], 1e-12);
  });

  it('fills a skew supercell with the same crystal', () => {
    const larger = supercell(structure, [
      [1, 1, 0],
      [-1, 2, 0],
      [0, 1, -2],
    ]);
    expect([siteCount(larger), countNeighbors(larger, 4)]).toEqual([30, 6 * countNeighbors(structure, 4)]);
    expect(volume(larger)).toBeCloseTo(6 * volume(structure));
  });

  it('does not repeat a slab across its vacuum', () => {
    expect(() => supercell({ ...structure, pbc: [true, true, false] }, diagonalMatrix([1, 1, 2]))).toThrow(
      /periodic axes/,
    );
  });

  it('finds the cube of a primitive fcc cell, within bounds on the sites', () => {
    const primitive = crystalOf(
      [
        [0, 2, 2],
        [2, 0, 2],
        [2, 2, 0],
      ],
      [29],
      [[0, 0, 0]],
    );
    const cube = supercell(primitive, nearlyCubicMatrix(primitive, { leastLength: 7.9 }));
    expectClose(cube.lattice.flat(), diagonalMatrix([8, 8, 8]).flat(), 1e-12);
    expect(nearlyCubicMatrix(primitive, { leastLength: 7.9, mostSites: 20 })).toBeUndefined();
    expect(nearlyCubicMatrix(primitive, { leastLength: 7.9, diagonal: true })).toEqual(
      diagonalMatrix([4, 4, 4]),
    );
  });
});
