import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { compositionOf, formulaOf, parseFormula } from '../../src-main/chem/composition.ts';
import { minDistance } from '../../src-main/chem/neighbors.ts';
import { randomOrderings } from '../../src-main/chem/ordering.ts';
import { isOrdered, siteCount } from '../../src-main/chem/structure.ts';
import { scaleSpace } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { openHull } from '../../src-main/jobs/potential/known-phases.ts';
import { RelaxerPool } from '../../src-main/jobs/potential/relaxer-pool.ts';
import { assessmentOf } from '../../src-main/stability/assessment.ts';
import { errorModelOf } from '../../src-main/stability/error-model.ts';
import { formationEnergyOf } from '../../src-main/stability/formation-energy.ts';
import { Hull } from '../../src-main/stability/hull.ts';
import { formatMeasure } from '../../src-main/stability/measure.ts';
import { packPhases, unpackPhases } from '../../src-main/stability/packed-phases.ts';
import { verdictOf } from '../../src-main/stability/verdict.ts';
import { computedPhases, crystal, faceCentred, PAIR } from '../support/potentials.ts';
import { swapped, textbook, withSpecies } from '../support/structures.ts';

const phase = (formula, energy, more = {}) => ({
  formula,
  composition: parseFormula(formula),
  energy,
  ...more,
});

describe('from a given energy', () => {
  const MAGNESIA = [phase('MgO', -3, { id: 'periclase' }), phase('MgO2', -2.1), phase('Mg3O', -1)];
  const judge = (structure, formation, phases = MAGNESIA, spaceGroupSymbol = 'Fm-3m') => {
    const energy = (formation - formationEnergyOf(structure, 0)) * siteCount(structure);
    return verdictOf(
      { structure, energy, spaceGroupSymbol },
      new Hull(phases),
      errorModelOf('nequix-oam-1').errors,
    );
  };
  const [oxide, suboxide] = [
    textbook('MgO-rock-salt'),
    crystal(faceCentred(5), 'O 0 0 0; Mg .25 .25 .25; Mg .75 .75 .75'),
  ];

  it.each([
    [-2.06, 'near-hull', 'Lies 0.060 eV/atom below the hull; would be more stable than MgO and Mg.'],
    [-1.98, 'near-hull', 'Lies 0.020 eV/atom above the hull; competes closely with MgO and Mg.'],
    [-1.93, 'metastable', 'Lies 0.070 eV/atom above the hull; would split into MgO and Mg.'],
    [-1.79, 'unstable', 'Lies 0.21 eV/atom above the hull; would split into MgO and Mg.'],
  ])('Mg2O at %s is %s', (formation, verdict, summary) => {
    expect(judge(suboxide, formation)).toMatchObject({ verdict, summary, known: false });
  });

  it('never lets the distance, its interval, the chance and the word disagree', () => {
    for (const [structure, onHull] of [
      [suboxide, -2],
      [oxide, -3],
    ]) {
      const all = Array.from({ length: 200 }, (_, step) => judge(structure, onHull - 0.15 + 0.00301 * step));
      for (const { hullDistance, formationEnergy, probability, verdict, known } of all) {
        const [low, high] = hullDistance.interval;
        expect(formationEnergy.value - hullDistance.value).toBeCloseTo(onHull, 9);
        expect(formationEnergy.interval[1] - high).toBeCloseTo(onHull, 9);
        expect([probability < 0.05, known || probability > 0.95]).toEqual([low > 0, known || high < 0]);
        expect(probability > 0.5).toBe(known || hullDistance.value < 0);
        expect(verdict === 'near-hull').toBe(hullDistance.value <= 0.025);
      }
      expect([...new Set(all.map(({ verdict }) => verdict))]).toEqual([
        'near-hull',
        'metastable',
        'unstable',
      ]);
    }
  });

  it('knows a phase by its formula and energy, and by its space group where the reference has one', () => {
    const listed = (spaceGroup) => [phase('MgO', -3, { id: 'periclase', spaceGroup }), ...MAGNESIA.slice(1)];
    expect(judge(oxide, -2.995)).toMatchObject({
      known: true,
      knownPhase: { id: 'periclase' },
      summary: expect.stringMatching(/matches the known MgO \(periclase\)/),
    });
    expect(
      [
        judge(oxide, -2.9),
        judge(oxide, -3, listed('P6_3mc')),
        judge(oxide, -3, listed('P6_3mc'), 'P63mc'),
      ].map(({ known }) => known),
    ).toEqual([false, false, true]);
  });

  it('tells a polytype from the bundled phase of its group by the size of its cell', () => {
    const hull = new Hull([phase('Mg2O2', -3, { spaceGroup: 'P6_3mc', volume: 12 })]);
    const energy = (-3 - formationEnergyOf(oxide, 0)) * siteCount(oxide);
    const isKnown = (primitiveSites) =>
      verdictOf(
        { structure: oxide, energy, spaceGroupSymbol: 'P6_3mc', primitiveSites },
        hull,
        errorModelOf('nequix-oam-1').errors,
      ).known;
    expect([4, 8, 12].map(isKnown)).toEqual([true, false, false]);
  });

  it('gives an element one number for its formation energy and its distance', () => {
    const { formationEnergy, hullDistance } = judge(textbook('Si-diamond'), 0.3);
    expect(hullDistance).toEqual(formationEnergy);
  });

  it.each([
    [/no compound of Na-Cl/, textbook('NaCl-rock-salt'), MAGNESIA],
    [/no compound of Al in O-Mg-Al/, textbook('MgAl2O4-spinel'), MAGNESIA],
    [/only 1 compound of O-Mg.*far below/, oxide, [phase('Mg3O', -1)]],
  ])('is unknown where the reference has %s', (reason, structure, phases) => {
    expect(judge(structure, -3, phases)).toMatchObject({
      verdict: 'unknown',
      summary: expect.stringMatching(reason),
      hullDistance: null,
      formationEnergy: null,
      probability: null,
    });
  });

  it('finds the same phases in a packed table', () => {
    const phases = [...MAGNESIA, phase('NaCl', -2.1, { id: 'tab\tand\nline' })];
    const hull = new Hull([phase('Mg2O', -2.5)], unpackPhases(packPhases(phases)));
    expect([hull.size, hull.within([8, 12]).slice(1), hull.within([11, 17])]).toEqual([
      5,
      MAGNESIA,
      phases.slice(3),
    ]);
  });

  it('shows no more digits than the interval warrants', () => {
    expect(
      [0.012, 0.04, 0.6].map((reach) =>
        formatMeasure({ value: -0.00123, interval: [-0.00123 - reach, -0.00123 + reach] }),
      ),
    ).toEqual(['-0.001 (-0.013 to 0.011)', '0.00 (-0.04 to 0.04)', '0.0 (-0.6 to 0.6)']);
    expect(formatMeasure({ value: 0, interval: [0, 0] })).toBe('0 (exactly 0)');
  });
});

