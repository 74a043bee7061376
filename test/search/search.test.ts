import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { addAtom, slab, withCell } from '../../src-main/chem/building.ts';
import { compositionOf, formulaOf, parseFormula } from '../../src-main/chem/composition.ts';
import { covalentRadii } from '../../src-main/chem/covalent-radii.ts';
import { dimensionality } from '../../src-main/chem/bonded-units.ts';
import { cellParameters } from '../../src-main/chem/lattice.ts';
import { forEachNeighbor, minDistance } from '../../src-main/chem/neighbors.ts';
import { isOrdered, siteCount, volumePerSite } from '../../src-main/chem/structure.ts';
import { orderings } from '../../src-main/search/proposals.ts';
import { PROTOTYPE_TABLE } from '../../src-main/search/prototype-table.ts';
import { filledPrototypes, prototypes } from '../../src-main/search/prototypes.ts';
import { randomCrystal } from '../../src-main/search/random-crystal.ts';
import { compositionsOf, parseSearchSpace } from '../../src-main/search/search-space.ts';
import { Hull } from '../../src-main/stability/hull.ts';
import { findSpaceGroup } from '../../src-main/symmetry/analysis.ts';
import { buildCrystal } from '../../src-main/symmetry/build-crystal.ts';
import { describeGroup, settingsOfGroup } from '../../src-main/symmetry/wyckoff.ts';
import { textbook } from '../support/structures.ts';

const build = (spaceGroup, cell, ...sites) => buildCrystal({ spaceGroup, cell, sites });

describe('the builder', () => {
  it('makes rutile from Wyckoff positions or from coordinates', () => {
    const rutile = build('P42/mnm', [4.594, 2.959], 'Ti 2a', 'O 4f 0.305');
    expect([formulaOf(rutile), findSpaceGroup(rutile).number, minDistance(rutile).toFixed(2)]).toEqual([
      'TiO2',
      136,
      '1.95',
    ]);
    expect(build('136', [4.594, 2.959], 'Ti 0 0 0', 'O 0,305 0,305 0')).toEqual(rutile);
    expect(Object.fromEntries(compositionOf(build('Fm-3m', [3.6], 'Fe:0.25 a', 'Ni:3/4 4a')))).toEqual({
      26: 1,
      28: 3,
    });
  });

  it('fills the general position of every group in every setting', () => {
    const values = { a: 71, b: 83, c: 97, alpha: 81, beta: 103, gamma: 97 };
    for (let number = 1; number <= 230; number++)
      for (const setting of describeGroup(String(number)).settings) {
        const name = setting ? `${number}:${setting}` : String(number);
        const { constants, positions } = describeGroup(name);
        const { name: general, multiplicity } = positions.at(-1);
        const cell = constants.map((constant) => values[constant]);
        expect(siteCount(build(name, cell, `C ${general} .137 .311 .423`)), name).toBe(multiplicity);
        if (number < 16 || number === 148)
          expect(
            findSpaceGroup(
              build(name, cell, `C ${general} .137 .311 .423`, `O ${general} .71 .05 .19`, 'N .4 .17 .83'),
            ).number,
            name,
          ).toBe(number);
      }
  });

  it.each([
    [['Fm-9m', [4], 'Na 4a'], 'is no space group'],
    [['231', [4], 'Na 4a'], 'is no space group'],
    [['P63/mmc', [3], 'Mg 2c'], 'is given by a, c'],
    [['Fm-3m', [4], 'Xx 4a'], 'not the symbol'],
    [['Fm-3m', [4], 'Na 2a'], 'has no position 2a; it has 4a, 4b'],
    [['Fm-3m', [4], 'Na 24e'], 'takes 1 coordinate'],
    [['Fm-3m', [4], 'Na 4a', 'Cl 0 0 0'], 'Two atoms are in one place'],
    [['Fm-3m', [0], 'Na 4a'], 'edges of a cell'],
    [['P1', [4, 4, 4, 10, 10, 170], 'Na 0 0 0'], 'No cell has'],
    [['Fm-3m', [4], 'Na:2 4a'], 'occupancy'],
  ])('refuses %j', (recipe, message) => expect(() => build(...recipe)).toThrow(message));

  it.each([
    [[1, 0, 0], 4],
    [[1, 1, 1], 3],
    [[1, 1, 0], 5],
    [[2, -1, 1], 5],
    [[0, 0, -2], 4],
  ])('cuts copper along %j, where a surface atom loses %i neighbours', (miller, lost) => {
    const cut = slab(textbook('Cu-fcc'), { miller, thickness: 10, vacuum: 12 });
    const counts = new Array(siteCount(cut)).fill(0);
    forEachNeighbor(cut, 2.8, (center) => counts[center]++);
    expect([Math.min(...counts), Math.max(...counts), cut.pbc]).toEqual([12 - lost, 12, [true, true, false]]);
    const heights = cut.positions.filter((_, at) => at % 3 === 2);
    expect(cut.lattice[2][2] - Math.max(...heights) + Math.min(...heights)).toBeCloseTo(12, 8);
  });

  it('chooses a slab’s termination, adds an atom and sets the cell', () => {
    const perovskite = textbook('SrTiO3-perovskite');
    const bottomOf = (shift) => {
      const cut = slab(perovskite, { miller: [0, 0, 1], thickness: 7, vacuum: 10, shift });
      return [...cut.speciesOfSite].filter((_, site) => cut.positions[3 * site + 2] < 5.1).length;
    };
    expect([bottomOf(0), bottomOf(0.25)]).toEqual([2, 3]);
    expect(() => slab(perovskite, { miller: [0, 0, 0], thickness: 7, vacuum: 10 })).toThrow('not all zero');
    expect(compositionOf(addAtom(perovskite, 3, [1.95, 0, 0])).get(3)).toBe(1);
    expect(() => addAtom(perovskite, 3, [3.905, 0, 0])).toThrow('in that place already');
    const stretched = withCell(perovskite, { lengths: [4, 4, 4.2], angles: [90, 90, 90] });
    expect([cellParameters(stretched.lattice).lengths, findSpaceGroup(stretched).symbol]).toEqual([
      [4, 4, 4.2],
      'P4/mmm',
    ]);
  });
});

