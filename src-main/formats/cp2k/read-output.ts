// What CP2K prints. It lists the atoms at the start, and their later positions only if it is asked to.
import { toVoigt } from '../../chem/calculation.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { pureSpecies } from '../../chem/structure.ts';
import { combineRows, determinant, mapRows, orthonormalFrame, scale, vectorAt } from '../../chem/vector.ts';
import { elementOfField, elementOfSpecies } from '../dft/atoms.ts';
import { functionalName } from '../dft/functionals.ts';
import { latticeWith } from '../dft/input-rows.ts';
import { type OutputDialect, readOutput, type Rule } from '../dft/read-output.ts';
import { decimalsIn, type RunLog } from '../dft/run-log.ts';
import type { RunState, Step } from '../dft/run-state.ts';
import type { TextFormat } from '../text-format.ts';
import { fieldsOf } from '../text.ts';
import { energyUnit, forceUnit, lengthUnit, pressureUnit } from '../units.ts';
import { periodicityOf } from './read-input.ts';

function settingRules(log: RunLog, run: RunState): Rule[] {
  const { method } = run;
  Object.assign(method, { hubbardU: {}, spinPolarized: false });
  const parts = new Set<string>();
  let [kind, isHybrid] = ['', false];
  // PBEsol and revPBE are headed "PBE" too, and a hybrid lists only its semilocal parts.
  const name = (): void => {
    method.functional = functionalName([...parts].join(' ')) + (isHybrid ? ' hybrid' : '');
  };
  return [
    [
      /^FUNCTIONAL\| (\w+):$|^FUNCTIONAL\| .*\b(revPBE|PBEsol)\b|^HFX_INFO\|/,
      (match) => {
        if (match.at(2)) parts.delete('PBE');
        const part = match.at(1) ?? match.at(2);
        if (part === undefined) isHybrid = true;
        else parts.add(part);
        name();
      },
    ],
    [/^vdW POTENTIAL\| +DFT-(D\d)/, ([, scheme]) => (run.dispersion = scheme)],
    [/^DFT\| Spin (?:unrestricted|restricted open)/, () => (method.spinPolarized = true)],
    [
      /^BRILLOUIN\| K-Point grid(.*)/,
      ([, sizes]) => (method.kMesh = vectorAt(fieldsOf(sizes).map(Number), 0)),
    ],
    [/^\d+\. Atomic kind: (\S+)/, ([, label]) => (kind = label)],
    [
      /^U\(eff\) = \(U - J\) value in \[eV\]: +(\S+)/,
      ([, u]) => {
        run.setHubbardU(elementOfSpecies(kind, log.line), Number(u));
      },
    ],
    [/^GLOBAL\| Run type +(?:GEO|CELL)_OPT/, () => (run.isRelaxed = false)],
    [/GEOMETRY OPTIMIZATION COMPLETED/, () => (run.isRelaxed = true)],
  ];
}

/** The vectors have only three decimals, so they give the orientation, and the lengths and angles give the shape. */
function readCell(log: RunLog, first: string, unit: number): Lattice {
  const rows = [first, ...log.rows(2, /^CELL\| Vector/, String)];
  const [a, b, c] = rows.map((text) => log.position(text));
  const lastNumber = (text: string): number => decimalsIn(text).at(-1) ?? NaN;
  const lengths = scale(vectorAt(rows.map(lastNumber), 0), unit);
  const shape = latticeWith(
    { lengths, angles: vectorAt(log.rows(3, /^CELL\| Angle/, lastNumber), 0) },
    log.line,
  );
  const [x, y, z] = orthonormalFrame(a, b);
  return mapRows(shape, (row) => combineRows([x, y, scale(z, Math.sign(determinant([a, b, c])))], row));
}

function geometryRules(log: RunLog, run: RunState): Rule[] {
  return [
    [
      /^CELL\| Vector a \[(\w+).*/,
      ([text, unit]) => {
        const lattice = readCell(log, text, lengthUnit(unit, log.line));
        if (lattice.join() !== run.lattice?.join()) run.leaveGeometry();
        run.lattice = lattice;
      },
    ],
    [/^(?:CELL|POISSON)\| Periodicity +(\w+)/, ([, axes]) => (run.pbc ??= periodicityOf(axes))],
    [
      /^MODULE \w+: +ATOMIC COORDINATES IN (\w+)/,
      ([, unit]) => {
        run.endStep();
        const size = lengthUnit(unit, log.line);
        run.atoms = log.table(/^\d+ +\d+ +\S+ /, (text) => ({
          species: pureSpecies(elementOfField(fieldsOf(text)[2], log.line)),
          position: log.position(text, size),
        }));
        run.isGeometryKnown = true;
      },
    ],
  ];
}

function resultRules(log: RunLog, run: RunState): Rule[] {
  // These come before the energy that they belong to.
  let ahead: Step = {};
  return [
    [
      /^SCF WAVEFUNCTION OPTIMIZATION|^-+ +Informations at step|DBCSR STATISTICS/,
      () => (run.step.isWhole = true),
    ],
    [/SCF run converged|^outer SCF loop converged/, () => (ahead.converged = true)],
    [/SCF run NOT converged|^Leaving inner SCF loop|^outer SCF loop FAILED/, () => (ahead.converged = false)],
    [
      // Mulliken's.
      /^# +Atom +Element +Kind +Atomic population.*Spin moment/,
      () =>
        (ahead.magneticMoments = new Float64Array(
          log.rows(run.atoms.length, /^\d+ /, (text) => decimalsIn(text)[3]),
        )),
    ],
    [
      /^ENERGY\| Total FORCE_EVAL \(.*?\) energy [[(](\S+?)[\])]:?(.*)/,
      ([, unit, text]) => {
        if (run.step.energy !== undefined) run.leaveGeometry();
        [run.step, ahead] = [ahead, {}];
        run.setEnergy((decimalsIn(text).at(0) ?? NaN) * energyUnit(unit, log.line));
      },
    ],
    [
      /^(?:ATOMIC FORCES in|FORCES\| Atomic forces) \[(\S+)\]/,
      ([, unit]) =>
        (run.step.forces = log.vectors(run.atoms.length, /^(?:FORCES\| +)?\d+ /, forceUnit(unit, log.line))),
    ],
    [
      // CP2K prints the pressure, which is positive under compression.
      /^(?:(?:NUMERICAL )?STRESS TENSOR|STRESS\| (?:Analytical|Numerical) stress tensor) \[(\S+)\]/,
      ([, unit]) =>
        (run.step.stress = toVoigt(
          log.matrix(/^(?:STRESS\| +)?[xyz] +(?:[-+\d*]|NaN|Inf)/i, -pressureUnit(unit, log.line)),
        )),
    ],
  ];
}

const CP2K: OutputDialect = {
  code: 'CP2K',
  trajectory: 'PROJECT-pos-1.xyz',
  words: { first: /\*\* +PROGRAM STARTED AT/, last: /PROGRAM ENDED AT/ },
  rules: (log, run) => [...resultRules(log, run), ...geometryRules(log, run), ...settingRules(log, run)],
};

export const CP2K_OUTPUT: TextFormat = {
  // CPMD has the same first words.
  looksLike: (head) => head.some((text) => /^\s*CP2K\| version string/.test(text)),
  read: (text) => readOutput(text, CP2K),
  isRun: true,
};
