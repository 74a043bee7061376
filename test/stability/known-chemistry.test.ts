import { beforeAll, describe, expect, it } from 'vitest';
import { addAtom } from '../../src-main/chem/building.ts';
import { latticeFromParameters } from '../../src-main/chem/lattice.ts';
import { expandAsymmetricUnit } from '../../src-main/chem/symmetry-expansion.ts';
import { supercell } from '../../src-main/chem/transforms.ts';
import { combineRows, diagonalMatrix } from '../../src-main/chem/vector.ts';
import { openHull } from '../../src-main/jobs/potential/known-phases.ts';
import { RelaxerPool } from '../../src-main/jobs/potential/relaxer-pool.ts';
import { explore } from '../../src-main/jobs/properties/explore.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { assessmentOf } from '../../src-main/stability/assessment.ts';
import { operationsOf, settingsOfName } from '../../src-main/symmetry/settings.ts';
import { bundledPotentialPath } from '../../src-main/system/installation.ts';
import { OAM } from '../support/potentials.ts';
import { hasShared, WHOLE_HULL } from '../support/shared.ts';
import { crystalOf, swapped, textbook, withSpecies } from '../support/structures.ts';

describe.for([
  { published: 'bundled', path: bundledPotentialPath, source: { published: 'bundled' } },
  ...(hasShared ? [{ published: 'nequix-oam-1', path: OAM, source: { file: WHOLE_HULL } }] : []),
])('what a chemist knows, with $published', ({ published, path, source }) => {
  const pool = new RelaxerPool(path);
  let hull;
  beforeAll(async () => {
    hull = await openHull([source]);
    return () => pool.close();
  });
  const assess = async (structure) => assessmentOf(await pool.settle(structure), hull, { published });
  const mineral = (group, a, c, rows) =>
    expandAsymmetricUnit(
      rows.map(([atomicNumber, ...fractional]) => ({ atomicNumber, fractional, occupancy: 1 })),
      operationsOf(settingsOfName(group)[0]),
      latticeFromParameters({ lengths: [a, a, c], angles: [90, 90, 120] }),
    ).structure;

  it('of the textbook’s crystals, only diamond is called unstable', async () => {
    const all = await Promise.all(
      textbookCrystals().map(async ({ id, structure }) => ({ id, ...(await assess(structure)) })),
    );
    expect(
      all.filter(({ verdict }) => !['near-hull', 'metastable'].includes(verdict)).map(({ id }) => id),
    ).toEqual(['C-diamond']);
    for (const { id, verdict, known, probability } of all.filter((one) => /^(NaCl|Si|MgO|SiC)-/.test(one.id)))
      expect([id, verdict, known, probability > 0.9]).toEqual([id, 'near-hull', true, true]);
  });

  it('quartz is near the hull, and hematite, whose magnetic order it cannot see, is not called unstable', async () => {
    const quartz = mineral('P3221', 4.916, 5.405, [
      [14, 0.4697, 0, 2 / 3],
      [8, 0.4135, 0.2669, 0.7858],
    ]);
    expect(await assess(quartz)).toMatchObject({ verdict: 'near-hull', known: true });
    const hematite = await assess(
      mineral('R-3c:H', 5.038, 13.772, [
        [26, 0, 0, 0.3553],
        [8, 0.3059, 0, 0.25],
      ]),
    );
    expect([hematite.verdict, hematite.summary, hematite.warnings[0]]).toEqual([
      'metastable',
      expect.stringMatching(published === 'bundled' ? /known form of Fe2O3/ : /could be the known Fe2O3/),
      expect.stringMatching(/magnetic order/),
    ]);
  });

  it.each([
    ['rock-salt MgCl', swapped('NaCl-rock-salt', [[11, 12]]), /split into MgCl2 and Mg/],
    [
      'rock-salt CaF',
      swapped('NaCl-rock-salt', [
        [11, 20],
        [17, 9],
      ]),
      /split into CaF2 and Ca/,
    ],
    ['fcc Si', swapped('Cu-fcc', [[29, 14]]), /turn into the lowest known form of Si/],
    [
      'SrTiO3 with its cations swapped',
      swapped('SrTiO3-perovskite', [
        [38, 22],
        [22, 38],
      ]),
      /SrTiO3/,
    ],
    [
      'NaCl2 as fluorite',
      swapped('CaF2-fluorite', [
        [20, 11],
        [9, 17],
      ]),
      /split into NaCl and Cl2/,
    ],
  ])('%s is unstable', async (_, structure, summary) => {
    const found = await assess(structure);
    expect([
      found.verdict,
      found.summary,
      found.probability < (published === 'bundled' ? 0.05 : 0.02),
    ]).toEqual(['unstable', expect.stringMatching(summary), true]);
  });

  it('it is unknown where a correction would flatter it', async () => {
    expect(
      await assess(
        swapped('FeS2-pyrite', [
          [26, 11],
          [16, 17],
        ]),
      ),
    ).toMatchObject({
      verdict: 'unknown',
      summary: expect.stringMatching(/more halogen than its cations can bind/),
      hullDistance: null,
    });
  });

  const inCube = (edge, rows) =>
    crystalOf(
      diagonalMatrix([edge, edge, edge]),
      rows.map(([number]) => number),
      rows.map(([, ...place]) => place),
    );
  const doped = (id, number, place) => {
    const host = supercell(textbook(id), diagonalMatrix([2, 2, 2]));
    return addAtom(host, number, combineRows(host.lattice, place));
  };

  it.each([
    ['oxygen in iron', doped('Fe-bcc', 8, [0.25, 0.25, 0]), /metal is not oxidised/],
    ['fluorine in tungsten', doped('W-bcc', 9, [0.25, 0.25, 0]), /metal is not oxidised/],
    [
      'a chlorine molecule beside a unit of salt',
      inCube(5, [
        [11, 0, 0, 0],
        [17, 0.5, 0, 0],
        [17, 0.5, 0.5, 0.3],
        [17, 0.5, 0.5, 0.7],
      ]),
      /more halogen|split into/,
    ],
  ])('%s is not called stable for a correction that it has not earned', async (_, structure, reason) => {
    const { verdict, summary } = await assess(structure);
    expect(['unknown', 'unstable']).toContain(verdict);
    expect(summary).toMatch(reason);
  });

  it('a search of Na-Cl puts only rock salt on the hull', async () => {
    const settings = { minutes: 5, candidates: 120, seed: 0, prototypes: true };
    const { findings } = await explore('Na-Cl', settings, { relaxer: pool, potential: { published }, hull });
    const stable = findings.filter(({ assessment }) => assessment.probability > 0.5);
    expect([findings[0].formula, ...new Set(stable.map(({ formula }) => formula))]).toEqual(['NaCl', 'NaCl']);
  });

  it('HeO, which the potential wrongly binds, is unknown and not stable', async () => {
    expect(await assess(swapped('MgO-rock-salt', [[12, 2]]))).toMatchObject({
      verdict: 'unknown',
      summary: expect.stringMatching(/no compound of He-O/),
    });
  });

  it('argon from a dense start, which the potential wrongly binds, is unknown', async () => {
    expect(await assess(swapped('Cu-fcc', [[29, 18]]))).toMatchObject({
      verdict: 'unknown',
      summary: expect.stringMatching(/below its ground state/),
    });
  });

  it('says how it treated disorder', async () => {
    const found = await assess(
      withSpecies(
        textbook('NaCl-rock-salt'),
        [
          [11, 0.5],
          [19, 0.5],
        ],
        [[17, 1]],
      ),
    );
    expect(found.hullDistance.value).toBeLessThan(0.1);
    expect(found.warnings[0]).toMatch(/disordered.*12 random orderings, as KNaCl2 in a cell of 8 atoms/);
  });
});
