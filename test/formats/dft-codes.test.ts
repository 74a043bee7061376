import { describe, expect, it } from 'vitest';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { siteCount, volume } from '../../src-main/chem/structure.ts';
import { NOT_CONVERGED } from '../../src-main/formats/calculation-labels.ts';
import { CUT_SHORT, NOT_RELAXED } from '../../src-main/formats/runs.ts';
import * as samples from '../support/code-samples.ts';
import { expectWholeFramesAtEveryCut, near, readRun } from '../support/outputs.ts';

const {
  AIMS_GEOMETRY,
  AIMS_OUTPUT,
  CASTEP_GEOM,
  CASTEP_OUTPUT,
  CELL,
  CP2K_INPUT,
  CP2K_OUTPUT,
  PW_INPUT,
  RES,
  XSF,
} = samples;

/** The name says nothing, so the content must. */
const read = (text) => readRun(text, 'unnamed');

describe('an input', () => {
  it.each(Object.entries({ CELL, AIMS_GEOMETRY, CP2K_INPUT, PW_INPUT, XSF, RES }))(
    'gives its crystal: %s',
    (_, text) => {
      const [{ structure, warnings }, ...others] = read(text);
      expect([formulaOf(structure), warnings, others]).toEqual(['CsCl', [], []]);
      expect(volume(structure)).toBeCloseTo(64, 4);
      expect([...structure.positions]).toEqual(near([0, 0, 0, 2, 2, 2]));
    },
  );

  it.each(Object.entries({ CELL, AIMS_GEOMETRY, CP2K_INPUT, PW_INPUT }))(
    'keeps an atom fixed along z: %s',
    (_, text) => {
      expect(read(text)[0].structure.fixed).toEqual([4, 0]);
    },
  );

  it.each(Object.entries({ CELL, AIMS_GEOMETRY, CP2K_INPUT }))(
    'keeps the starting moments: %s',
    (_, text) => {
      expect([...read(text)[0].siteLabels.values()].map((values) => [...values])).toEqual([[2, 0]]);
    },
  );

  it.each([
    [CELL.replace('%endblock positions_frac', ''), /no %ENDBLOCK/],
    [CELL.replace('bohr', 'furlong'), /furlong/],
    [AIMS_GEOMETRY.replace(/^lattice.*\n/gm, ''), /atom_frac needs/],
    [CP2K_INPUT.replace('SCALED T', '@INCLUDE atoms.inc'), /in another file, "atoms.inc"/],
    [PW_INPUT.replace('nat = 2', 'nat = 3'), /nat is 3, but the input lists 2 atoms/],
    [PW_INPUT.replace('Cl1 1/2', 'Br 1/2'), /"Br" is not among the ATOMIC_SPECIES/],
    [XSF.replace('2 1', '3 1'), /2 atoms are listed/],
    [RES.replace('Cl 2', 'Cl 3'), /SFAC lists no element number "3"/],
  ])('is refused with its cause: %#', (text, reason) => {
    expect(read(text)).toMatchObject([{ reason: expect.stringMatching(reason) }]);
  });

  it.each([
    [2, 16],
    [3, 32],
  ])('of pw.x with ibrav = %d has the primitive cell', (ibrav, size) => {
    const text = PW_INPUT.replace('ibrav = 1', `ibrav = ${ibrav}`).replace('1/2 0.5 5d-1', '0.5 0 0');
    expect(volume(read(text)[0].structure)).toBeCloseTo(size, 6);
  });

  it('of CP2K repeats its cell', () => {
    const repeat = 'MULTIPLE_UNIT_CELL 2 1 1\n';
    const text = CP2K_INPUT.replace('&END CELL', `${repeat}&END CELL\n&TOPOLOGY\n${repeat}&END TOPOLOGY`);
    const [{ structure }] = read(text);
    expect([siteCount(structure), volume(structure)]).toEqual(near([4, 128]));
  });
});

it('reads the forces of an XSF in hartree, and in eV if it has the energy of ænet', () => {
  expect(read(XSF)[0].forces[0]).toBeCloseTo(0.27211, 5);
  const [{ energy, forces }] = read(`# total energy = -7.5 eV\n${XSF}`);
  expect([energy, forces[0]]).toEqual([-7.5, 0.01]);
});

it("keeps the enthalpy and pressure of AIRSS's title", () => {
  expect(Object.fromEntries(read(RES)[0].labels)).toEqual({ enthalpy: -7.5, pressure: 10 });
});

describe('an output', () => {
  it.each(Object.entries({ CASTEP_OUTPUT, CASTEP_GEOM, AIMS_OUTPUT, CP2K_OUTPUT }))(
    'gives each step in our units and signs: %s',
    (_, text) => {
      const frames = read(text);
      expect(frames.map(({ energy }) => energy)).toEqual(near([-10, -10.5]));
      expect(frames.map(({ structure }) => structure.positions[3])).toEqual(near([2, 2.2]));
      expect([...frames[1].forces]).toEqual(near([0.25, 0, 0, -0.25, 0, 0]));
      expect(frames[1].stress).toEqual(near([0.01, 0, 0, 0, 0, 0], 6));
      expect(frames[1].warnings).toEqual([]);
    },
  );

  it.each([
    ['CASTEP', CASTEP_OUTPUT, -10.6],
    ['FHI-aims', AIMS_OUTPUT, -10.6],
    ['CP2K', CP2K_OUTPUT, -10.5],
  ])('of %s names its method, and keeps its free energy', (code, text, freeEnergy) => {
    expect(read(text)[1]).toMatchObject({
      freeEnergy: expect.closeTo(freeEnergy, 4),
      method: { code, functional: 'PBE' },
    });
  });

  it.each([
    ['Total time', CASTEP_OUTPUT],
    ['Have a nice day', AIMS_OUTPUT],
    ['PROGRAM ENDED', CP2K_OUTPUT],
  ])('gives only whole frames, wherever it is cut before "%s"', (lastWords, text) => {
    expectWholeFramesAtEveryCut(text, lastWords);
  });

  it('of CASTEP that ends inside a step of its trajectory says so', () => {
    expect(read(CASTEP_GEOM.slice(0, -30)).map(({ warnings }) => warnings)).toEqual([[CUT_SHORT]]);
  });

  it.each([
    CASTEP_OUTPUT.replaceAll('Final energy', 'Current total energy'),
    AIMS_OUTPUT.replaceAll('Self-consistency cycle converged.', ''),
    CP2K_OUTPUT.replaceAll('SCF run converged', 'SCF run NOT converged'),
  ])('marks electrons that did not converge: %#', (text) => {
    expect(read(text)[1]).toMatchObject({ converged: false, warnings: [NOT_CONVERGED] });
  });

  it.each([
    CASTEP_OUTPUT.replace('completed successfully', 'failed to converge'),
    AIMS_OUTPUT.replace('is converged', 'is not yet converged'),
    CP2K_OUTPUT.replace('GEOMETRY OPTIMIZATION COMPLETED', 'MAXIMUM NUMBER OF STEPS REACHED'),
  ])('marks a relaxation that ran out of steps: %#', (text) => {
    expect(read(text)[1].warnings).toEqual([NOT_RELAXED]);
  });

  it('of CP2K that does not print where the atoms went is not taken for the result', () => {
    const at = CP2K_OUTPUT.lastIndexOf(' MODULE QUICKSTEP');
    const text = CP2K_OUTPUT.slice(0, at) + CP2K_OUTPUT.slice(CP2K_OUTPUT.indexOf('  *** SCF', at));
    expect(read(text).at(-1).reason).toMatch(/does not print the geometry.*pos-1\.xyz/);
  });
});
