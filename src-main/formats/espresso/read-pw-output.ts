// What pw.x of Quantum ESPRESSO prints, from version 4 on.
import { FileError, quote } from '../../base/errors.ts';
import { toVoigt } from '../../chem/calculation.ts';
import type { Lattice } from '../../chem/lattice.ts';
import type { Species } from '../../chem/structure.ts';
import { combineRows } from '../../chem/vector.ts';
import { type OutputDialect, readOutput, type Rule } from '../dft/read-output.ts';
import { decimalsIn, type RunLog } from '../dft/run-log.ts';
import type { RunState } from '../dft/run-state.ts';
import { parseMoveFlags } from '../fixed-flags.ts';
import { BOHR } from '../numbers.ts';
import type { TextFormat } from '../text-format.ts';
import { fieldsOf } from '../text.ts';
import { forceUnit, lengthUnit, pressureUnit, RYDBERG } from '../units.ts';
import { settingRules, type SpeciesTable } from './output-settings.ts';

const NUMBER_ROW = /^-?\d*\.\d|^NaN|^\*{4}/;

function geometryRules(log: RunLog, run: RunState, species: SpeciesTable): Rule[] {
  let [alat, count] = [NaN, 0];
  // The last scf of a vc-relax lists the final coordinates again, to fewer digits.
  let isFinal = false;
  // A new cell takes effect with the positions that follow it.
  let newLattice: Lattice | undefined;
  const speciesOf = (label: string): Species => {
    const known = species.get(label);
    if (known === undefined) throw new FileError(`the species ${quote(label)} is not listed`, log.line);
    return known;
  };
  const unitOf = (name: string): number => (name === 'alat' ? alat : lengthUnit(name, log.line));
  const readPositions = (unit: string): void => {
    run.step.isWhole = true;
    const lattice = newLattice ?? run.lattice;
    const size = unit === 'crystal' ? 1 : unitOf(unit);
    const atoms = log.rows(count, /^[^\s=]+ +[-\d.N*]/, (text) => {
      const [fields, given] = [fieldsOf(text), log.position(text, size)];
      const position = unit === 'crystal' && lattice !== null ? combineRows(lattice, given) : given;
      return { species: speciesOf(fields[0]), position, fixed: parseMoveFlags(fields.slice(4)) };
    });
    // The head of the output does not say which atoms are fixed.
    run.atoms = run.atoms.map((atom, index) => ({ ...atom, fixed: atoms.at(index)?.fixed }));
    run.endStep();
    [run.atoms, run.lattice, newLattice] = [atoms, lattice, undefined];
  };
  return [
    [/^number of atoms\/cell += *(\d+)/, ([, atoms]) => (count = Number(atoms))],
    [/^celldm\(1\)= *(\d+\.\d+)/, ([, bohrs]) => (alat = Number(bohrs) * BOHR)],
    [/^End final coordinates/, () => (isFinal = true)],
    [
      /^crystal axes:/,
      () => {
        if (isFinal) return;
        run.endStep();
        run.lattice = log.matrix(/^a\(\d\)/, alat);
      },
    ],
    [
      /^site n\. +atom +positions \((?:alat|a_0) units/,
      () => {
        if (isFinal) return;
        run.atoms = log.rows(count, /tau\(/, (text) => ({
          species: speciesOf(fieldsOf(text)[1]),
          position: log.position(text, alat),
        }));
      },
    ],
    [
      /^CELL_PARAMETERS *\( *(\w+)(?: *= *(\d+\.\d+))?/,
      (match) => {
        run.step.isWhole = true;
        newLattice = log.matrix(NUMBER_ROW, match.at(2) ? Number(match[2]) * BOHR : unitOf(match[1]));
      },
    ],
    [
      /^ATOMIC_POSITIONS *\( *(\w+)/,
      ([, unit]) => {
        // A restart lists them before the species, and again after those.
        if (species.size > 0) readPositions(unit);
      },
    ],
  ];
}

function resultRules(log: RunLog, run: RunState): Rule[] {
  let [latest, threshold] = [NaN, Infinity];
  let spins: number[] = [];
  const energyIn = (text: string): number => (decimalsIn(text).at(0) ?? NaN) * RYDBERG;
  return [
    [/^(?:scf )?convergence threshold += *(\S+)/, ([, value]) => (threshold = Number(value))],
    // A hybrid functional takes several cycles for one step, and has forces only after the last.
    [
      /^Self-consistent Calculation/,
      () => {
        if (run.step.forces !== undefined) run.endStep();
        run.step = {};
      },
    ],
    [/^total energy +=(.*)Ry/, ([, text]) => (latest = energyIn(text))],
    [
      /^!!? +total energy +=(.*)Ry/,
      ([, text]) => {
        run.setEnergy(energyIn(text));
        run.step.converged = true;
      },
    ],
    [
      // With scf_must_converge = .false., pw.x reports convergence whatever its accuracy. Both figures are rounded.
      /^estimated scf accuracy +< *(\S+) +Ry/,
      ([, value]) => (run.step.converged &&= Number(value) <= 1.05 * threshold + 5e-9),
    ],
    [
      /^convergence NOT achieved/,
      () => {
        run.setEnergy(latest);
        Object.assign(run.step, { converged: false, isWhole: true });
      },
    ],
    [
      /^Magnetic moment per site/,
      () => {
        const moment = (text: string): number => decimalsIn(text.replace(/^.*magn/, ''))[0];
        run.step.magneticMoments = new Float64Array(log.rows(run.atoms.length, /^atom.*magn/, moment));
      },
    ],
    [/^atom number +1 relative position/, () => (spins = [])],
    [
      /^magnetization :(.*)/,
      ([, text]) => {
        if (spins.push(...log.vector(text)) === 3 * run.atoms.length)
          run.step.magneticMoments = new Float64Array(spins);
      },
    ],
    [
      /^Forces acting on atoms \((?:[Cc]artesian axes, )?(.*)\)/,
      ([, unit]) => (run.step.forces = log.vectors(run.atoms.length, /^atom.*force =/, forceUnit(unit))),
    ],
    // pw.x prints the pressure, which is positive under compression.
    [
      /^total +stress +\((\S+)\)/,
      ([, unit]) => (run.step.stress = toVoigt(log.matrix(NUMBER_ROW, -pressureUnit(unit)))),
    ],
    [
      /^Writing (?:output data|all to|config)|^init_run +:|^Entering Dynamics/,
      () => (run.step.isWhole = !run.isStopped),
    ],
    [
      /^bfgs converged|^(?:Damped Dynamics|FIRE): convergence achieved|^convergence achieved, Efinal/,
      () => (run.isRelaxed = true),
    ],
    [
      /^BFGS Geometry Opt|^(?:\S+ )?Damped (?:Cell.)?Dynamics|^Minimization using the FIRE/,
      () => (run.isRelaxed ??= false),
    ],
    [/^Maximum CPU time exceeded|^Program stopped by user request/, () => (run.isStopped = true)],
  ];
}

const PW_X: OutputDialect = {
  code: 'Quantum ESPRESSO',
  // Versions before 4.2 end with their timings.
  words: { first: /Program PWSCF +v\./, last: /^JOB DONE|^PWSCF +:.*wall time/ },
  rules(log, run) {
    const species: SpeciesTable = new Map();
    return [
      ...resultRules(log, run),
      ...geometryRules(log, run, species),
      ...settingRules(log, run, species),
    ];
  },
};

export const PW_OUTPUT: TextFormat = {
  looksLike: (head) => head.some((text) => PW_X.words.first.test(text)),
  read: (text) => readOutput(text, PW_X),
  isRun: true,
};