describe('a disordered crystal is stood in for', () => {
  it('by the smallest supercell that has its composition', () => {
    const [ordering] = randomOrderings(
      withSpecies(
        textbook('CsCl-caesium-chloride'),
        [
          [55, 2 / 3],
          [37, 1 / 3],
        ],
        [[17, 1]],
      ),
      1,
      new Random(1),
    );
    expect([isOrdered(ordering), formulaOf(ordering), siteCount(ordering)]).toEqual([true, 'Cs2RbCl3', 6]);
  });

  it('with one atom on each pair of split sites', () => {
    const split = withSpecies(
      crystal(diagonalMatrix([4, 4, 8]), 'Li .05 0 0; Li -.05 0 0; Li .05 0 .5; Li -.05 0 .5'),
      [[3, 0.5]],
    );
    const orderings = randomOrderings(split, 12, new Random(1));
    expect(orderings.map((ordering) => [compositionOf(ordering).get(3), minDistance(ordering) > 3])).toEqual(
      new Array(12).fill([2, true]),
    );
  });
});

describe('with any potential', () => {
  const pool = new RelaxerPool(PAIR);
  const chlorides = { NaCl: textbook('NaCl-rock-salt'), KCl: swapped('NaCl-rock-salt', [[11, 19]]) };
  let hull;
  beforeAll(async () => {
    hull = await openHull([{ file: await computedPhases(chlorides) }]);
    return () => pool.close();
  });
  const assess = async (structure) => assessmentOf(await pool.settle(structure), hull, {});

  it.each([0.85, 1.1])('a phase of the hull is found again from %s times its size', async (factor) => {
    const found = await assess(scaleSpace(chlorides.NaCl, factor));
    expect(found).toMatchObject({
      verdict: 'near-hull',
      knownPhase: { id: 'NaCl' },
      relaxed: { spaceGroup: { number: 225 } },
      warnings: expect.arrayContaining([expect.stringMatching(/never measured/)]),
    });
    expect(found.hullDistance.value).toBeCloseTo(0, 3);
  });

  it('an ordering stands in for a solid solution, which lies on the line between its ends if all pairs are alike', async () => {
    const found = await assess(
      withSpecies(
        chlorides.NaCl,
        [
          [11, 0.5],
          [19, 0.5],
        ],
        [[17, 1]],
      ),
    );
    expect(found.hullDistance.value).toBeCloseTo(0, 3);
    expect(found.decomposition.map(({ id }) => id).sort()).toEqual(['KCl', 'NaCl']);
    expect(found.warnings[0]).toMatch(/disordered.*12 random orderings, as KNaCl2 in a cell of 8 atoms/);
  });

  it.each([
    [/does not know Am/, swapped('MgO-rock-salt', [[12, 95]])],
    [/impossibly close/, scaleSpace(textbook('NaCl-rock-salt'), 0.4)],
    [/no neighbour within 6 Å/, scaleSpace(textbook('NaCl-rock-salt'), 10)],
    [/ångström/, scaleSpace(textbook('NaCl-rock-salt'), 0.1)],
    [/does not repeat along all three axes/, { ...textbook('MgO-rock-salt'), pbc: [true, true, false] }],
    [
      /more than fully occupied/,
      withSpecies(textbook('Cu-fcc'), [
        [29, 1],
        [30, 0.5],
      ]),
    ],
  ])('it is unknown: %s', async (summary, structure) => {
    expect(await assess(structure)).toMatchObject({
      verdict: 'unknown',
      summary: expect.stringMatching(summary),
      hullDistance: null,
    });
  });
});
