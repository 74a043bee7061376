import { describe, expect, it } from 'vitest';
import { parseFormula } from '../../src-main/chem/composition.ts';
import { atomicNumberOf } from '../../src-main/chem/elements.ts';
import { supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { compositionCorrection, energyCorrection } from '../../src-main/stability/corrections.ts';
import { formationEnergyOf } from '../../src-main/stability/formation-energy.ts';
import { guessOxidationStates } from '../../src-main/stability/oxidation-states.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { readOne } from '../support/structures.ts';

/** Atoms in a cubic cell of 8 Å, each as "symbol x y z". */
function cellOf(atoms) {
  const rows = atoms.split(', ');
  return readOne('a.xyz', `${rows.length}\nLattice="8 0 0 0 8 0 0 0 8"\n${rows.join('\n')}\n`).structure;
}

const SULFATE = 'S 0 0 0, O .86 .86 .86, O -.86 -.86 .86, O -.86 .86 -.86, O .86 -.86 -.86';

describe('the correction of a cell', () => {
  it.each([
    ['an oxide', 'Mg 0 0 0, O 2.1 0 0', -0.687],
    ['a peroxide', 'Ba 4 4 4, O 0 0 0, O 1.49 0 0', 2 * -0.465],
    ['a superoxide, across the cell’s face', 'K 4 4 4, O 0.5 0 0, O 7.17 0 0', 2 * -0.161],
    ['an ozonide', 'K 4 4 4, O 0 0 0, O 1.12 0.73 0, O -1.12 0.73 0', 0],
    ['a hydroxide', 'Na 4 4 4, O 0 0 0, H 0.96 0 0', -0.687],
    ['a hydroperoxide, as a hydroxide', 'Na 4 4 4, O 0 0 0, O 0 1.49 0, H 0.96 0 0', 2 * -0.687],
    ['a sulfide', 'Zn 0 0 0, S 2.34 0 0', -0.503],
    ['a disulfide', 'Fe 2.26 0 0, S 0 0 0, S 0 2.16 0', 2 * -0.503],
    ['a sulfate', `Ba 4 4 4, ${SULFATE}`, 4 * -0.687],
    ['a sulfide beside a sulfate', `Ba 4 4 4, Ba 4 4 0, S 4 4 2, ${SULFATE}`, 4 * -0.687],
    ['a hydride', 'Li 0 0 0, H 2 0 0', -0.179],
    ['an oxide with U', 'Ni 0 0 0, O 2.1 0 0', -2.541 - 0.687],
    ['an element', 'O 0 0 0, O 1.21 0 0', 0],
    ['an alloy', 'Ni 0 0 0, Al 2.5 0 0', 0],
  ])('is right for %s, and grows with a supercell', (_, atoms, expected) => {
    const structure = cellOf(atoms);
    expect(energyCorrection(structure)).toBeCloseTo(expected, 9);
    expect(energyCorrection(supercell(structure, diagonalMatrix([3, 2, 2])))).toBeCloseTo(12 * expected, 9);
  });

  it.each([
    ['FeF3', -2.256 + 3 * -0.462],
    ['FeCl3', 3 * -0.614],
    ['BiOCl', -0.614],
    ['NaNO3', 0],
    ['TaON', -0.361],
    ['NH4Cl', -0.361 - 0.614],
    ['CaHCl', -0.179 - 0.614],
    ['KIO3', 0],
    ['Mg2Si', 0.071],
    // Silicon and copper are equally electronegative.
    ['Cu3Si', 0.071],
    // Too long for a guess, so only the most electronegative element counts.
    ['Ba10H9Cl11', 11 * -0.614],
  ])('finds the anions and the U of %s', (formula, expected) => {
    expect(compositionCorrection(parseFormula(formula))).toBeCloseTo(expected, 9);
  });
});

it('guesses mean oxidation states, or none', () => {
  const stateIn = (formula, symbol) =>
    guessOxidationStates(parseFormula(formula))?.get(atomicNumberOf(symbol));
  expect(stateIn('Fe24O32', 'Fe')).toBeCloseTo(8 / 3, 9);
  expect(stateIn('LiFePO4', 'P')).toBe(5);
  expect(stateIn('NaCl2', 'Cl')).toBeUndefined();
  expect(stateIn('XeF2', 'F')).toBeUndefined();
});

it('measures formation energies from the elements, if it has them all', () => {
  expect(formationEnergyOf(cellOf('Si 0 0 0, Si 2.35 0 0'), 2 * -5.425318)).toBeCloseTo(0, 9);
  expect(formationEnergyOf(cellOf('Na 0 0 0, Cl 2.8 0 0'), -6.776)).toBeCloseTo(-2.11, 2);
  expect(formationEnergyOf(cellOf('Po 0 0 0, O 2 0 0'), -10)).toBeUndefined();
});

// The two labels follow different versions of the scheme, so no rule gives both for every crystal.
it.skipIf(!hasShared)(
  'gives the published corrections and formation energies of relaxed crystals',
  async () => {
    const records = await Array.fromAsync(readFiles([sharedPath('data', 'wbm', 'pairs-relaxed.extxyz.gz')]));
    const matches = (label, compute) =>
      records.filter(
        ({ structure, labels }) =>
          Math.abs(compute(structure, labels.get('energy')) - labels.get(label)) < 1e-3,
      ).length;
    expect(records).toHaveLength(972);
    expect(
      matches('corrected_energy', (structure, energy) => energy + energyCorrection(structure)),
    ).toBeGreaterThanOrEqual(961);
    expect(matches('formation_energy_per_atom', formationEnergyOf)).toBeGreaterThanOrEqual(970);
  },
);
