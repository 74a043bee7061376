// One small run of FeO as VASP's two outputs, cut down to the lines that matter.

/** The oxygen lies at `x` of the 4 Å cell. The smearing's share of the energy is 0.01 eV. */
export const step = (x, energy, more = {}) => ({ x, energy, iterations: 2, ...more });

export const STEPS = [step(0.5, -10), step(0.51, -10.5)];

const TAGS = { SYSTEM: 'iron oxide', ISPIN: 2, NELM: 3, NSW: 9, IBRION: 2, POTIM: 2, EDIFFG: -0.3 };

const rows = (name, lines) =>
  `<varray name="${name}">\n${lines.map((line) => `<v> ${line} </v>\n`).join('')}</varray>\n`;
const cell = (x) =>
  `<crystal>${rows('basis', ['4.0 0.0 0.0', '0.0 4.0 0.0', '0.0 0.0 4.0'])}</crystal>\n${rows('positions', ['0.0 0.0 0.0', `${x} 0.5 0.5`])}`;
const energies = (free, zero, more = '') =>
  `<energy><i name="e_fr_energy"> ${free} </i><i name="e_0_energy"> ${zero} </i>${more}</energy>\n`;

function xmlStep({ x, energy, iterations, force = '0.25 0.0 0.0', work = 0, isLearned }) {
  const electronic = `<scstep>${energies(energy - 0.01, energy)}</scstep>\n`;
  const ionic = [
    `<structure>${cell(x)}</structure>\n`,
    rows('forces', [force, '-0.25 0.0 0.0']),
    rows('stress', ['10.0 60.0 50.0', '60.0 20.0 40.0', '50.0 40.0 30.0']),
    // Before 6.1, VASP writes the smearing's share as the ionic step's e_0_energy.
    energies(energy - 0.01 + work, -0.01, '<i name="kinetic"> 0.038778 </i>'),
  ].join('');
  const bands = '<dos><i name="efermi"> 1.0 </i><set><r> 1.0 2.0 </r></set></dos>\n';
  return isLearned
    ? ionic
    : `<calculation>\n${electronic.repeat(iterations)}${ionic}${bands}</calculation>\n`;
}

export function vasprunOf(steps = STEPS, tags = {}, selective = undefined) {
  const incar = Object.entries({ ...TAGS, ...tags }).map(
    ([name, value]) => `<i name="${name}">${value}</i>\n`,
  );
  return `<?xml version="1.0" encoding="ISO-8859-1"?>
<modeling>
<generator><i name="program">vasp</i></generator>
<incar>${incar.join('')}</incar>
<atominfo>
<array name="atoms"><set><rc><c>Fe</c><c>1</c></rc><rc><c>O </c><c>2</c></rc></set></array>
<array name="atomtypes"><set><rc><c> PAW_PBE Fe_pv 06Sep2000</c></rc><rc><c> PAW_PBE O 08Apr2002</c></rc></set></array>
</atominfo>
<structure name="initialpos">${cell(0.5)}${selective ? rows('selective', selective) : ''}</structure>
${steps.map(xmlStep).join('')}</modeling>
`;
}

function outcarStep({ x, energy, iterations, force = '0.25 0.0 0.0', isLearned }) {
  const ml = isLearned ? 'ML ' : '';
  const electronic = `${'--------- Iteration      1(   1)  ---------\n'.repeat(iterations)}\
--------- aborting loop because EDIFF is reached ---------
 magnetization (x)

# of ion       s       p       d       tot
------------------------------------------
    1        0.1   0.1   3.4   3.600
    2        0.0   0.2   0.0   0.200
`;
  return `${isLearned ? '' : electronic}  ${ml}FORCE on cell =-STRESS in cart. coord.  units (eV):
  in kB    10.00000    20.00000    30.00000    60.00000    40.00000    50.00000
 POSITION                                       TOTAL-FORCE (eV/Angst)
 ---------------------------------------------------------------------
      0.00000      0.00000      0.00000  ${force}
      ${(4 * x).toFixed(5)}      2.00000      2.00000  -0.25 0.0 0.0
  ${ml}FREE ENERGIE OF THE ION-ELECTRON SYSTEM (eV)
  ---------------------------------------------------
  free  energy   TOTEN  =  ${(energy - 0.01).toFixed(8)} eV

  energy  without entropy=  ${(energy + 0.01).toFixed(8)}  energy(sigma->0) =  ${energy.toFixed(8)}
  kin. lattice  EKIN_LAT=         0.000000  (temperature  300.00 K)
`;
}

export function outcarOf(steps = STEPS, tags = {}, isRelaxed = true) {
  const potcars = ' POTCAR:    PAW_PBE Fe_pv 06Sep2000\n POTCAR:    PAW_PBE O 08Apr2002\n';
  const incar = Object.entries({ ...TAGS, ...tags }).map(([name, value]) => `   ${name} = ${value}\n`);
  return ` vasp.6.4.2 20Jul23 complex
${potcars.repeat(2)}   number of ions     NIONS =      2
   ions per type =               1   1
${incar.join('')}  energy-cutoff  :      520.00
      direct lattice vectors                 reciprocal lattice vectors
     4.000000000  0.000000000  0.000000000     0.250000000  0.000000000  0.000000000
     0.000000000  4.000000000  0.000000000     0.000000000  0.250000000  0.000000000
     0.000000000  0.000000000  4.000000000     0.000000000  0.000000000  0.250000000
${steps.map(outcarStep).join('')}${isRelaxed ? ' reached required accuracy - stopping\n' : ''}\
 General timing and accounting informations for this job:
`;
}

export const POSCAR = 'FeO\n1\n4 0 0\n0 4 0\n0 0 4\nFe O\n1 1\nDirect\n0 0 0\n0.5 0.5 0.5\n';

/** 10, 20… kbar of pressure in Voigt's order, as stress in eV/Å³. */
export const STRESS = [1, 2, 3, 4, 5, 6].map((gigapascals) => -gigapascals / 160.2176634);