describe('candidates', () => {
  it.each(PROTOTYPE_TABLE)('%s has its space group and likely bonds', (name, group) => {
    const { structure } = prototypes().find(({ origin }) => origin === name);
    expect(findSpaceGroup(structure).number).toBe(settingsOfGroup(group)[0].number);
    const [radii, shortest] = [covalentRadii(structure), new Array(siteCount(structure)).fill(Infinity)];
    forEachNeighbor(
      structure,
      5,
      (from, to, distance) =>
        (shortest[from] = Math.min(shortest[from], distance / (radii[from] + radii[to]))),
    );
    expect(Math.min(...shortest)).toBeGreaterThan(0.75);
    expect(Math.max(...shortest)).toBeLessThan(1.26);
  });

  it('are frameworks, layers or chains as in the textbooks', () => {
    const of = (type) => dimensionality(prototypes().find(({ origin }) => origin === type).structure);
    expect(
      ['rock salt', 'bcc', 'hcp', 'spinel', 'calcite', 'graphite', 'molybdenite', 'selenium'].map(of),
    ).toEqual([3, 3, 3, 3, 3, 2, 2, 1]);
  });

  it('fills prototypes with a formula, also with roles reversed or shared', () => {
    const originsOf = (formula) => {
      const space = parseSearchSpace(formula);
      return [...filledPrototypes(space.elements, compositionsOf(space, new Hull([])).priority)].map(
        ({ origin, structure }) => `${origin} ${formulaOf(structure)}`,
      );
    };
    expect(originsOf('Li2O')).toContain('fluorite Li2O');
    expect(originsOf('Fe3O4')).toContain('spinel Fe3O4');
    expect(originsOf('Li-O')).toEqual(expect.arrayContaining(['fluorite Li2O', 'lithium peroxide Li2O2']));
  });

  it('makes random crystals of many groups, with the formula, the volume and room between atoms', () => {
    const random = new Random(3);
    const made = Array.from({ length: 300 }, () => randomCrystal(parseFormula('Ti4O8'), 14, random)).filter(
      Boolean,
    );
    expect(new Set(made.map((structure) => findSpaceGroup(structure).number)).size).toBeGreaterThan(40);
    for (const structure of made) {
      expect([formulaOf(structure), volumePerSite(structure).toFixed(1)]).toEqual(['TiO2', '14.0']);
      expect(minDistance(structure)).toBeGreaterThan(1.1);
    }
  });

  it('lists the distinct orderings of a solid solution, L1₀ first', () => {
    const all = orderings(build('Fm-3m', [3.85], 'Cu:0.5 4a', 'Au:0.5 4a'), 0)
      .take(6)
      .toArray()
      .map(({ structure }) => structure);
    expect(all.every(isOrdered) && new Set(all.map(formulaOf)).size).toBe(1);
    expect([findSpaceGroup(all[0]).symbol, siteCount(all[0]), all.length]).toEqual(['P4/mmm', 2, 6]);
  });

  it.each([
    ['water', 'neither a formula'],
    ['', 'neither a formula'],
    ['Li0.5CoO2', 'whole numbers'],
    ['Li-Xx', 'not the symbol'],
    ['Li-O-F-S-N', 'at most 4'],
    ['C61H2', 'at most 40 atoms'],
  ])('refuses to explore "%s"', (text, message) => expect(() => parseSearchSpace(text)).toThrow(message));
});
