import { describe, expect, it } from 'vitest';
import { NOT_CONVERGED } from '../../src-main/formats/calculation-labels.ts';
import { NOT_RELAXED } from '../../src-main/formats/runs.ts';
import { fortranNumbers } from '../../src-main/formats/vasp/fortran-numbers.ts';
import { LEARNED_STEP, OVERFLOW } from '../../src-main/formats/vasp/ionic-step.ts';
import { expectWholeFramesAtEveryCut, near, readRun } from '../support/outputs.ts';
import { symbolsOf } from '../support/runs.ts';
import { outcarOf, step, STEPS, STRESS, vasprunOf } from '../support/vasp-outputs.ts';

it.each([
  [' 1.5 -0.25  3', [1.5, -0.25, 3]],
  ['-10.500-200.250', [-10.5, -200.25]],
  ['0.500100.250', [0.5, 100.25]],
  ['1.0E-03 0.2D+01', [0.001, 2]],
  ['1.0******** NaN 2.0', [1, NaN, NaN, 2]],
])('reads the Fortran fields %j', (text, numbers) => {
  expect(fortranNumbers(text)).toEqual(numbers);
});

describe.each([
  ['vasprun.xml', vasprunOf, '</modeling>'],
  ['OUTCAR', outcarOf, 'General timing'],
])('%s', (_, write, lastWords) => {
  it('gives each step in eV and Å, with tension positive', () => {
    const [first, last] = readRun(write());
    expect([symbolsOf(last), first.energy, last.warnings]).toEqual(['Fe O', -10, []]);
    expect([...last.structure.positions]).toEqual(near([0, 0, 0, 2.04, 2, 2]));
    expect([...last.forces]).toEqual([0.25, 0, 0, -0.25, 0, 0]);
    expect(last).toMatchObject({
      energy: -10.5,
      freeEnergy: -10.51,
      stress: near(STRESS, 7),
      converged: true,
      title: 'iron oxide',
      method: { code: 'VASP', functional: 'PBE', spinPolarized: true, hubbardU: {} },
    });
    expect(last.labels.get('relaxation_converged')).toBe('true');
  });

  it('gives only whole frames, wherever it is cut', () => {
    expectWholeFramesAtEveryCut(write(), lastWords);
  });

  it('marks a step that used all its electronic iterations', () => {
    expect(readRun(write([step(0.5, -10, { iterations: 3 }), STEPS[1]]))).toMatchObject([
      { converged: false, warnings: [NOT_CONVERGED] },
      { converged: true, warnings: [] },
    ]);
  });

  it('splits forces that touch, and leaves out those that overflowed', () => {
    const forces = ['100.000000-200.0000003000.000000', '0.1 ************* 0.0'];
    const [touching, stars] = readRun(write(forces.map((force) => step(0.5, -10, { force }))));
    expect([...touching.forces.subarray(0, 3)]).toEqual([100, -200, 3000]);
    expect(stars).toMatchObject({ energy: -10, forces: undefined });
    expect(stars.warnings).toContain(OVERFLOW);
  });

  it('times dynamics, and tells the steps of a learned force field from those of DFT', () => {
    const steps = [STEPS[0], step(0.52, -11, { isLearned: true })];
    const [dft, learned] = readRun(write(steps, { IBRION: 0, ML_LMLFF: 'T' }));
    expect([dft.warnings, learned.warnings]).toEqual([[], [LEARNED_STEP]]);
    expect(learned.method.functional).toBe('machine-learned force field');
    expect(Object.fromEntries(learned.labels)).toMatchObject({ time: 2, temperature: 300 });
  });

  it.each([
    [{ GGA: 'PS', IVDW: 12 }, 'PBEsol+D3(BJ)'],
    [{ METAGGA: 'R2scan' }, 'r2SCAN'],
    [{ LHFCALC: 'T', HFSCREEN: 0.2 }, 'HSE06'],
  ])('names the functional of %j', (tags, functional) => {
    expect(readRun(write(STEPS, tags))[0].method.functional).toBe(functional);
  });

  it('reads runs that were joined into one file', () => {
    expect(readRun(write() + write()).map(({ energy }) => energy)).toEqual([-10, -10.5, -10, -10.5]);
  });
});

describe('vasprun.xml', () => {
  it('keeps selective dynamics, and judges a relaxation by its free atoms', () => {
    const steps = [step(0.5, -10, { force: '9.0 0.0 0.0' })];
    expect(readRun(vasprunOf(steps))[0].warnings).toEqual([NOT_RELAXED]);
    const [held] = readRun(vasprunOf(steps, {}, ['F F F', 'T T T']));
    expect([held.structure.fixed, held.warnings]).toEqual([[7, 0], []]);
  });

  it('judges an atom that is held along one axis by its forces along the others', () => {
    const relaxed = (force) =>
      readRun(vasprunOf([step(0.5, -10, { force })], {}, ['F T T', 'T T T']))[0].labels.get(
        'relaxation_converged',
      );
    expect(['9.0 0.0 0.0', '0.0 9.0 0.0'].map(relaxed)).toEqual(['true', 'false']);
  });

  it('takes the work against PSTRESS out of the energy', () => {
    const [frame] = readRun(vasprunOf([step(0.5, -10, { work: 64 / 160.2176634 })], { PSTRESS: 10 }));
    expect([frame.energy, frame.method.functional]).toEqual([expect.closeTo(-10, 6), 'PBE']);
  });

  it('reads a title with angle brackets', () => {
    expect(readRun(vasprunOf(STEPS, { SYSTEM: 'FeO <111> & more' }))[0].title).toBe('FeO <111> & more');
  });

  it('keeps the frames before damage', () => {
    const frames = readRun(vasprunOf().replace(/(<\/calculation>.*?)<\/crystal>/s, '$1</wrong>'));
    expect(frames).toMatchObject([{ energy: -10 }, { reason: expect.stringContaining('XML is damaged') }]);
  });
});

describe('OUTCAR', () => {
  it('has the magnetic moments, and says whether the relaxation converged', () => {
    const last = readRun(outcarOf(STEPS, {}, false)).at(-1);
    expect([[...last.magneticMoments], last.warnings]).toEqual([[3.6, 0.2], [NOT_RELAXED]]);
  });

  it('takes DFT’s values for a step that the force field also predicted', () => {
    const frames = readRun(outcarOf([step(0.5, -9, { isLearned: true }), ...STEPS], { IBRION: 0 }));
    expect(frames.map(({ energy }) => energy)).toEqual([-10, -10.5]);
  });
});
