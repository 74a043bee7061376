// The .castep file. Every electronic minimisation is a frame, so the trial steps of a relaxation are frames too.
import { FileError } from '../../base/errors.ts';
import { toVoigt } from '../../chem/calculation.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { pureSpecies } from '../../chem/structure.ts';
import { combineRows, type Vec3, vectorAt } from '../../chem/vector.ts';
import { elementOfSpecies } from '../dft/atoms.ts';
import { functionalName } from '../dft/functionals.ts';
import { type OutputDialect, readOutput, type Rule } from '../dft/read-output.ts';
import { decimalsIn, type RunLog } from '../dft/run-log.ts';
import type { RunState, Step } from '../dft/run-state.ts';
import { detached } from '../line-scanner.ts';
import type { TextFormat } from '../text-format.ts';
import { fieldsOf } from '../text.ts';
import { energyUnit, forceUnit, lengthUnit, pressureUnit } from '../units.ts';

/** A line search may go back to one of this many steps. */
const STEPS_REMEMBERED = 8;

function settingRules(log: RunLog, run: RunState): Rule[] {
  const { method } = run;
  Object.assign(method, { hubbardU: {}, spinPolarized: false });
  const plain = (text: string): string => fieldsOf(detached(text)).join(' ');
  return [
    [/^\*+ Title \*/, () => (run.title = plain(log.take()))],
    [/^using functional +: (.*)/, ([, name]) => (method.functional = functionalName(name))],
    [/^SEDC with +: (\S+)/, ([, scheme]) => (run.dispersion = scheme === 'G06' ? 'D2' : scheme)],
    [
      /^plane wave basis set cut-off +: *(\S+) +(\S+)/,
      ([, cutoff, unit]) => (method.cutoff = Number(cutoff) * energyUnit(unit)),
    ],
    [/^treating system as spin-polarized/, () => (method.spinPolarized = true)],
    // The run has a U, whose value is not read.
    [/Hubbard U/, () => (method.hubbardU = undefined)],
    [
      /^MP grid size for SCF calculation is(.*)/,
      ([, sizes]) => (method.kMesh = vectorAt(fieldsOf(sizes).map(Number), 0)),
    ],
    [/^Files used for pseudopotentials/, () => (method.pseudopotentials = log.table(/^[A-Z]\S* +\S/, plain))],
    [/^type of calculation +: geometry optimi/, () => (run.isRelaxed = false)],
    [
      /^\w+ ?: Geometry optimization completed successfully|there is nothing to optimise/,
      () => (run.isRelaxed = true),
    ],
  ];
}

/**
 * CASTEP prints only the part of the geometry that may change, and prints it again for the result, which may be an
 * earlier step than the last that it tried. So a printed geometry takes effect with the next thing computed for it.
 */
class PrintedGeometry {
  lattice?: Lattice;
  ions: { readonly atomicNumber: number; readonly fractional: Vec3 }[] = [];
  /** Since the last energy. */
  isNew = false;
  private current = '';
  private readonly recent = new Map<string, Step>();

  /** Ends the step if the geometry has changed, and takes up an earlier one that had this geometry. */
  applyTo(run: RunState): void {
    const { lattice, ions, recent } = this;
    if (!this.isNew || lattice === undefined) return;
    // JSON writes -0 as 0.
    const printed = JSON.stringify([lattice, ions]);
    if (printed === this.current) return;
    recent.set(this.current, run.step);
    for (const old of [...recent.keys()].slice(0, -STEPS_REMEMBERED)) recent.delete(old);
    run.endStep();
    [this.current, run.lattice, run.step] = [printed, lattice, { ...recent.get(printed) }];
    run.atoms = ions.map(({ atomicNumber, fractional }) => ({
      species: pureSpecies(atomicNumber),
      position: combineRows(lattice, fractional),
    }));
  }
}

function geometryRules(log: RunLog, run: RunState, printed: PrintedGeometry): Rule[] {
  const begin = (): void => {
    run.step.isWhole = printed.isNew = true;
  };
  return [
    [
      /^Real Lattice ?\((\w+)\)/,
      ([, unit]) => {
        begin();
        printed.lattice = log.matrix(/^-?\d/, lengthUnit(unit, log.line));
      },
    ],
    [
      /^x +Element +Atom +Fractional coord/,
      () => {
        begin();
        const read = (text: string): PrintedGeometry['ions'][number] => ({
          atomicNumber: elementOfSpecies(fieldsOf(text)[1], log.line),
          fractional: log.position(text),
        });
        printed.ions = log.table(/^x +\S+ +\d+ /, read);
      },
    ],
    [
      /^x +Mixture +Fractional coord/,
      () => {
        throw new FileError('a run with mixed atoms is not read; import its .cell file', log.line);
      },
    ],
  ];
}

