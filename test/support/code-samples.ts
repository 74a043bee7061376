// Small files in the manner of each code. All hold caesium chloride, whose chlorine starts at the centre of a cube of 4 Å.

export const CELL = `! a comment
%BLOCK LATTICE_ABC
bohr
7.5589045 7.5589045 7.5589045
90 90 90
%ENDBLOCK LATTICE_ABC
%block positions_frac
Cs 0 0 0 SPIN=2
Cl 1/2 1/2 1/2
%endblock positions_frac
%BLOCK IONIC_CONSTRAINTS
1 Cs 1 0 0 1
%ENDBLOCK IONIC_CONSTRAINTS
`;

export const AIMS_GEOMETRY = `# a comment
lattice_vector 4 0 0
lattice_vector 0 4 0
lattice_vector 0 0 4
atom 0 0 0 Cs
  constrain_relaxation z
  initial_moment 2
atom_frac 0.5 0.5 0.5 Cl
`;

export const CP2K_INPUT = `@SET EDGE 0.4
&FORCE_EVAL
  &SUBSYS
    &CELL
      ABC [nm] \${EDGE} \${EDGE} \${EDGE}
    &END CELL
    &COORD
      SCALED T
      Heavy 0 0 0
      Cl 0.5 0.5 0.5
    &END COORD
    &KIND Heavy
      ELEMENT Cs
      MAGNETIZATION 2
    &END KIND
  &END SUBSYS
&END FORCE_EVAL
&MOTION
  &CONSTRAINT
    &FIXED_ATOMS
      COMPONENTS_TO_FIX Z
      LIST 1
    &END FIXED_ATOMS
  &END CONSTRAINT
&END MOTION
`;

export const PW_INPUT = `&control
/
&system
  ibrav = 1, A = 4.0, nat = 2, ntyp = 2
/
ATOMIC_SPECIES
Cs 132.905 cs.upf
Cl1 35.45 cl.upf
ATOMIC_POSITIONS {alat}
Cs 0 0 0 1 1 0
Cl1 1/2 0.5 5d-1
K_POINTS gamma
`;

export const XSF = `CRYSTAL
PRIMVEC
4 0 0
0 4 0
0 0 4
PRIMCOORD
2 1
55 0 0 0 0.01 0 0
17 2 2 2 -0.01 0 0
`;

export const RES = `TITL found-1 10.0 64.0 -7.5 0 0 2 (Pm-3m) n - 1
CELL 1.54180 4.0 4.0 4.0 90 90 90
LATT -1
SFAC Cs Cl
Cs 1 0.0 0.0 0.0 1.0
Cl 2 0.5 0.5 0.5 1.0
END
`;

/** Each run below has two steps. In the second, the chlorine is at x = 2.2 Å. */
const STEPS = [
  { x: 2, energy: -10 },
  { x: 2.2, energy: -10.5 },
];
const fixed = (value) => value.toFixed(8);
const [HARTREE, BOHR] = [27.211386, 0.52917721];

export const CASTEP_OUTPUT = ` |      CCC   AA    SSS  TTTTT  EEEEE  PPPP        |
 type of calculation                            : geometry optimization
 using functional                               : Perdew Burke Ernzerhof
 plane wave basis set cut-off                   :   300.0000   eV
${STEPS.map(
  ({ x, energy }, step) => `Starting BFGS iteration ${step} ...
        Real Lattice(A)              Reciprocal Lattice(1/A)
   4.0000000   0.0000000   0.0000000        1.5707963   0.0000000   0.0000000
   0.0000000   4.0000000   0.0000000        0.0000000   1.5707963   0.0000000
   0.0000000   0.0000000   4.0000000        0.0000000   0.0000000   1.5707963
 x  Element    Atom        Fractional coordinates of atoms  x
 x  Cs           1         0.000000   0.000000   0.000000   x
 x  Cl           1         ${fixed(x / 4)}   0.500000   0.500000   x
 xxxxxxxxxxxx
Final energy, E             =  ${fixed(energy + 0.1)}     eV
Final free energy (E-TS)    =  ${fixed(energy - 0.1)}     eV
NB est. 0K energy (E-0.5TS)      =  ${fixed(energy)}     eV
 ************** Forces **************
 *        Cartesian components (eV/A)       *
 * Cs   1      0.25000      0.00000      0.00000 *
 * Cl   1     -0.25000      0.00000      0.00000 *
 ************** Stress Tensor **************
 *          Cartesian components (GPa)           *
 *  x      1.602177      0.000000      0.000000  *
 *  y      0.000000      0.000000      0.000000  *
 *  z      0.000000      0.000000      0.000000  *
 BFGS: finished iteration ${step} with enthalpy
