import { expect, it } from 'vitest';
import { compositionOf, parseFormula } from '../../src-main/chem/composition.ts';
import { siteCount } from '../../src-main/chem/structure.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { errorModelOf } from '../../src-main/stability/error-model.ts';
import { formationEnergyOf } from '../../src-main/stability/formation-energy.ts';
import { Hull } from '../../src-main/stability/hull.ts';
import { verdictOf } from '../../src-main/stability/verdict.ts';
import { crystalOf } from '../support/structures.ts';

const KNOWN = {
  NaCl: -2.1,
  NaF: -3,
  LiN3: -0.4,
  Li3N: -0.45,
  Na2S5: -0.85,
  Na2S: -1.2,
  FeO: -1.5,
  Fe2O3: -1.7,
  TiCl3: -2,
  Ni3Al: -0.4,
  Al2O3: -3.4,
  NiO: -1.2,
};
const hull = new Hull(
  Object.entries(KNOWN).map(([formula, energy]) => ({ formula, composition: parseFormula(formula), energy })),
);

/** Its atoms lie in a row, too far apart to bond. */
function judged(formula, distance) {
  const numbers = [...parseFormula(formula)].flatMap(([number, amount]) => Array(amount).fill(number));
  const structure = crystalOf(
    diagonalMatrix([5 * numbers.length, 5, 5]),
    numbers,
    numbers.map((_, site) => [site / numbers.length, 0, 0]),
  );
  const formation = hull.at(compositionOf(structure)).energy + distance;
  const energy = (formation - formationEnergyOf(structure, 0)) * siteCount(structure);
  return verdictOf({ structure, energy, spaceGroupSymbol: null }, hull, errorModelOf('nequix-oam-1').errors);
}

it.each([
  ['NaCl2', -0.15, 'unknown', /more halogen.*by 0\.20 eV/],
  ['NaCl7', -0.19, 'unknown', /more halogen.*by 0\.46 eV/],
  ['NaCl2', 0.05, 'unstable', /split into NaCl and Cl2/],
  ['LiN6', -0.16, 'unknown', /more nitrogen.*0\.15 eV/],
  ['NaS8', -0.1, 'unknown', /more sulfur/],
  ['Fe3O', -0.19, 'unknown', /not oxidised.*1\.13 eV/],
  ['Ni24Al8O', -0.1, 'unknown', /not oxidised/],
  ['Fe3O', 0.5, 'unstable', /split into/],
  ['Na32Cl31F', 0.31, 'unknown', /but 0\.30 of that.*overlook/],
  ['Na32Cl31F', 0.8, 'unstable', /split into NaCl and NaF/],
  ['Na2ClF', 0.2, 'unstable', /split into/],
  // These have earned all of theirs.
  ['TiCl4', -0.05, 'near-hull', /below the hull/],
  ['Na2S2', -0.02, 'near-hull', /below the hull/],
  ['LiN2', -0.02, 'near-hull', /below the hull/],
  ['Fe3O4', -0.02, 'near-hull', /below the hull/],
])('%s at %d eV/atom from the hull is %s', (formula, distance, verdict, summary) => {
  expect(judged(formula, distance)).toMatchObject({ verdict, summary: expect.stringMatching(summary) });
});

it('a dilute defect near the hull is not taken for a new compound', () => {
  expect(judged('Na31Cl32', -0.01).warnings).toContainEqual(expect.stringContaining('mostly NaCl'));
  expect(judged('Fe3O4', -0.01).warnings.join()).not.toContain('mostly');
});
