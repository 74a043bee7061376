import { describe, expect, it } from 'vitest';
import { findBonds } from '../../src-main/chem/bonds.ts';
import { speciesName } from '../../src-main/chem/composition.ts';
import { sitePotentials } from '../../src-main/chem/electrostatics.ts';
import { convexFaces } from '../../src-main/chem/polyhedron.ts';
import { powderPattern } from '../../src-main/chem/powder-pattern.ts';
import { speciesAt } from '../../src-main/chem/structure.ts';
import { replaceSpecies } from '../../src-main/chem/substitution.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { rockSaltCif } from '../support/files.ts';
import { crystalOf, readOne, sitesOf, textbook } from '../support/structures.ts';

describe('a powder pattern', () => {
  const ordered = crystalOf(
    [
      [3.1, 0, 0],
      [0.4, 3.6, 0],
      [-0.7, 0.5, 4.2],
    ],
    [92, 8, 26],
    [
      [0, 0, 0],
      [0.3, 0.4, 0.6],
      [0.7, 0.2, 0.35],
    ],
  );
  const shared = [
    { atomicNumber: 26, occupancy: 0.5 },
    { atomicNumber: 3, occupancy: 0.25 },
  ];
  const triclinic = replaceSpecies(ordered, (site) => (site === 2 ? shared : speciesAt(ordered, site)));

  // From XRDCalculator of pymatgen 2022.11.7: the number of peaks, then the first angles and their intensities.
  it.each([
    [
      readOne('a.cif', rockSaltCif()).structure,
      9,
      [27.39, 31.731, 45.488, 53.917, 56.524, 66.289, 73.141, 75.365, 84.077],
      [8.08, 100, 65.63, 1.95, 21.22, 9.32, 0.91, 24.75, 18.23],
    ],
    [
      triclinic,
      74,
      [21.153, 24.908, 29.45, 30.872, 33.254, 34.827, 36.293, 39.596],
      [100, 92.64, 54.28, 49.38, 36.68, 50.43, 43.61, 40.18],
    ],
  ])('is pymatgen’s (case %#)', (structure, count, angles, intensities) => {
    const { peaks } = powderPattern(structure);
    expect(peaks).toHaveLength(count);
    expect(peaks.slice(0, angles.length)).toMatchObject(
      angles.map((angle, index) => ({
        angle: expect.closeTo(angle, 2),
        intensity: expect.closeTo(intensities[index], 1),
      })),
    );
  });
});

it.each([
  ['SrTiO3-perovskite', { Sr: 12, Ti: 6, O: 6 }],
  ['MgAl2O4-spinel', { Mg: 4, Al: 6, O: 4 }],
  ['CaF2-fluorite', { Ca: 8, F: 4 }],
  ['MoS2-molybdenite', { Mo: 6, S: 3 }],
  ['Al-fcc', { Al: 12 }],
])('bonds %s as the textbooks do', (id, coordination) => {
  const structure = textbook(id);
  const bonds = findBonds(structure);
  for (const site of sitesOf(structure))
    expect(bonds.filter(({ from }) => from === site)).toHaveLength(
      coordination[speciesName(speciesAt(structure, site))],
    );
});

it('lets the user’s longest bond overrule', () => {
  expect(findBonds(textbook('SrTiO3-perovskite'), { 'Sr–O': 0, 'Sr–Ti': 3.5 })).toHaveLength(2 * (6 + 8));
});

it('finds the faces of an octahedron and of a cube', () => {
  const cornersOf = (id) => {
    const bonds = findBonds(textbook(id)).filter(({ from }) => from === 0);
    return convexFaces(bonds.map(({ vector }) => vector)).map(({ length }) => length);
  };
  expect([cornersOf('NaCl-rock-salt'), cornersOf('CaF2-fluorite')]).toEqual([
    Array(8).fill(3),
    Array(6).fill(4),
  ]);
});

it('sums q/r over the nearest images, in volts', () => {
  const chain = crystalOf(
    diagonalMatrix([10, 10, 10]),
    [11, 17, 17],
    [
      [0.05, 0, 0],
      [0.85, 0, 0],
      [0.35, 0, 0],
    ],
  );
  const expected = [-0.5 / 2 - 0.25 / 3, 1 / 2 - 0.25 / 5, 1 / 3 - 0.5 / 5];
  expect(sitePotentials(chain, [1, -0.5, -0.25])).toEqual(
    expected.map((sum) => expect.closeTo(14.3996 * sum, 3)),
  );
});