function resultRules(log: RunLog, run: RunState, printed: PrintedGeometry): Rule[] {
  let hasMoved = false;
  // Phonons and elastic constants take further minimisations, of displaced atoms that are not printed.
  let [displaces, isTrialCutoff, isDisplaced] = [false, false, false];
  const energyIn = (text: string): number =>
    (decimalsIn(text).at(0) ?? NaN) * energyUnit(fieldsOf(text).at(-1) ?? '', log.line);
  const unitInHeading = (): string => /\(([^()]*)\)/.exec(log.find(/Cartesian components/))?.[1] ?? '';
  const step = (): Step => {
    printed.applyTo(run);
    return isDisplaced ? {} : run.step;
  };
  const beginStep = (energy: number, converged: boolean): void => {
    isDisplaced = displaces && !isTrialCutoff && !printed.isNew && run.step.energy !== undefined;
    if (isDisplaced) return;
    const before = run.step;
    printed.applyTo(run);
    if (hasMoved && run.step === before) run.endStep();
    if (hasMoved) run.isGeometryKnown = printed.isNew;
    run.step = { energy, freeEnergy: energy, converged };
    hasMoved = isTrialCutoff = printed.isNew = false;
  };
  return [
    [/^type of calculation +: .*(?:[Pp]honon|[Ee]lastic|[Tt]hermo)/, () => (displaces = true)],
    [/^Calculating total energy with cut-off/, () => (isTrialCutoff = true)],
    [
      /^Starting \w+ iteration|^\w+ ?: (?:starting|improving) iteration/,
      () => (hasMoved = run.step.isWhole = true),
    ],
    [
      /^(Final|Current total|Current) energy(?:, E)? *=(.*)/,
      ([, kind, text]) => {
        beginStep(energyIn(text), kind === 'Final');
      },
    ],
    [
      /^Dispersion corrected final energy.*?=(.*)/,
      ([, text]) => (step().energy = step().freeEnergy = energyIn(text)),
    ],
    [
      /^(?:Final|Current|Dispersion corrected final) free energy.*?=(.*)/,
      ([, text]) => (step().freeEnergy = energyIn(text)),
    ],
    [/^NB (?:dispersion corrected )?est\. 0K energy.*?=(.*)/, ([, text]) => (step().energy = energyIn(text))],
    [
      /electronic minimisation did not converge/,
      () => !printed.isNew && Object.assign(step(), { converged: false, isWhole: true }),
    ],
    [
      /^\*+ (?:(?:Symmetrised|Constrained|Unconstrained) )*Forces \*/,
      () =>
        (step().forces = log.vectors(
          printed.ions.length,
          /^\* +\S+ +\d+ /,
          forceUnit(unitInHeading(), log.line),
        )),
    ],
    [
      /^\*+ (?:(?:Symmetrised|Constrained) )*Stress Tensor \*/,
      () =>
        (step().stress = toVoigt(log.matrix(/^\* +[xyz] +[-\dN*]/, pressureUnit(unitInHeading(), log.line)))),
    ],
    [
      // Mulliken's. An atom may have a second row, for its electrons of spin down.
      /^Species +Ion .*Total .*Spin ?\(hbar(\/2)?\)$/,
      (match) => {
        const rows = log.table(/^\S+ +\d+ |^\d+ +dn:/, (text) =>
          text.includes('dn:') ? [] : decimalsIn(text).slice(-1),
        );
        const spins = Float64Array.from(rows.flat(), (spin) => (match.at(1) ? spin : 2 * spin));
        if (spins.length === printed.ions.length) step().magneticMoments = spins;
      },
    ],
    [
      /^\w+ ?: finished iteration|^\w+ ?: Final (?:Enthalpy|Total Energy)|^Initialisation time/,
      () => (step().isWhole = true),
    ],
  ];
}

const CASTEP: OutputDialect = {
  code: 'CASTEP',
  words: { first: /\| +CCC +AA +SSS +TTTTT/, last: /^Total time +=/ },
  rules(log, run) {
    const printed = new PrintedGeometry();
    return [
      ...resultRules(log, run, printed),
      ...geometryRules(log, run, printed),
      ...settingRules(log, run),
    ];
  },
};

export const CASTEP_OUTPUT: TextFormat = {
  looksLike: (head) => head.some((text) => CASTEP.words.first.test(text)),
  read: (text) => readOutput(text, CASTEP),
  isRun: true,
};
