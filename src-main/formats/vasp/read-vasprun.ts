// https://www.vasp.at/wiki/index.php/Vasprun.xml
import { FileError } from '../../base/errors.ts';
import { largestForce } from '../../chem/calculation.ts';
import { isFixedAlong } from '../../chem/fixed-sites.ts';
import { reciprocal } from '../../chem/lattice.ts';
import { combineRows, determinant, dotRows, type Mat3, vectorAt, vectorOf } from '../../chem/vector.ts';
import { tensorOf } from '../calculation-labels.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { framesOfRun, type RunEnding } from '../runs.ts';
import type { Text } from '../text.ts';
import { KILOBAR } from '../units.ts';
import { fortranNumbers } from './fortran-numbers.ts';
import { type FrameMaker, frameMaker, hasConverged, type IonicStep, isRelaxation } from './ionic-step.ts';
import type { RunSettings } from './run-settings.ts';
import { childOf, rowsText, vasprunParts, type XmlElement } from './vasprun-elements.ts';
import { VasprunHeader } from './vasprun-header.ts';

/** eV/K */
const BOLTZMANN = 8.617333262e-5;

/** eV. Energies that should be equal differ by less. */
const ROUNDING = 1e-5;

export function looksLikeVasprun(head: readonly string[]): boolean {
  const start = head.slice(0, 20).join('\n');
  return /^\s*</.test(start) && /<modeling>\s*<(?:generator|incar)>/.test(start);
}

/** What has been read of the step under way. */
interface Parts {
  electronicSteps: number;
  /** The energies of the last of those. */
  electronic?: XmlElement;
  isGroundStateDone?: boolean;
  structure?: XmlElement;
  forces?: XmlElement;
  stress?: XmlElement;
}

/** [count, 3]. All are NaN if some are missing. */
function rowsIn(array: XmlElement | undefined, count: number): Float64Array {
  const numbers = fortranNumbers(rowsText(array));
  return numbers.length === 3 * count ? new Float64Array(numbers) : new Float64Array(3 * count).fill(NaN);
}

function valueIn(energies: XmlElement | undefined, name: string): number {
  return fortranNumbers(childOf(energies, 'i', name)?.text ?? '').at(0) ?? NaN;
}

function geometryOf(structure: XmlElement, atoms: number): Pick<IonicStep, 'lattice' | 'positions'> {
  const basis = rowsIn(childOf(childOf(structure, 'crystal'), 'varray', 'basis'), 3);
  const lattice: Mat3 = [vectorAt(basis, 0), vectorAt(basis, 1), vectorAt(basis, 2)];
  const positions = rowsIn(childOf(structure, 'varray', 'positions'), atoms);
  for (let atom = 0; atom < atoms; atom++) {
    const position = combineRows(lattice, vectorAt(positions, atom));
    for (let axis = 0; axis < 3; axis++) positions[3 * atom + axis] = position[axis];
  }
  return { lattice, positions };
}

/** The steps of a linear response follow those of the ground state, whose first and last list all their terms. */
function addElectronicStep(parts: Parts, step: XmlElement, settings: RunSettings): void {
  if (parts.isGroundStateDone === true) return;
  parts.electronic = childOf(step, 'energy');
  parts.isGroundStateDone =
    ++parts.electronicSteps > 1 &&
    childOf(parts.electronic, 'i', 'alphaZ') !== undefined &&
    (['LEPSILON', 'LCALCEPS', 'LCHIMAG'].some((name) => settings.flag(name)) ||
      [7, 8].includes(settings.number('IBRION') ?? -1));
}

/**
 * The ionic step's free energy includes dispersion, which the electronic steps lack, and also PSTRESS times the
 * volume. Its e_0_energy is wrong before VASP 6.1, so the smearing's share comes from the last electronic step.
 */
function energiesOf(
  ionic: XmlElement,
  { electronic }: Parts,
  lattice: Mat3,
  settings: RunSettings,
): Pick<IonicStep, 'energy' | 'freeEnergy'> {
  const [printed, ofElectrons] = [valueIn(ionic, 'e_fr_energy'), valueIn(electronic, 'e_fr_energy')];
  const work = (settings.number('PSTRESS') ?? 0) * KILOBAR * Math.abs(determinant(lattice));
  const freeEnergy = Math.abs(printed - ofElectrons) < ROUNDING / 100 ? printed : printed - work;
  const smearing = electronic === undefined ? 0 : valueIn(electronic, 'e_0_energy') - ofElectrons;
  // VASP's constants are older than ours, by enough to show in a large P V.
  if (freeEnergy - ofElectrons < -(100 * ROUNDING + 1e-5 * Math.abs(work))) settings.hasDispersion = true;
  return { freeEnergy, energy: Number((freeEnergy + smearing).toFixed(8)) };
}

