// What FHI-aims prints, in eV and Å.
import { toVoigt } from '../../chem/calculation.ts';
import { WHOLLY_FIXED } from '../../chem/fixed-sites.ts';
import { pureSpecies } from '../../chem/structure.ts';
import { vectorAt } from '../../chem/vector.ts';
import { type Atom, elementOfSpecies } from '../dft/atoms.ts';
import { functionalName } from '../dft/functionals.ts';
import { type OutputDialect, readOutput, type Rule } from '../dft/read-output.ts';
import { decimalsIn, type RunLog } from '../dft/run-log.ts';
import type { RunState } from '../dft/run-state.ts';
import type { TextFormat } from '../text-format.ts';
import { fieldsOf } from '../text.ts';

function settingRules(run: RunState): Rule[] {
  const { method } = run;
  return [
    // The output quotes control.in, unless it is told not to.
    [/^xc +(?:libxc +|dfauto +)?([^\s#]+)/, ([, name]) => (method.functional = functionalName(name))],
    [/^XC: Using (\S+) gradient-corrected/, ([, name]) => (method.functional ??= functionalName(name))],
    [/^vdw_correction_hirshfeld(?: +\.true\.)?$/, () => (run.dispersion = 'TS')],
    [/^many_body_dispersion(_nl)?\b/, (match) => (run.dispersion = match.at(1) ? 'MBD-NL' : 'MBD')],
    [/^d3(?: |$)/, () => (run.dispersion = 'D3')],
    [/^Spin treatment: (No)?/, (match) => (method.spinPolarized = !match.at(1))],
    [/^Found k-point grid:(.*)/, ([, sizes]) => (method.kMesh = vectorAt(fieldsOf(sizes).map(Number), 0))],
  ];
}

function geometryRules(log: RunLog, run: RunState): Rule[] {
  let count = 0;
  const masks = new Map<number, number>();
  const atomIn = (text: string, name: string, index: number): Atom => ({
    species: pureSpecies(elementOfSpecies(name, log.line)),
    position: log.position(text),
    fixed: masks.get(index),
  });
  // In the syntax of geometry.in, with the cell first, if it is printed.
  const readGeometry = (): Pick<RunState, 'atoms' | 'lattice' | 'isGeometryKnown'> => {
    const [atoms, vectors]: [Atom[], number[]] = [[], []];
    while (atoms.length < count) {
      const text = log.find(/^(?:atom|lattice_vector) /);
      if (text.startsWith('atom')) atoms.push(atomIn(text, fieldsOf(text).at(-1) ?? '', atoms.length));
      else vectors.push(...log.position(text));
    }
    const lattice = [vectorAt(vectors, 0), vectorAt(vectors, 1), vectorAt(vectors, 2)] as const;
    return { atoms, lattice: vectors.length === 9 ? lattice : run.lattice, isGeometryKnown: true };
  };
  return [
    [
      /^Found relaxation constraint for atom +(\d+): +(All|[xyz]) coord/,
      ([, number, axis]) => {
        const mask = axis === 'All' ? WHOLLY_FIXED : 1 << 'xyz'.indexOf(axis);
        masks.set(+number - 1, (masks.get(+number - 1) ?? 0) | mask);
      },
    ],
    [/^\| Unit cell:/, () => (run.lattice = log.matrix(/^\| +-?\d/, 1))],
    [
      /^\| Atomic structure:/,
      () => {
        count = 0;
        run.atoms = log.table(/^\| *\d+: Species /, (text) =>
          atomIn(text, /Species +(\S+)/.exec(text)?.[1] ?? '', count++),
        );
      },
    ],
    [
      /^Updated atomic structure:/,
      () => {
        run.endStep();
        Object.assign(run, readGeometry());
      },
    ],
    [
      // Molecular dynamics prints a geometry after its energy.
      /^Atomic structure .*used in the preceding time step/,
      () => {
        Object.assign(run, readGeometry());
        run.leaveGeometry();
      },
    ],
  ];
}

function resultRules(log: RunLog, run: RunState): Rule[] {
  // Of the last iteration, for a cycle that does not converge.
  const latest: { energy?: number; freeEnergy?: number } = {};
  let converged = false;
  const inEv = (text: string): number => decimalsIn(text).at(-1) ?? NaN;
  return [
    [
      /^Begin self-consistency loop: Re-init/,
      () => {
        // An updated structure would have ended the step.
        if (run.step.energy !== undefined) run.leaveGeometry();
        converged = false;
      },
    ],
    [/^\| Total energy, T -> 0 +:(.*Ha.*)eV/, ([, text]) => (latest.energy = inEv(text))],
    [/^\| Electronic free energy +:(.*Ha.*)eV/, ([, text]) => (latest.freeEnergy = inEv(text))],
    [/^Self-consistency cycle converged/, () => (converged = true)],
    [
      /SELF-CONSISTENCY CYCLE DID NOT CONVERGE/,
      () => Object.assign(run.step, latest, { converged: false, isWhole: true }),
    ],
    [
      /^\| Total energy corrected +:(.*?)eV/,
      ([, text]) => Object.assign(run.step, { energy: inEv(text), converged }),
    ],
    [/^\| Electronic free energy +:(.*?)eV/, ([, text]) => (run.step.freeEnergy = inEv(text))],
    [/^Total atomic forces/, () => (run.step.forces = log.vectors(run.atoms.length, /^\| *\d+ /, 1))],
    [
      /^\| +(?:Analytical stress tensor - Symmetrized|Numerical stress tensor) +\|/,
      () => (run.step.stress = toVoigt(log.matrix(/^\| +[xyz] +[-\dN*]/, 1))),
    ],
    [
      /^Geometry optimization: Attempting|^Final output of selected total energy/,
      () => (run.step.isWhole = true),
    ],
    [/^Present geometry is (not yet )?converged/, (match) => (run.isRelaxed = !match.at(1))],
  ];
}

const FHI_AIMS: OutputDialect = {
  code: 'FHI-aims',
  words: { first: /^\s*Invoking FHI-aims \.\.\./, last: /^Have a nice day/ },
  rules: (log, run) => [...resultRules(log, run), ...geometryRules(log, run), ...settingRules(run)],
};

export const AIMS_OUTPUT: TextFormat = {
  looksLike: (head) => head.some((text) => FHI_AIMS.words.first.test(text)),
  read: (text) => readOutput(text, FHI_AIMS),
  isRun: true,
};
