import { describe, expect, it } from 'vitest';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { volume } from '../../src-main/chem/structure.ts';
import { NOT_CONVERGED } from '../../src-main/formats/calculation-labels.ts';
import { CUT_SHORT, NOT_RELAXED } from '../../src-main/formats/runs.ts';
import { expectWholeFramesAtEveryCut, near, readRun } from '../support/outputs.ts';

const [BOHR, RYDBERG] = [0.52917721, 13.60569312];

describe('the output of pw.x', () => {
  const head = `
 Program PWSCF v.7.2 starts
 Title:
 my candidate
 number of atoms/cell = 2
 kinetic-energy cutoff = 40.0000 Ry
 scf convergence threshold = 1.0E-06
 Exchange-correlation= SLA PW PBX PBC
 U(Co1-3d) = 3.5000
 celldm(1)= 10.000000 celldm(2)= 0.000000
 crystal axes: (cart. coord. in units of alat)
 a(1) = ( 1.000000 0.000000 0.000000 )
 a(2) = ( 0.000000 1.000000 0.000000 )
 a(3) = ( 0.000000 0.000000 1.000000 )
 PseudoPot. # 1 for Co read from file:
 /pseudo/co_pbe.upf
 PseudoPot. # 2 for C read from file:
 /pseudo/C.pbe.upf
 atomic species valence mass pseudopotential
 Co1 17.00 58.9 Co( 1.00)
 CO 4.00 12.0 C( 1.00)

 Starting magnetic structure
 site n. atom positions (alat units)
 1 Co1 tau( 1) = ( 0.0000000 0.0000000 0.0000000 )
 2 CO tau( 2) = ( 0.2500000 0.0000000 0.0000000 )
`;
  const cycle = ` Self-consistent Calculation
 total energy = -9.50000000 Ry
 Magnetic moment per site (integrated on atomic sphere of radius R)
 atom 1 (R=0.2) charge= 15.0000 magn= 1.7000
 atom 2 (R=0.2) charge= 2.0000 magn=-0.1000
`;
  const step = (energy, accuracy = '0.00000001') => `${cycle}! total energy = ${energy} Ry
 estimated scf accuracy < ${accuracy} Ry
 Forces acting on atoms (cartesian axes, Ry/au):

 atom 1 type 1 force = 0.01000000 0.00000000 0.00000000
 atom 2 type 2 force = -0.01000000 0.00000000 0.00012345
 The non-local contrib. to forces
 atom 1 type 1 force = 9.00000000 9.00000000 9.00000000
 total stress (Ry/bohr**3) (kbar) P= 49.04
 0.00100000 0.00000000 0.00000000 147.11 0.00 0.00
 0.00000000 0.00000000 0.00010000 0.00 0.00 14.71
 0.00000000 0.00010000 0.00000000 0.00 14.71 0.00
`;
  const move = (unit = 'crystal', x = '0.300000') => ` BFGS Geometry Optimization
CELL_PARAMETERS (alat= 10.00000000)
 1.100000 0.000000 0.000000
 0.000000 1.000000 0.000000
 0.000000 0.000000 1.000000
ATOMIC_POSITIONS (${unit})
Co1 0.000000 0.000000 0.000000 0 0 1
CO ${x} 0.000000 0.000000
`;
  const end = '\n JOB DONE.\n';
  const relaxation = `${head}${step('-10.00000000')}${move()}${step('-10.12345678')} bfgs converged\n${end}`;

  it('gives each step with its own geometry, in our units and signs', () => {
    const [first, last, ...others] = readRun(relaxation);
    expect(others).toEqual([]);
    expect([first.energy, last.energy]).toEqual(near([-10 * RYDBERG, -10.12345678 * RYDBERG]));
    expect([first.structure.positions[3], last.structure.positions[3]]).toEqual(
      near([2.5 * BOHR, 3.3 * BOHR]),
    );
    expect(volume(last.structure)).toBeCloseTo(1100 * BOHR ** 3, 4);
    expect(last.forces[0]).toBeCloseTo(0.25711, 5);
    expect(last.stress).toEqual(near([-14.7105 / 160.2177, 0, 0, -1.47105 / 160.2177, 0, 0], 6));
    expect([...last.magneticMoments]).toEqual([1.7, -0.1]);
    expect([first.structure.fixed, last.structure.fixed]).toEqual([
      [3, 0],
      [3, 0],
    ]);
    expect(formulaOf(last.structure)).toMatch(/^(CoC|CCo)$/);
    expect(last).toMatchObject({ title: 'my candidate', converged: true, warnings: [] });
    expect(last.labels.get('relaxation_converged')).toBe('true');
    expect(last.method).toMatchObject({
      code: 'Quantum ESPRESSO',
      functional: 'PBE',
      cutoff: expect.closeTo(544.23, 2),
      pseudopotentials: ['co_pbe.upf', 'C.pbe.upf'],
      hubbardU: { Co: 3.5 },
      spinPolarized: true,
    });
  });

  it.each([
    ['alat', '0.33'],
    ['bohr', '3.3'],
    ['angstrom', '1.746285'],
  ])('reads positions in %s', (unit, x) => {
    const frames = readRun(head + step('-10.0') + move(unit, x) + step('-10.1') + end);
    expect(frames[1].structure.positions[3]).toBeCloseTo(3.3 * BOHR, 5);
  });

  it('marks a relaxation that ran out of steps, and leaves out the geometry that it never computed', () => {
    const frames = readRun(head + step('-10.0') + move() + end);
    expect(frames.map(({ warnings }) => warnings)).toEqual([[NOT_RELAXED]]);
  });

  it.each([`${cycle} convergence NOT achieved after 2 iterations: stopping\n`, step('-9.5', '0.002')])(
    'marks electrons that did not converge',
    (body) => {
      expect(readRun(head + body + end)).toMatchObject([
        { energy: expect.closeTo(-9.5 * RYDBERG, 5), converged: false, warnings: [NOT_CONVERGED] },
      ]);
    },
  );

  it('takes only the last cycle of a hybrid functional', () => {
    const body = `${cycle}! total energy = -9.0 Ry\n${cycle}!! total energy = -9.9 Ry\n`;
    expect(readRun(head + body + end).map(({ energy }) => energy)).toEqual(near([-9.9 * RYDBERG]));
  });

  it('gives only whole frames, wherever it is cut', () => {
    expectWholeFramesAtEveryCut(relaxation, 'JOB DONE');
  });

  it('reads appended runs in turn', () => {
    const broken = relaxation.slice(0, relaxation.lastIndexOf('345'));
    const frames = readRun(broken + relaxation + head);
    expect(frames.map(({ warnings }) => warnings)).toEqual([[CUT_SHORT], [], [CUT_SHORT]]);
  });

  it('refuses a unit that it does not know, and keeps the frames before it', () => {
    const frames = readRun(head + step('-10.0') + move('furlong') + step('-10.1') + end);
    expect(frames.map(({ reason }) => reason)).toEqual([
      undefined,
      expect.stringMatching(/"furlong" is not/),
    ]);
  });
});
