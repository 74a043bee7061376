import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseFormula } from '../../src-main/chem/composition.ts';
import { resolveSettings } from '../../src-main/families/settings.ts';
import { fitBaselines } from '../../src-main/learn/evaluation/baselines.ts';
import { scoreTarget } from '../../src-main/learn/evaluation/metrics.ts';
import { splitByColumn, splitByGroups } from '../../src-main/learn/evaluation/splits.ts';
import { fitScaler } from '../../src-main/learn/model/scalers.ts';
import { defineTask } from '../../src-main/learn/training/examples.ts';
import { QUANTITY } from '../support/models.ts';

const SHARES = { valShare: 0.1, testShare: 0.1, splitSeed: 0 };
const near = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, expect.closeTo(value, 5)]));
const countsOf = (splits) =>
  ['train', 'val', 'test'].map((name) => splits.filter((split) => split === name).length);
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

describe('metrics', () => {
  it('scores a quantity, without its missing labels', () => {
    // Errors of 1, 0 and 2 on labels whose mean is 2 and whose range is 4.
    expect(scoreTarget('regression', [0, 2, NaN, 4], [[1], [2], [99], [2]])).toEqual(
      near({
        count: 3,
        mae: 1,
        mse: 5 / 3,
        rmse: Math.sqrt(5 / 3),
        r2: 3 / 8,
        nmae: 0.25,
        nrmse: Math.sqrt(5 / 3) / 4,
        nrmsePower: 0.5,
        mape: 0.25,
        mre: 0.5,
      }),
    );
  });

  it('has no R² for a constant, and nothing for no labels', () => {
    expect(scoreTarget('regression', [0.1, 0.1, 0.1], [[1], [2], [3]]).r2).toBeNull();
    expect(scoreTarget('regression', [NaN], [[1]])).toEqual({ count: 0 });
  });

  it('scores two classes, a tie counting half', () => {
    const estimates = [0.9, 0.6, 0.4, 0.6, 0.1].map((chance) => [1 - chance, chance]);
    expect(scoreTarget('classification', [1, 1, 1, 0, 0], estimates)).toMatchObject(
      near({ accuracy: 0.6, precision: 2 / 3, recall: 2 / 3, f1: 2 / 3, rocAuc: 4.5 / 6 }),
    );
  });

  it('averages over more classes', () => {
    const estimates = [
      [0.8, 0.1, 0.1],
      [0.1, 0.8, 0.1],
      [0.2, 0.5, 0.3],
    ];
    expect(scoreTarget('classification', [0, 1, 2], estimates)).toMatchObject(
      near({ precision: 0.5, recall: 2 / 3, f1: 5 / 9, rocAuc: 1 }),
    );
  });
});

it.each([
  [{ scaler: 'standard' }, 3.2, Math.sqrt(12.56)],
  [{ scaler: 'minmax' }, 0, 10],
  [{ scaler: 'minmax', scalerLow: -1, scalerHigh: 1 }, 5, 5],
  [{ scaler: 'robust' }, 2, 2],
  [{ scaler: 'robust', unitVariance: true }, 2, 2 / 1.3489795],
  [{ scaler: 'robust', scalerLow: 10, scalerHigh: 90 }, 2, 6.8],
])('fits the scaler %j', (settings, center, scale) => {
  expect(fitScaler([0, 1, NaN, 2, 3, 10], settings)).toEqual(near({ center, scale }));
  expect(fitScaler([7, 7], settings).scale).toBeGreaterThan(0);
});