/** The file has only the kinetic energy, so this is for runs whose degrees of freedom are plain: all but the drift's. */
function temperatureOf(
  energies: XmlElement,
  { settings, elements, fixed }: VasprunHeader,
): number | undefined {
  const isPlain = [0, 2].includes(settings.number('MDALGO') ?? 0) && fixed?.some(Boolean) !== true;
  const kinetic = isPlain ? valueIn(energies, 'kinetic') : NaN;
  return Number(((2 * kinetic) / (3 * (elements.length - 1) * BOLTZMANN)).toFixed(2));
}

/** Without their parts along the cell vectors that selective dynamics forbids. */
function freeForces(
  { forces = new Float64Array(), lattice }: IonicStep,
  fixed?: readonly number[],
): Float64Array {
  const [free, duals] = [forces.slice(), reciprocal(lattice)];
  for (const [atom, mask] of fixed?.slice(0, forces.length / 3).entries() ?? []) {
    const parts = dotRows(duals, vectorAt(forces, atom));
    free.set(
      combineRows(
        lattice,
        vectorOf((axis) => (isFixedAlong(mask, axis) ? 0 : parts[axis])),
      ),
      3 * atom,
    );
  }
  return free;
}

/** The file does not say whether a relaxation converged, so this applies EDIFFG as VASP does. */
function isRelaxedAt(last: IonicStep, energyBefore: number, { settings, fixed }: VasprunHeader): boolean {
  const [tolerance, freedom] = [settings.number('EDIFFG') ?? 0, settings.number('ISIF') ?? 2];
  const hasStepsLeft = last.index + 1 < (settings.number('NSW') ?? 0);
  if (tolerance >= 0) return hasStepsLeft || Math.abs((last.freeEnergy ?? NaN) - energyBefore) < tolerance;
  const areAtomsAtRest =
    [5, 6, 7].includes(freedom) || largestForce(freeForces(last, fixed)) <= -1.01 * tolerance;
  return areAtomsAtRest && (hasStepsLeft || freedom <= 2);
}

function* frames(text: Text): Generator<ParsedStructure, RunEnding> {
  let header = new VasprunHeader();
  let parts: Parts = { electronicSteps: 0 };
  let [last, makeFrame]: [IonicStep?, FrameMaker?] = [];
  let [energyBefore, isInCalculation, isFinished] = [NaN, false, false];
  for (const part of vasprunParts(text)) {
    const { settings, elements, fixed } = header;
    if (typeof part === 'string') {
      [parts, isInCalculation, isFinished] = [
        { electronicSteps: 0 },
        part === 'calculation',
        part === '/modeling',
      ];
      if (part === 'modeling') [header, last, makeFrame] = [new VasprunHeader(), undefined, undefined];
    } else if (part.tag === 'scstep') addElectronicStep(parts, part, settings);
    else if (part.tag === 'structure' && part.name === undefined) parts.structure = part;
    else if (part.tag === 'varray' && (part.name === 'forces' || part.name === 'stress'))
      parts[part.name] = part;
    else if (part.tag === 'energy' && parts.structure !== undefined) {
      if (elements.length === 0) throw new FileError('the file has no <atominfo> that lists its atoms');
      const geometry = geometryOf(parts.structure, elements.length);
      const stress = parts.stress && Array.from(rowsIn(parts.stress, 3), (value) => -KILOBAR * value);
      energyBefore = last?.freeEnergy ?? NaN;
      last = {
        index: last === undefined ? 0 : last.index + 1,
        ...geometry,
        ...energiesOf(part, parts, geometry.lattice, settings),
        forces: parts.forces && rowsIn(parts.forces, elements.length),
        stress: stress && (tensorOf(stress) ?? [NaN, NaN, NaN, NaN, NaN, NaN]),
        converged: hasConverged(parts.electronicSteps, settings),
        // The force field's steps stand outside any <calculation>.
        isLearned: parts.electronicSteps === 0 && (!isInCalculation || settings.flag('ML_LMLFF')),
        temperature: temperatureOf(part, header),
      };
      parts = { electronicSteps: 0 };
      yield (makeFrame ??= frameMaker(settings, elements, fixed))(last);
    } else if (!isInCalculation) header.read(part);
  }
  const { settings, elements, fixed, initialStructure } = header;
  // GW and optical runs have no ionic step.
  if (last === undefined && isFinished && initialStructure !== undefined)
    yield frameMaker(
      settings,
      elements,
      fixed,
    )({ index: 0, ...geometryOf(initialStructure, elements.length), isLearned: false });
  return {
    isCutShort: !isFinished,
    isRelaxed:
      last && isRelaxation(settings) ? isFinished && isRelaxedAt(last, energyBefore, header) : undefined,
  };
}

export function readVasprun(text: Text): Parsed {
  return framesOfRun(frames(text));
}