`,
).join('')} BFGS: Geometry optimization completed successfully.
Total time          =      1.00 s

`;

export const CASTEP_GEOM = ` BEGIN header
 END header
${STEPS.map(
  ({ x, energy }, step) => `
   ${step}   <-- c
   ${energy / HARTREE}   ${energy / HARTREE}   <-- E
   ${4 / BOHR} 0 0   <-- h
   0 ${4 / BOHR} 0   <-- h
   0 0 ${4 / BOHR}   <-- h
   ${(0.01 * BOHR ** 3) / HARTREE} 0 0   <-- S
   0 0 0   <-- S
   0 0 0   <-- S
 Cs 1 0 0 0   <-- R
 Cl 1 ${x / BOHR} ${2 / BOHR} ${2 / BOHR}   <-- R
 Cs 1 ${(0.25 * BOHR) / HARTREE} 0 0   <-- F
 Cl 1 ${(-0.25 * BOHR) / HARTREE} 0 0   <-- F
`,
).join('')}`;

export const AIMS_OUTPUT = `          Invoking FHI-aims ...
  xc pbe
  | Unit cell:
  |        4.00000000        0.00000000        0.00000000
  |        0.00000000        4.00000000        0.00000000
  |        0.00000000        0.00000000        4.00000000
  | Atomic structure:
  |    1: Species Cs            0.00000000        0.00000000        0.00000000
  |    2: Species Cl            2.00000000        2.00000000        2.00000000

${STEPS.map(
  ({ x, energy }, step) => `${
    step === 0 ? '' : `  Updated atomic structure:\n  atom 0.0 0.0 0.0 Cs\n  atom ${fixed(x)} 2.0 2.0 Cl\n`
  }  Self-consistency cycle converged.
  | Total energy corrected        :         ${fixed(energy)} eV  <-- do not rely on this value
  | Electronic free energy        :         ${fixed(energy - 0.1)} eV
  Total atomic forces (unitary forces cleaned) [eV/Ang]:
  |    1          0.25000000E+00          0.00000000E+00          0.00000000E+00
  |    2         -0.25000000E+00          0.00000000E+00          0.00000000E+00
  |              Analytical stress tensor - Symmetrized               |
  |  x         0.01000000       0.00000000       0.00000000   |
  |  y         0.00000000       0.00000000       0.00000000   |
  |  z         0.00000000       0.00000000       0.00000000   |
  Geometry optimization: Attempting to predict improved coordinates.
  Present geometry is ${step === 0 ? 'not yet ' : ''}converged.
`,
).join('')}          Have a nice day.

`;

export const CP2K_OUTPUT = `  **** **** ******  **  PROGRAM STARTED AT               2026-01-01
 CP2K| version string:                                       CP2K version 2024.1
 GLOBAL| Run type                                                        GEO_OPT
 FUNCTIONAL| PBE:
 CELL| Vector a [angstrom]:       4.000     0.000     0.000   |a| =     4.000000
 CELL| Vector b [angstrom]:       0.000     4.000     0.000   |b| =     4.000000
 CELL| Vector c [angstrom]:       0.000     0.000     4.000   |c| =     4.000000
 CELL| Angle (b,c), alpha [degree]:                                    90.000000
 CELL| Angle (a,c), beta  [degree]:                                    90.000000
 CELL| Angle (a,b), gamma [degree]:                                    90.000000
${STEPS.map(
  ({ x, energy }) => ` MODULE QUICKSTEP: ATOMIC COORDINATES IN ANGSTROM
   1    1 Cs   55      0.000000      0.000000      0.000000   9.0000 132.9054
   2    2 Cl   17      ${fixed(x)}      2.000000      2.000000   7.0000  35.4527

  *** SCF run converged in     9 steps ***
 ENERGY| Total FORCE_EVAL ( QS ) energy [a.u.]:              ${fixed(energy / HARTREE)}
 ATOMIC FORCES in [a.u.]
      1      1      Cs          ${fixed((0.25 * BOHR) / HARTREE)}     0.00000000     0.00000000
      2      2      Cl         ${fixed((-0.25 * BOHR) / HARTREE)}     0.00000000     0.00000000
 STRESS| Analytical stress tensor [GPa]
 STRESS|      x       -1.60217663E+00   0.00000000E+00   0.00000000E+00
 STRESS|      y        0.00000000E+00   0.00000000E+00   0.00000000E+00
 STRESS|      z        0.00000000E+00   0.00000000E+00   0.00000000E+00
 --------  Informations at step =     1 ------------
`,
).join('')} ***                    GEOMETRY OPTIMIZATION COMPLETED                      ***
  **** **** ******  **  PROGRAM ENDED AT                 2026-01-01

`;