describe('splits', () => {
  it('gives the shares asked for, and one to each split of three structures', () => {
    expect([100, 3].map((count) => countsOf(splitByGroups(upTo(count), SHARES, 'structure')))).toEqual([
      [80, 10, 10],
      [1, 1, 1],
    ]);
    expect(() => splitByGroups([1, 1, 2], SHARES, 'formula')).toThrow('at least 3 formulas, but there are 2');
  });

  it('validates each fold on examples of its own', () => {
    const validated = upTo(10).flatMap((fold) =>
      splitByGroups(upTo(200), { ...SHARES, folds: 10, fold }, 'example').flatMap((split, index) =>
        split === 'val' ? [index] : [],
      ),
    );
    expect(new Set(validated).size).toBeGreaterThan(100);
  });

  it('never divides a group, and tests each example in exactly one fold', () => {
    const groupings = fc
      .array(fc.nat(12), { minLength: 10, maxLength: 80 })
      .filter((keys) => new Set(keys).size >= 4);
    fc.assert(
      fc.property(groupings, fc.nat(), (keys, splitSeed) => {
        const folds = upTo(4).map((fold) =>
          splitByGroups(keys, { ...SHARES, splitSeed, folds: 4, fold }, 'group'),
        );
        for (const splits of [...folds, splitByGroups(keys, { ...SHARES, splitSeed }, 'group')]) {
          expect(new Set(keys.map((key, index) => `${key} ${splits[index]}`)).size).toBe(new Set(keys).size);
          expect(Math.min(...countsOf(splits))).toBeGreaterThan(0);
        }
        expect(keys.map((_, index) => folds.filter((splits) => splits[index] === 'test').length)).toEqual(
          keys.map(() => 1),
        );
      }),
    );
  });

  it('honours a column, and draws validation from training if it marks none', () => {
    expect(splitByColumn(['Train', 'validation', 'TEST', undefined], 'split', SHARES)).toEqual([
      'train',
      'val',
      'test',
      'train',
    ]);
    const splits = splitByColumn(
      upTo(25).map((index) => (index < 5 ? 'test' : 'train')),
      'split',
      SHARES,
    );
    expect([countsOf(splits), countsOf(splits.slice(0, 5))]).toEqual([
      [18, 2, 5],
      [0, 0, 5],
    ]);
    expect(() => splitByColumn(['later'], 'split', SHARES)).toThrow(/holds "later"/);
  });
});

describe('a task', () => {
  const formulas = ['LiO', 'Li2O2', 'Li2O', 'FeO', 'Fe2O3', 'NaCl', 'KCl', 'LiFe'];
  const candidates = upTo(80).map((entry) => ({
    entry,
    id: `s${entry}`,
    structure: '',
    composition: parseFormula(formulas[entry % 8]),
    values: [entry],
  }));
  const taskWith = (settings, given = candidates) =>
    defineTask(
      given,
      [{ name: 'e', unit: null }],
      resolveSettings({ dataset: 'd', targets: ['e'], ...settings }),
    );
  const splitsOf = (task, places) =>
    new Set(task.examples.filter(({ entry }) => places.includes(entry % 8)).map(({ split }) => split));

  it.each(upTo(5))('keeps polymorphs, or whole systems, together (seed %i)', (splitSeed) => {
    expect(splitsOf(taskWith({ split: 'formula', splitSeed }), [0, 1]).size).toBe(1);
    expect(splitsOf(taskWith({ split: 'system', splitSeed }), [0, 1, 2]).size).toBe(1);
  });

  it('fits its scaler on training labels only', () => {
    const { examples, targets } = taskWith({});
    const spoiled = candidates.map((candidate, index) =>
      examples[index].split === 'train' ? candidate : { ...candidate, values: [1e6] },
    );
    expect(taskWith({}, spoiled).targets).toEqual(targets);
  });

  it('moves no other structure when one is excluded', () => {
    expect(taskWith({ exclude: ['s3'] }).examples).toEqual(taskWith({}).examples.toSpliced(3, 1));
  });

  it.each([
    [
      [0, 1],
      ['0', '1'],
    ],
    [
      ['T', 'false'],
      ['false', 'true'],
    ],
    [
      ['metal', 'insulator'],
      ['insulator', 'metal'],
    ],
    [[1, 2], undefined],
  ])('sees in %j the classes %j', (values, classes) => {
    expect(
      taskWith(
        {},
        candidates.map((candidate) => ({ ...candidate, values: [values[candidate.entry % 2]] })),
      ).targets[0].classes,
    ).toEqual(classes);
  });
});

it('has a composition baseline that recovers a linear rule', () => {
  const compositions = upTo(300).map((index) => parseFormula(`Li${1 + (index % 5)}O${1 + (index % 3)}`));
  const rule = (composition) =>
    (2 * composition.get(3) - composition.get(8)) / (composition.get(3) + composition.get(8));
  const baselines = fitBaselines(QUANTITY, compositions, compositions.map(rule));
  expect(baselines.composition(parseFormula('Li7O'))[0]).toBeCloseTo(13 / 8, 2);
  expect(baselines.composition(parseFormula('Xe'))).toEqual(baselines.mean(parseFormula('Xe')));
});
